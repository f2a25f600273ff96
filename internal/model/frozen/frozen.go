// Package frozen spares a congested network most replays of its backoffs. It changes no result.
//
// A station whose backoff is frozen wakes when the medium could have become free, and mostly finds from the log
// that another signal began in the meantime. It is much cheaper to let that signal put the station off as it begins.
package frozen

import (
	"github.com/terminode-sim/terminode/internal/base/torus"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Keeper is a MAC's host that tells Stations of every signal.
type Keeper interface{ KeepFrozen(Waits) *Stations }

// Waits say how long a station stays frozen after a signal.
type Waits struct {
	// Short is the minimum, and Long holds after a signal from too far away to be decoded.
	Short, Long kernel.Time
	// Lead is how long before its backoff resumes a station may decide to send.
	Lead kernel.Time
}

// wakesPerSignal is how often stations must wake in vain before the search at each signal pays.
const wakesPerSignal = 4

// Stations holds, by position, the stations that have been frozen without a break. A nil one is never in use.
type Stations struct {
	Waits
	sense, decode float64
	x, y          torus.Axis
	cells         [][]station
	near          []int32

	inUse          bool
	wakes, signals int // in this epoch
}

type station struct {
	centre spatial.Point
	// A signal is surely sensed within sensed2, and surely not decoded beyond garbled2. Both are squared distances.
	sensed2, garbled2 float64
	resume            *kernel.Time
}

// New returns an empty set for about the given number of nodes in area, which sense and decode signals up to the given distances.
func New(waits Waits, sense, decode float64, area spatial.Rect, nodes int) *Stations {
	size := area.Size()
	x, y := torus.New(area.Min.X, area.Min.Y, size.X, size.Y, 2*sense, 2*sense, nodes/2)
	return &Stations{Waits: waits, sense: sense, decode: decode, x: x, y: y, cells: make([][]station, x.Cells*y.Cells)}
}

// BeginEpoch forgets all stations, whose discs are about to change. The set is then in use if the last epoch was congested.
func (f *Stations) BeginEpoch() {
	if f == nil {
		return
	}
	for i := 0; f.inUse && i < len(f.cells); i++ {
		f.cells[i] = f.cells[i][:0]
	}
	f.inUse, f.wakes, f.signals = f.wakes > wakesPerSignal*f.signals, 0, 0
}

// CountWake notes that a station woke and was still frozen, and reports whether the set is in use.
func (f *Stations) CountWake() bool {
	if f == nil {
		return false
	}
	f.wakes++
	return f.inUse
}

// CountSignal notes that a signal was heard, and reports whether the set is in use.
func (f *Stations) CountSignal() bool {
	f.signals++
	return f.inUse
}

// Add takes a station that stays within a disc, and whose backoff resumes at *resume at the earliest.
func (f *Stations) Add(disc spatial.Disc, resume *kernel.Time) {
	centre, sensed, garbled := disc.Centre(), f.sense-disc.Radius(), f.decode+disc.Radius()
	if sensed > 0 && !disc.Empty() {
		cell := &f.cells[f.y.Cell(centre.Y)*f.x.Cells+f.x.Cell(centre.X)]
		*cell = append(*cell, station{centre, sensed * sensed, garbled * garbled, resume})
	}
}

// Prolong puts off the stations that a signal surely keeps frozen. It forgets the others that
// sense it, since they may have counted slots, which only a replay can tell.
func (f *Stations) Prolong(origin spatial.Point, start, end kernel.Time) {
	left, right := f.x.Span(origin.X, f.sense)
	bottom, top := f.y.Span(origin.Y, f.sense)
	for row := bottom; row < top; row++ {
		first := f.y.Wrap(row) * f.x.Cells
		for column := left; column < right; column++ {
			if cell := &f.cells[first+f.x.Wrap(column)]; len(*cell) > 0 {
				*cell = f.prolong(*cell, origin, start, end)
			}
		}
	}
}

func (f *Stations) prolong(cell []station, origin spatial.Point, start, end kernel.Time) []station {
	if len(cell) > len(f.near) {
		f.near = make([]int32, 2*len(cell))
	}
	for _, i := range f.near[:sift(f.near, cell, origin)] {
		s := &cell[i]
		if start > *s.resume-f.Lead {
			*s, cell = cell[len(cell)-1], cell[:len(cell)-1]
			continue
		}
		wait := f.Short
		if s.centre.Dist2(origin) > s.garbled2 {
			wait = f.Long
		}
		*s.resume = max(*s.resume, end+wait)
	}
	return cell
}

// sift lists the stations that sense origin, last first. It writes every one and keeps few, since a branch would be a coin toss.
//
//go:noinline
func sift(near []int32, cell []station, origin spatial.Point) (n int) {
	for i := len(cell) - 1; i >= 0; i-- {
		near[n] = int32(i)
		kept := 0
		if s := &cell[i]; s.centre.Dist2(origin) <= s.sensed2 {
			kept = 1
		}
		n += kept
	}
	return n
}
