// Package buildings weakens a signal by the walls that its straight path crosses and the metres that it runs
// indoors, after Sommer, Eckhoff, German and Dressler, "A Computationally Inexpensive Empirical Model of
// IEEE 802.11p Radio Shadowing in Urban Environments".
package buildings

import (
	"math"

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
	loss   Loss
	blocks []block
	index  index
	// gains holds the factor for each whole number of decibels.
	gains [opaque]float64
}

// block is a Building as the search reads it.
type block struct {
	centre, half spatial.Point // of its bounds
	roof         float64
	walls        []wall
}

type wall struct{ from, to spatial.Point }

// New indexes some buildings, of which there must be at least one. Searches are fastest within area.
func New(all []Building, loss Loss, area spatial.Rect) *Map {
	m := &Map{loss: loss, blocks: make([]block, len(all))}
	bounds := make([]spatial.Rect, len(all))
	for i, building := range all {
		const rounding = 1e-6
		bounds[i] = building.Bounds().Grow(rounding)
		m.blocks[i] = block{bounds[i].Centre(), bounds[i].Size().Scale(0.5), building.Roof, building.walls()}
	}
	m.index = newIndex(bounds, area)
	for decibels := range m.gains {
		m.gains[decibels] = portable.Exp(float64(float64(decibels) * -nepersPerDecibel))
	}
	return m
}

func (b Building) walls() []wall {
	walls := make([]wall, 0, len(b.Rings[0]))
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

// lossAlong walks the cells under a path from west to east, and stops once the loss exceeds limit.
func (m *Map) lossAlong(p *path, limit float64) (decibels float64) {
	x := &m.index
	column, row := x.cell(p.from)
	lastColumn, lastRow := x.cell(p.from.Add(p.run))
	rowStep, alsoInLastRow := 1, alsoSouth
	if p.run.Y < 0 {
		rowStep, alsoInLastRow = -1, alsoNorth
	}
	slope, seen := p.run.Y/p.run.X, uint32(0)
	for ; column <= lastColumn; column, seen = column+1, alsoWest {
		leavingRow := lastRow
		if column < lastColumn {
			leavingRow = x.row(p.from.Y + float64(slope*(x.eastEdge(column)-p.from.X)))
		}
		for ; ; row, seen = row+rowStep, alsoInLastRow {
			for _, e := range x.entriesOf(column, row) {
				if b := &m.blocks[e>>flagBits]; e&seen == 0 && p.passesNear(b) {
					if decibels += p.lossIn(b, m.loss); decibels > limit {
						return opaque
					}
				}
			}
			if (leavingRow-row)*rowStep <= 0 {
				break
			}
		}
	}
	return decibels
}
