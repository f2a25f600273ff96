package phy

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/prefetch"
	"github.com/terminode-sim/terminode/internal/torus"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// signalLog remembers recent signals by the cell of their origin. They arrive
// only roughly in order of time, since other partitions run ahead or behind.
type signalLog struct {
	x, y   torus.Axis
	cells  []logCell
	memory kernel.Time
}

type logCell struct {
	latest  kernel.Time // of the last entry
	entries []logEntry
}

type logEntry struct {
	Signal
	// latest is the greatest Reserved of this entry and all before it, which lets a search from the back stop.
	latest kernel.Time
}

func newSignalLog(area spatial.Rect, cellSize float64, maxCells int, memory kernel.Time) signalLog {
	size := area.Size()
	x, y := torus.New(area.Min.X, area.Min.Y, size.X, size.Y, cellSize, cellSize, maxCells)
	return signalLog{x, y, make([]logCell, x.Cells*y.Cells), memory}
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
	} else if n := len(cell.entries); n == cap(cell.entries) && n > 0 && cell.entries[n/2].latest < forgotten {
		cell.entries = append(cell.entries[:0], cell.entries[n/2+1:]...)
	}
	cell.latest = max(cell.latest, s.Reserved)
	cell.entries = append(cell.entries, logEntry{*s, cell.latest})
}

// around appends the signals from within radius of p that start before until and are reserved
// beyond since. The pointers last until the next add.
func (l *signalLog) around(found []*Signal, p spatial.Point, radius float64, since, until kernel.Time) []*Signal {
	left, right := l.x.Span(p.X, radius)
	bottom, top := l.y.Span(p.Y, radius)
	radius2 := radius * radius
	for row := bottom; row < top; row++ {
		cells := l.cells[l.y.Wrap(row)*l.x.Cells:]
		for column := left; column < right; column++ {
			cell := &cells[l.x.Wrap(column)]
			if cell.latest <= since {
				continue
			}
			entries, n := cell.entries, len(found)
			found = slices.Grow(found, len(entries))[:n+len(entries)]
			for i := len(entries) - 1; i >= 0 && entries[i].latest > since; i-- {
				// Every signal is written and few are kept, since a branch here would be a coin toss.
				s := &entries[i].Signal
				found[n] = s
				n += one(s.Origin.Dist2(p) <= radius2) & one(s.Reserved > since) & one(s.Start < until)
			}
			found = found[:n]
		}
	}
	return found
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
