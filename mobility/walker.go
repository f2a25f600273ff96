package mobility

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// shortestMove bounds the legs in a simulated second, however small the area or high the speed.
const shortestMove = kernel.Millisecond

// walker is the state that all models share: where and when the next leg begins.
type walker struct {
	rand    kernel.Rand
	at      spatial.Point
	now     kernel.Time
	arrived bool // a pause is due
}

func newWalker(seed uint64, node kernel.NodeID) walker {
	return walker{rand: kernel.NewRand(seed, node, "movement")}
}

func (w *walker) pointIn(area spatial.Rect) spatial.Point {
	return spatial.Point{X: w.rand.Uniform(area.Min.X, area.Max.X), Y: w.rand.Uniform(area.Min.Y, area.Max.Y)}
}

func (w *walker) speed(pace Pace) float64 { return w.rand.Uniform(pace.MinSpeed, pace.MaxSpeed) }

// pause returns the standing leg that follows an arrival, if one is due.
func (w *walker) pause(span kernel.Time) (Leg, bool) {
	due := w.arrived && span > 0 && w.now < kernel.Never
	w.arrived = false
	if !due {
		return Leg{}, false
	}
	leg := Leg{Start: w.now, From: w.at}
	w.now += min(span, kernel.Never)
	return leg, true
}

// move returns the leg to a destination, or false once time has run out.
// At speed 0 the node stands for ever.
func (w *walker) move(to spatial.Point, speed float64) (Leg, bool) {
	if w.now >= kernel.Never {
		return Leg{}, false
	}
	leg := Leg{Start: w.now, From: w.at}
	if speed <= 0 {
		w.now = kernel.Never
		return leg, true
	}
	span := max(shortestMove, kernel.Seconds(w.at.Dist(to)/speed))
	leg.Velocity = to.Sub(w.at).Scale(1 / span.Seconds())
	w.at, w.now, w.arrived = to, w.now+span, true
	return leg, true
}
