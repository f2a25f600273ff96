package frozen

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// A station stays within 10 m of (2000, 2000). It senses up to 550 m and decodes up to 250 m, and its backoff resumes at 1000.
func TestASignalPutsOffOnlyTheStationsThatItSurelyKeepsFrozen(t *testing.T) {
	for _, c := range []struct {
		name     string
		distance float64
		start    kernel.Time
		want     kernel.Time
	}{
		{"perhaps decoded", 255, 900, 2050},
		{"surely not decoded", 265, 900, 2364},
		{"perhaps not sensed", 545, 900, 1000},
		{"at the last moment", 100, 995, 2050},
		{"when the station may have decided", 100, 996, 1000},
	} {
		f := New(Waits{Short: 50, Long: 364, Lead: 5}, 550, 250, spatial.Rect{Max: spatial.Point{X: 5000, Y: 5000}}, 100)
		resume := kernel.Time(1000)
		f.Add(spatial.DiscAround(0, spatial.Rect{Min: spatial.Point{X: 1990, Y: 2000}, Max: spatial.Point{X: 2010, Y: 2000}}), &resume)
		f.Prolong(spatial.Point{X: 2000 + c.distance, Y: 2000}, c.start, 2000)
		if resume != c.want {
			t.Errorf("%s: the backoff resumes at %d, want %d", c.name, resume, c.want)
		}
	}
}

func TestAStationThatMayHaveCountedSlotsIsForgotten(t *testing.T) {
	f := New(Waits{Short: 50, Long: 364, Lead: 5}, 550, 250, spatial.Rect{Max: spatial.Point{X: 500, Y: 500}}, 100)
	resume := kernel.Time(1000)
	f.Add(spatial.DiscAround(0, spatial.Rect{}), &resume)
	f.Prolong(spatial.Point{}, 1100, 2000)
	f.Prolong(spatial.Point{}, 900, 3000)
	if resume != 1000 {
		t.Errorf("the backoff resumes at %d", resume)
	}
}

func TestTheSetIsUsedOnlyAfterACongestedEpoch(t *testing.T) {
	f := New(Waits{}, 550, 250, spatial.Rect{}, 10)
	for _, wakes := range []int{wakesPerSignal + 1, 0, wakesPerSignal - 1} {
		for range wakes {
			f.CountWake()
		}
		f.CountSignal()
		f.BeginEpoch()
		if f.inUse != (wakes > wakesPerSignal) {
			t.Errorf("in use after %d wakes for one signal: %v", wakes, f.inUse)
		}
	}
}
