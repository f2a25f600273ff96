package air

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/base/torus"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/spatial"
)

// Emission is a signal with all that its power anywhere depends on.
type Emission struct {
	phy.Signal
	height float64
	// hash identifies the frame in every draw, and end identifies its sender for shadowing.
	hash, end uint64
	strength  uint16
	Kind      wifi.Kind
}

// decided is the time whose positions and radio switches settle how strong the signal is everywhere.
func (e *Emission) decided() kernel.Time { return e.Start - phy.Delay }

func (e *Emission) before(other *Emission) bool {
	return e.Start < other.Start || e.Start == other.Start && e.From < other.From
}

// A log remembers the recent emissions of one strength by the cell of their origin. Each strength has its own,
// so that a few strong senders do not widen the search for the many weak ones.
type log struct {
	x, y  torus.Axis
	cells []cell
	reach float64
}

type cell struct {
	latest kernel.Time // the last entry's Reserved, which spares reading a quiet cell's entries
	// entries are in order of Reserved, which lets a search from the back stop.
	entries []Emission
}

func newLog(area spatial.Rect, reach float64, maxCells int) log {
	size, side := area.Size(), max(1, reach)
	x, y := torus.New(area.Min.X, area.Min.Y, size.X, size.Y, side, side, maxCells)
	return log{x, y, make([]cell, x.Cells*y.Cells), reach}
}

func (l *log) clear() {
	for i := range l.cells {
		l.cells[i] = cell{entries: l.cells[i].entries[:0]}
	}
}

// add may drop the emissions that are reserved only until before forgotten.
func (l *log) add(e *Emission, forgotten kernel.Time) {
	c := &l.cells[l.y.Cell(e.Origin.Y)*l.x.Cells+l.x.Cell(e.Origin.X)]
	if c.latest < forgotten {
		c.entries = c.entries[:0]
	} else if n := len(c.entries); n == cap(c.entries) && n > 0 && c.entries[n/2].Reserved < forgotten {
		c.entries = append(c.entries[:0], c.entries[n/2+1:]...)
	}
	i := len(c.entries)
	for c.entries = append(c.entries, *e); i > 0 && c.entries[i-1].Reserved > e.Reserved; i-- {
		c.entries[i], c.entries[i-1] = c.entries[i-1], *e
	}
	c.latest = max(c.latest, e.Reserved)
}

// around appends the emissions that can reach within spread of p, and are reserved beyond since.
func (l *log) around(found []*Emission, p spatial.Point, spread float64, since kernel.Time) []*Emission {
	radius := l.reach + spread
	left, right := l.x.Span(p.X, radius)
	bottom, top := l.y.Span(p.Y, radius)
	for row := bottom; row < top; row++ {
		first := l.y.Wrap(row) * l.x.Cells
		for column := left; column < right; column++ {
			if c := &l.cells[first+l.x.Wrap(column)]; c.latest > since {
				found = sift(found, c.entries, p, radius*radius, since)
			}
		}
	}
	return found
}

// sift writes every emission and keeps few, since a branch here would be a coin toss.
func sift(found []*Emission, entries []Emission, p spatial.Point, radius2 float64, since kernel.Time) []*Emission {
	first := len(entries)
	for first > 0 && entries[first-1].Reserved > since {
		first--
	}
	n := len(found)
	found = slices.Grow(found, len(entries)-first)[:n+len(entries)-first]
	for i := first; i < len(entries); i++ {
		found[n] = &entries[i]
		n += one(entries[i].Origin.Dist2(p) <= radius2)
	}
	return found[:n]
}

// one counts a condition without a branch.
func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
