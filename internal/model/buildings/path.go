package buildings

import (
	"math"

	"github.com/terminode-sim/terminode/spatial"
)

// path is the straight line between two radios. A point on it is named by the fraction of the way from its start.
type path struct {
	from, run    spatial.Point
	height, rise float64
}

// newPath begins at the western end, so that both directions round alike.
func newPath(a, b spatial.Point, aZ, bZ float64) path {
	if b.X < a.X || b.X == a.X && (b.Y < a.Y || b.Y == a.Y && bZ < aZ) {
		a, b, aZ, bZ = b, a, bZ, aZ
	}
	p := path{a, b.Sub(a), aZ, bZ - aZ}
	if p.run == (spatial.Point{}) {
		p.run.X = 1e-9 // an upright path needs some direction on the ground
	}
	return p
}

// passesNear reports whether the endless line through the path meets a block's bounds.
func (p *path) passesNear(b *block) bool {
	return math.Abs(p.run.Cross(b.centre.Sub(p.from))) <= float64(p.run.X*b.half.Y)+float64(math.Abs(p.run.Y)*b.half.X)
}

// lossIn returns a block's loss in decibels. A path that only grazes a corner or a wall passes on its better side.
func (p *path) lossIn(b *block, loss Loss) float64 {
	decibels, grazes := p.lossBeside(b, loss, 0)
	if grazes {
		other, _ := p.lossBeside(b, loss, math.SmallestNonzeroFloat64)
		return min(decibels, other)
	}
	return decibels
}

// lossBeside takes a corner to lie right of the path if its offset is below nudge. It also reports whether any lies on the path.
//
// The endless line enters and leaves the block in turn, so it needs no separate test of whether an end is indoors.
func (p *path) lossBeside(b *block, loss Loss, nudge float64) (decibels float64, grazes bool) {
	crossings := make([]float64, 0, 8)
	for i := range b.walls {
		from, to := b.walls[i].from.Sub(p.from), b.walls[i].to.Sub(p.from)
		fromOffset, toOffset := p.run.Cross(from), p.run.Cross(to)
		if fromOffset == 0 {
			grazes = true
		}
		if (fromOffset < nudge) != (toOffset < nudge) {
			crossings = insert(crossings, from.Cross(to)/(toOffset-fromOffset))
		}
	}
	low, high := p.below(b.roof)
	for i := 1; i < len(crossings); i += 2 {
		enters, leaves := max(crossings[i-1], low), min(crossings[i], high)
		if enters >= leaves {
			continue
		}
		if enters > 0 {
			decibels += loss.Wall
		}
		if leaves < 1 {
			decibels += loss.Wall
		}
		decibels += float64(loss.Metre * (leaves - enters) * math.Sqrt(p.run.Dot(p.run)+float64(p.rise*p.rise)))
	}
	return decibels, grazes
}

// insert keeps a short list sorted.
func insert(sorted []float64, value float64) []float64 {
	i := len(sorted)
	for sorted = append(sorted, value); i > 0 && sorted[i-1] > value; i-- {
		sorted[i] = sorted[i-1]
	}
	sorted[i] = value
	return sorted
}

// below returns the part of the path that is lower than a roof.
func (p *path) below(roof float64) (from, to float64) {
	switch startsBelow, endsBelow := p.height < roof, p.height+p.rise < roof; {
	case startsBelow && endsBelow:
		return 0, 1
	case startsBelow:
		return 0, (roof - p.height) / p.rise
	case endsBelow:
		return (roof - p.height) / p.rise, 1
	}
	return 0, 0
}
