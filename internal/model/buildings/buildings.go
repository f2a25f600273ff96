// Package buildings weakens a signal by the walls that its straight path crosses and the metres that it runs
// indoors, after Sommer, Eckhoff, German and Dressler, "A Computationally Inexpensive Empirical Model of
// IEEE 802.11p Radio Shadowing in Urban Environments".
package buildings

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/spatial"
)

// Building is a block with upright walls.
type Building struct {
	// Rings are its outline and then its courtyards. A ring closes itself.
	Rings [][]spatial.Point
	// Roof is the height of its top, on the scale of the nodes' heights. It may be +Inf.
	Roof float64
}

// Bounds returns the rectangle around the building.
func (b Building) Bounds() spatial.Rect {
	bounds := spatial.Rect{Min: b.Rings[0][0], Max: b.Rings[0][0]}
	for _, ring := range b.Rings {
		for _, corner := range ring {
			bounds = bounds.Include(corner)
		}
	}
	return bounds
}

// Loss is in decibels, for each wall crossed and each metre indoors.
type Loss struct{ Wall, Metre float64 }

// opaque is the loss, in decibels, from which nothing passes.
const opaque = 300

// Map holds the buildings of a run. It is read-only, so all partitions share one.
type Map struct {
	loss    Loss
	index   index
	walls   []wall
	highest float64 // roof
	// gains holds the factor for each whole number of decibels.
	gains [opaque]float64
}

type wall struct{ from, to spatial.Point }

// New indexes some buildings, of which there must be at least one. Searches are fastest within area.
func New(all []Building, loss Loss, area spatial.Rect) *Map {
	m := &Map{loss: loss, highest: math.Inf(-1)}
	blocks, bounds := make([]block, len(all)), make([]spatial.Rect, len(all))
	for i, building := range all {
		first := len(m.walls)
		m.walls, m.highest = building.appendWalls(m.walls), max(m.highest, building.Roof)
		blocks[i], bounds[i] = block{firstWall: uint32(first), endWall: uint32(len(m.walls)), roof: building.Roof}, building.Bounds()
	}
	m.index = newIndex(blocks, bounds, area)
	for decibels := range m.gains {
		m.gains[decibels] = portable.Exp(float64(float64(decibels) * -nepersPerDecibel))
	}
	return m
}

func (b Building) appendWalls(walls []wall) []wall {
	for _, ring := range b.Rings {
		for i, corner := range ring {
			walls = append(walls, wall{corner, ring[(i+1)%len(ring)]})
		}
	}
	return walls
}

// Gain returns the share of a signal's power that the buildings let pass between two positions and their
// heights, the same in both directions. It returns 0 for a share below least, which most searches find out early.
func (m *Map) Gain(a, b spatial.Point, aZ, bZ, least float64) float64 {
	if aZ >= m.highest && bZ >= m.highest && least <= 1 {
		return 1
	}
	const decibelsPerDoubling = 3.0103 // rounded up
	doublings := 1023 - int(math.Float64bits(max(least, 0))>>52)
	limit := min(float64(doublings)*decibelsPerDoubling, opaque)

	path := newPath(a, b, aZ, bZ)
	if gain := m.gainOf(m.lossAlong(&path, limit)); gain >= least {
		return gain
	}
	return 0
}

const nepersPerDecibel = math.Ln10 / 10

// gainOf is ten times faster than portable.Exp, and true to a part in a million.
func (m *Map) gainOf(decibels float64) float64 {
	if decibels >= opaque {
		return 0
	}
	whole := int(decibels)
	x := float64((decibels - float64(whole)) * -nepersPerDecibel)
	series := 1.0 / 120
	for _, term := range [...]float64{1.0 / 24, 1.0 / 6, 1.0 / 2, 1, 1} {
		series = term + float64(series*x)
	}
	return float64(m.gains[whole] * series)
}

// lossAlong follows a path through the strips from west to east, and stops once the loss exceeds limit.
func (m *Map) lossAlong(p *path, limit float64) (decibels float64) {
	x := &m.index
	from, half := p.from.Sub(x.origin), p.run.Scale(0.5)
	middle, to, slope := from.Add(half), from.Add(p.run), p.run.Y/p.run.X
	met := make([]uint32, 0, 16) // since several strips may list one block
	for strip, last, row := x.strip(from.X), x.strip(to.X), x.row(from.Y); strip <= last; strip++ {
		leaves := to.Y
		if strip < last {
			leaves = from.Y + float64(slope*(float64(float64(strip+1)*x.width)-from.X))
		}
		nextRow := x.row(leaves)
		for near := x.between(strip, row, nextRow); ; near = near[1:] {
			if near = fromFirstMet(near, middle, half); len(near) == 0 {
				break
			}
			if b := &near[0]; !slices.Contains(met, b.firstWall) {
				if decibels += p.lossIn(m.walls[b.firstWall:b.endWall], b.roof, m.loss); decibels > limit {
					return opaque
				}
				met = append(met, b.firstWall)
			}
		}
		row = nextRow
	}
	return decibels
}

// fromFirstMet skips the blocks whose bounds miss the line that reaches half each way from its middle.
// It joins three tests into one branch, since each alone would be a coin toss.
func fromFirstMet(blocks []block, middle, half spatial.Point) []block {
	across, along := half.X, math.Abs(half.Y)
	for i := range blocks {
		b := &blocks[i]
		centre, width, depth := spatial.Point{X: float64(b.x), Y: float64(b.y)}.Sub(middle), float64(b.halfWidth), float64(b.halfDepth)
		if one(math.Abs(centre.X) <= across+width)&one(math.Abs(centre.Y) <= along+depth)&
			one(math.Abs(half.Cross(centre)) <= float64(across*depth)+float64(along*width)) != 0 {
			return blocks[i:]
		}
	}
	return nil
}

func one(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
