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

// lossIn returns a building's loss in decibels. A path that only grazes a corner or a wall passes on its better side.
func (p *path) lossIn(walls []wall, roof float64, loss Loss) float64 {
	decibels, grazes := p.lossBeside(walls, roof, loss, 0)
	if grazes {
		other, _ := p.lossBeside(walls, roof, loss, math.SmallestNonzeroFloat64)
		return min(decibels, other)
	}
	return decibels
}

// lossBeside takes a corner to lie right of the path if its offset is below nudge. It also reports whether any lies on the path.
//
// The endless line enters and leaves the building in turn, so it needs no separate test of whether an end is indoors.
func (p *path) lossBeside(walls []wall, roof float64, loss Loss, nudge float64) (decibels float64, grazes bool) {
	crossings := make([]float64, 0, 8)
	for i := range walls {
		from, to := walls[i].from.Sub(p.from), walls[i].to.Sub(p.from)
		fromOffset, toOffset := p.run.Cross(from), p.run.Cross(to)
		if fromOffset == 0 {
			grazes = true
		}
		if (fromOffset < nudge) != (toOffset < nudge) {
			crossings = insert(crossings, from.Cross(to)/(toOffset-fromOffset))
		}
	}
	low, high := p.below(roof)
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
