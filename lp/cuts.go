package lp

import "github.com/terminode-sim/terminode/spatial"

// cuts divides the plane among processes by halving it again and again, each time across its longer
// side. That gives strips in a corridor and tiles in a square, for any number of processes.
// The cut between processes low to middle-1 and middle to high-1 stands at index middle.
type cuts []cut

type cut struct {
	acrossY bool
	at      float64
}

func (c cut) coordinate(p *spatial.Point) *float64 {
	if c.acrossY {
		return &p.Y
	}
	return &p.X
}

func (c cuts) owner(place spatial.Point) int32 {
	low, high := 0, len(c)
	for high-low > 1 {
		if middle := (low + high) / 2; *c[middle].coordinate(&place) < c[middle].at {
			high = middle
		} else {
			low = middle
		}
	}
	return int32(low)
}

// divide shares the patches' work evenly among the processes from low to high-1.
func (c cuts) divide(patches []patch, low, high int) {
	if high-low < 2 || len(patches) == 0 {
		return
	}
	var whole patch
	for _, p := range patches {
		whole.add(p.Min, p.work)
		whole.add(p.Max, 0)
	}
	middle := (low + high) / 2
	cut := &c[middle]
	// Turning a cut moves half the nodes, so it must be clearly better.
	const reluctance = 1.3
	if size := whole.Size(); size.Y > reluctance*size.X || size.X > reluctance*size.Y {
		cut.acrossY = size.Y > size.X
	}
	cut.place(patches, whole, float64(middle-low)/float64(high-low))

	var below, above []patch
	for _, p := range patches {
		switch share := cut.shareBelow(&p); share {
		case 1:
			below = append(below, p)
		case 0:
			above = append(above, p)
		default:
			first, second := patch{p.Rect, p.work * share}, patch{p.Rect, p.work * (1 - share)}
			*cut.coordinate(&first.Max), *cut.coordinate(&second.Min) = cut.at, cut.at
			below, above = append(below, first), append(above, second)
		}
	}
	c.divide(below, low, middle)
	c.divide(above, middle, high)
}

// place finds by bisection where the cut has the given share of the work below it.
func (c *cut) place(patches []patch, whole patch, share float64) {
	const halvings = 14
	low, high := *c.coordinate(&whole.Min), *c.coordinate(&whole.Max)
	wanted := share * whole.work
	open := append([]patch(nil), patches...)
	for range halvings {
		c.at = (low + high) / 2
		below := 0.0
		for i := range open {
			below += open[i].work * c.shareBelow(&open[i])
		}
		if below < wanted {
			low = c.at
		} else {
			high = c.at
		}
		// Patches outside the interval are settled, which halves the next round.
		kept := open[:0]
		for _, p := range open {
			if *c.coordinate(&p.Max) < low {
				wanted -= p.work
			} else if *c.coordinate(&p.Min) < high {
				kept = append(kept, p)
			}
		}
		open = kept
	}
}

func (c cut) shareBelow(p *patch) float64 {
	switch from, to := *c.coordinate(&p.Min), *c.coordinate(&p.Max); {
	case to < c.at:
		return 1
	case from >= c.at:
		return 0
	default:
		return (c.at - from) / (to - from)
	}
}
