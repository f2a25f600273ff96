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
	found  []*Signal
}

type logCell struct {
	latest kernel.Time // the last entry's Reserved, which spares reading a quiet cell's entries
	// entries are in order of Reserved, which lets a search from the back stop.
	entries []Signal
}

func newSignalLog(area spatial.Rect, cellSize float64, maxCells int, memory kernel.Time) signalLog {
	size := area.Size()
	x, y := torus.New(area.Min.X, area.Min.Y, size.X, size.Y, cellSize, cellSize, maxCells)
	return signalLog{x, y, make([]logCell, x.Cells*y.Cells), memory, nil}
}

func (l *signalLog) clear() {
	for i := range l.cells {
		l.cells[i] = logCell{entries: l.cells[i].entries[:0]}
	}
}

func (l *signalLog) add(s *Signal, now kernel.Time) {
	cell := &l.cells[l.y.Cell(s.Origin.Y)*l.x.Cells+l.x.Cell(s.Origin.X)]
	forgotten := now - l.memory
	if cell.latest < forgotten {
		cell.entries = cell.entries[:0]
	} else if n := len(cell.entries); n == cap(cell.entries) && n > 0 && cell.entries[n/2].Reserved < forgotten {
		cell.entries = append(cell.entries[:0], cell.entries[n/2+1:]...)
	}
	i := len(cell.entries)
	cell.entries = append(cell.entries, *s)
	if s.Reserved >= cell.latest {
		cell.latest = s.Reserved
		return
	}
	for ; i > 0 && cell.entries[i-1].Reserved > s.Reserved; i-- {
		cell.entries[i] = cell.entries[i-1]
	}
	cell.entries[i] = *s
}

// around returns the signals from within radius of p that are reserved beyond since. They last until the next call or add.
func (l *signalLog) around(p spatial.Point, radius float64, since kernel.Time) []*Signal {
	left, right := l.x.Span(p.X, radius)
	bottom, top := l.y.Span(p.Y, radius)
	n := 0
	for row := bottom; row < top; row++ {
		first := l.y.Wrap(row) * l.x.Cells
		for column := left; column < right; column++ {
			if cell := &l.cells[first+l.x.Wrap(column)]; cell.latest > since {
				if room := n + len(cell.entries); room > len(l.found) {
					l.found = append(l.found, make([]*Signal, room)...)
				}
				n += sift(l.found[n:], cell.entries, p, radius*radius, since)
			}
		}
	}
	return l.found[:n]
}

// sift writes every signal and keeps few, since a branch here would be a coin toss.
//
//go:noinline
func sift(found []*Signal, entries []Signal, p spatial.Point, radius2 float64, since kernel.Time) (n int) {
	for i := len(entries) - 1; i >= 0 && entries[i].Reserved > since; i-- {
		found[n] = &entries[i]
		n += one(entries[i].Origin.Dist2(p) <= radius2)
	}
	return n
}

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
