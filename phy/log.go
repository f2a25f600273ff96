package phy

import (
	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/internal/base/torus"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// signalLog remembers recent signals by the cell of their origin.
type signalLog struct {
	x, y   torus.Axis
	cells  []logCell
	memory kernel.Time
	found  []*logCell
}

type logCell struct {
	reserved kernel.Time // the last entry's, which spares reading a quiet cell's entries
	entries  []entry     // in order of Start
}

// entry is a signal in one cache line.
type entry struct {
	Signal
	// ended and reserved are the latest End and Reserved up to this entry, which let a search from the back stop.
	ended, reserved kernel.Time
}

// fewCells is an area, in cells, whose signals are read faster from one list than from the cells around a point.
const fewCells = 3

func newSignalLog(area spatial.Rect, cellSize float64, maxCells int, memory kernel.Time) signalLog {
	size := area.Size()
	if max(1, size.X/cellSize)*max(1, size.Y/cellSize) <= fewCells {
		maxCells = 1
	}
	x, y := torus.New(area.Min.X, area.Min.Y, size.X, size.Y, cellSize, cellSize, maxCells)
	l := signalLog{x: x, y: y, cells: make([]logCell, x.Cells*y.Cells), memory: memory}
	l.found = append(l.found, &l.cells[0])
	return l
}

// keptEntries is the most room that a cleared cell holds on to. Otherwise each would in time keep that of its busiest moment.
const keptEntries = 4

func (l *signalLog) clear() {
	for i := range l.cells {
		room := l.cells[i].entries[:0]
		if cap(room) > keptEntries {
			room = nil
		}
		l.cells[i] = logCell{entries: room}
	}
}

func (l *signalLog) add(s *Signal, now kernel.Time) {
	cell := &l.cells[l.y.Cell(s.Origin.Y)*l.x.Cells+l.x.Cell(s.Origin.X)]
	forgotten := now - l.memory
	if cell.reserved < forgotten {
		cell.entries = cell.entries[:0]
	} else if n := len(cell.entries); n == cap(cell.entries) && n > 0 && cell.entries[n/2].reserved < forgotten {
		cell.entries = append(cell.entries[:0], cell.entries[n/2+1:]...)
	}
	i := len(cell.entries)
	cell.entries = append(cell.entries, entry{})
	entries := cell.entries
	for ; i > 0 && entries[i-1].Start > s.Start; i-- {
		entries[i] = entries[i-1]
	}
	entries[i].Signal = *s
	var ended, reserved kernel.Time
	if i > 0 {
		ended, reserved = entries[i-1].ended, entries[i-1].reserved
	}
	for ; i < len(entries); i++ {
		e := &entries[i]
		ended, reserved = max(ended, e.End), max(reserved, e.Reserved)
		e.ended, e.reserved = ended, reserved
	}
	cell.reserved = reserved
}

// around returns the cells that may hold signals from within radius of p that are reserved beyond since. They last until the next call.
func (l *signalLog) around(p spatial.Point, radius float64, since kernel.Time) []*logCell {
	if len(l.cells) == 1 {
		return l.found
	}
	return l.search(p, radius, since)
}

func (l *signalLog) search(p spatial.Point, radius float64, since kernel.Time) []*logCell {
	left, right := l.x.Span(p.X, radius)
	bottom, top := l.y.Span(p.Y, radius)
	if room := (right - left) * (top - bottom); room > len(l.found) {
		l.found = make([]*logCell, room)
	}
	found, n := l.found, 0
	for row := bottom; row < top; row++ {
		first := l.y.Wrap(row) * l.x.Cells
		for column := left; column < right; column++ {
			cell := &l.cells[first+l.x.Wrap(column)]
			found[n] = cell
			n += one(cell.reserved > since)
		}
	}
	return found[:n]
}

// one lets a loop write every item and keep few, where a branch would be a coin toss.
func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// warm starts loading the cells around p.
func (l *signalLog) warm(p spatial.Point, radius float64) {
	left, _ := l.x.Span(p.X, radius)
	bottom, top := l.y.Span(p.Y, radius)
	for row := bottom; row < top; row++ {
		prefetch.From(&l.cells[l.y.Wrap(row)*l.x.Cells+left], 3)
	}
}
