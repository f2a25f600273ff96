package mobility

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// shortestMove bounds the legs in a simulated second, however small the area or high the speed.
const shortestMove = kernel.Millisecond

// walker is the state that all models share: where and when the next leg begins.
type walker struct {
	rand kernel.Rand
	at   spatial.Point
	now  kernel.Time
	rest kernel.Time // the pause that is due before the next move
}

func newWalker(seed uint64, node kernel.NodeID) walker {
	return walker{rand: kernel.NewRand(seed, node, "movement")}
}

func (w *walker) pointIn(area spatial.Rect) spatial.Point {
	return spatial.Point{X: w.rand.Uniform(area.Min.X, area.Max.X), Y: w.rand.Uniform(area.Min.Y, area.Max.Y)}
}

// pause returns the standing leg that follows an arrival, if one is due.
func (w *walker) pause() (Leg, bool) {
	if w.rest <= 0 || w.now >= kernel.Never {
		return Leg{}, false
	}
	leg := Leg{Start: w.now, From: w.at}
	w.now, w.rest = w.now+min(w.rest, kernel.Never), 0
	return leg, true
}

// move returns the leg to a destination at a speed drawn from pace.
func (w *walker) move(to spatial.Point, pace pacing) (Leg, bool) {
	w.rest = pace.Pause
	return w.moveAt(to, min(w.rand.Uniform(pace.MinSpeed, pace.MaxSpeed), pace.MaxSpeed))
}

// moveAt returns the leg to a destination. At speed 0 the node stands for ever.
func (w *walker) moveAt(to spatial.Point, speed float64) (Leg, bool) {
	if speed <= 0 {
		return w.moveFor(w.at, kernel.Never)
	}
	return w.moveFor(to, kernel.Seconds(w.at.Dist(to)/speed))
}

// moveFor returns the leg that reaches a destination in a given time, or false once time has run out.
func (w *walker) moveFor(to spatial.Point, span kernel.Time) (Leg, bool) {
	if w.now >= kernel.Never {
		return Leg{}, false
	}
	span = max(span, shortestMove)
	leg := Leg{Start: w.now, From: w.at, Velocity: to.Sub(w.at).Scale(1 / span.Seconds())}
	w.at, w.now = to, w.now+span
	return leg, true
}

// partWay returns the point a fraction of the way from one point to another.
func partWay(from, to spatial.Point, fraction float64) spatial.Point {
	return from.Add(to.Sub(from).Scale(fraction))
}
