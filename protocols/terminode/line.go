package terminode

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/spatial"
)

// line is a path's shape: its source's place, its anchors and its destination's place.
// Methods return a new line with the same ends.
type line []spatial.Point

func (l line) anchors() []spatial.Point { return l[1 : len(l)-1 : len(l)-1] }

func (l line) length() (metres float64) {
	for i := 1; i < len(l); i++ {
		metres += l[i-1].Dist(l[i])
	}
	return metres
}

// nearestOn returns the point of the segment from a to b that is nearest p.
func nearestOn(a, b, p spatial.Point) spatial.Point {
	if a == b {
		return a
	}
	return a.Add(b.Sub(a).Scale(max(0, min(p.Sub(a).Dot(b.Sub(a))/a.Dist2(b), 1))))
}

func (l line) distance(p spatial.Point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(l); i++ {
		least = min(least, nearestOn(l[i-1], l[i], p).Dist(p))
	}
	return least
}

// fitted is Douglas and Peucker's curve fitting: it keeps the anchors needed to stay within the tolerance.
func (l line) fitted(tolerance float64) line {
	ends := line{l[0], l[len(l)-1]}
	farthest, most := 0, tolerance
	for i := 1; i < len(l)-1; i++ {
		if off := ends.distance(l[i]); off > most {
			farthest, most = i, off
		}
	}
	if farthest == 0 {
		return ends
	}
	return append(l[:farthest+1].fitted(tolerance), l[farthest:].fitted(tolerance)[1:]...)
}

// thinned removes the anchors that bend the line least, until at most so many are left.
func (l line) thinned(anchors int) line {
	l = slices.Clone(l)
	for len(l)-2 > anchors {
		slightest, least := 1, math.Inf(1)
		for i := 1; i < len(l)-1; i++ {
			if off := nearestOn(l[i-1], l[i+1], l[i]).Dist2(l[i]); off < least {
				slightest, least = i, off
			}
		}
		l = slices.Delete(l, slightest, slightest+1)
	}
	return l
}

// taut pulls the line tight like a string, supposing a void on its left (side 1) or on its
// right (side -1) and nodes on the other side. Only the anchors that bend round the void stay.
func (l line) taut(side float64) line {
	var kept line
	for _, p := range l {
		for n := len(kept); n >= 2 && kept[n-1].Sub(kept[n-2]).Cross(p.Sub(kept[n-1]))*side <= 0; n-- {
			kept = kept[:n-1]
		}
		kept = append(kept, p)
	}
	return kept
}

// shared returns how much of the line, from 0 to 1, runs within a distance of another.
// The stretches at the ends, which all paths of a pair share, are left out.
func (l line) shared(other line, within float64) float64 {
	const samples = 32
	step := float64(l.length() / samples)
	near, all, along := 0.0, 0.0, step/2
	for i := 1; i < len(l) && step > 0; i++ {
		leg := l[i-1].Dist(l[i])
		for ; along < leg; along += step {
			p := l[i-1].Add(l[i].Sub(l[i-1]).Scale(along / leg))
			if min(p.Dist(l[0]), p.Dist(l[len(l)-1])) > within {
				all++
				if other.distance(p) <= within {
					near++
				}
			}
		}
		along -= leg
	}
	if all == 0 {
		return 1
	}
	return near / all
}

// sameAnchors reports whether two lists match, anchor by anchor, within a distance.
func sameAnchors(a, b []spatial.Point, within float64) bool {
	return slices.EqualFunc(a, b, func(p, q spatial.Point) bool { return p.Dist(q) <= within })
}
