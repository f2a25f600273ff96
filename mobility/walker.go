package mobility

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// shortestMove bounds the legs in a simulated second, however small the area or high the speed.
const shortestMove = kernel.Millisecond

type trackMaker = func(node kernel.NodeID) Track

// walker is the state that all models share: where and when the next leg begins.
type walker struct {
	rand kernel.Rand
	at   position
	now  kernel.Time
	rest kernel.Time // the pause that is due before the next move
}

func newWalker(seed uint64, node kernel.NodeID) walker {
	return walker{rand: kernel.NewRand(seed, node, "movement")}
}

func (w *walker) pointIn(area spatial.Rect) position {
	return position{Point: spatial.Point{X: w.rand.Uniform(area.Min.X, area.Max.X), Y: w.rand.Uniform(area.Min.Y, area.Max.Y)}}
}

func (w *walker) positionIn(space box) position {
	p := w.pointIn(spatial.Rect{Min: space.low.Point, Max: space.high.Point})
	if p.z = space.low.z; space.high.z > space.low.z {
		p.z = w.rand.Uniform(space.low.z, space.high.z)
	}
	return p
}

// normal draws from the standard normal distribution, by Marsaglia's polar method.
func (w *walker) normal() float64 {
	for {
		p := spatial.Point{X: w.rand.Uniform(-1, 1), Y: w.rand.Uniform(-1, 1)}
		if square := p.Dot(p); square > 0 && square < 1 {
			return float64(p.X * math.Sqrt(-2*portable.Log(square)/square))
		}
	}
}

// leg returns the leg that begins here and now.
func (w *walker) leg(velocity position) Leg {
	return Leg{Start: w.now, From: w.at.Point, Z: w.at.z, Velocity: velocity.Point, Climb: velocity.z}
}

// pause returns the standing leg that follows an arrival, if one is due.
func (w *walker) pause() (Leg, bool) {
	if w.rest <= 0 || w.now >= kernel.Never {
		return Leg{}, false
	}
	leg := w.leg(position{})
	w.now, w.rest = w.now+min(w.rest, kernel.Never), 0
	return leg, true
}

// move returns the leg to a destination at a speed drawn from pace.
func (w *walker) move(to position, pace pacing) (Leg, bool) {
	w.rest = pace.Pause
	return w.moveAt(to, min(w.rand.Uniform(pace.MinSpeed, pace.MaxSpeed), pace.MaxSpeed))
}

// moveAt returns the leg to a destination. At speed 0 the node stands for ever.
func (w *walker) moveAt(to position, speed float64) (Leg, bool) {
	if speed <= 0 {
		return w.moveFor(w.at, kernel.Never)
	}
	return w.moveFor(to, kernel.Seconds(w.at.dist(to)/speed))
}

// moveFor returns the leg that reaches a destination in a given time, or false once time has run out.
func (w *walker) moveFor(to position, span kernel.Time) (Leg, bool) {
	if w.now >= kernel.Never {
		return Leg{}, false
	}
	span = max(span, shortestMove)
	leg := w.leg(to.sub(w.at).scale(1 / span.Seconds()))
	w.at, w.now = to, w.now+span
	return leg, true
}

// partWay returns the position a fraction of the way from one to another.
func partWay(from, to position, fraction float64) position {
	return from.add(to.sub(from).scale(fraction))
}
