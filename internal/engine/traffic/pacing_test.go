package traffic

import (
	"math"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
)

// gaps returns the times in seconds between the packets of a flow that runs for 4,000 s.
func gaps(pacing Pacing) (gaps []float64) {
	flow, end := &Flow{Interval: 100 * kernel.Millisecond, Pacing: pacing}, 4000*kernel.Second
	clock := NewClock(1, 0, flow)
	for at := clock.First(flow, end); at < end; {
		next := clock.Next(flow, at, end)
		gaps, at = append(gaps, (next-at).Seconds()), next
	}
	return gaps
}

func shareAbove(values []float64, limit float64) (share float64) {
	for _, value := range values {
		if value > limit {
			share += 1 / float64(len(values))
		}
	}
	return share
}

func TestPoissonGapsAreExponential(t *testing.T) {
	all := gaps(Pacing{Poisson: true})
	if math.Abs(float64(len(all))-40_000) > 600 { // three standard deviations
		t.Errorf("%d packets, want about 40,000", len(all))
	}
	for _, means := range []float64{0.1, 1, 3} {
		if got, want := shareAbove(all, means*0.1), math.Exp(-means); math.Abs(got-want) > 0.008 {
			t.Errorf("%.3f of the gaps exceed %g times the mean, want %.3f", got, means, want)
		}
	}
}

func TestAnOnOffFlowSendsAtItsIntervalForItsShareOfTheTime(t *testing.T) {
	all := gaps(Pacing{On: kernel.Second / 2, Off: 3 * kernel.Second / 2})
	if math.Abs(float64(len(all))-10_000) > 750 { // three standard deviations
		t.Errorf("%d packets, want about 10,000", len(all))
	}
	// A gap is longer if an on period ends within it.
	if got, want := shareAbove(all, 0.1), 1-math.Exp(-0.1/0.5); math.Abs(got-want) > 0.012 || shareAbove(all, 0.0999) < 0.99999 {
		t.Errorf("%.3f of the gaps exceed the interval, want %.3f and none below it", got, want)
	}
}

func TestRandomlyPacedFlowsWithOneStartAreNotInStep(t *testing.T) {
	for _, pacing := range []Pacing{{Poisson: true}, {On: kernel.Second, Off: kernel.Second}} {
		flow, first := &Flow{Interval: kernel.Second, Pacing: pacing}, map[kernel.Time]bool{}
		for i := range 50 {
			clock := NewClock(1, i, flow)
			first[clock.First(flow, kernel.Never)] = true
		}
		if len(first) != 50 {
			t.Errorf("%+v: 50 flows begin at %d times", pacing, len(first))
		}
	}
}
