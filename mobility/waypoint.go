package mobility

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
)

// pacing is how a node travels: each move at a speed drawn uniformly between
// MinSpeed and MaxSpeed, in metres a second, and then a Pause. With a MaxSpeed
// of 0 it never moves.
type pacing struct {
	MinSpeed float64     `key:"min_speed" unit:"m/s" min:"0" max:"10000" doc:"Minimum speed of a move."`
	MaxSpeed float64     `key:"max_speed" unit:"m/s" min:"0" max:"10000" doc:"Maximum speed of a move; 0 keeps the nodes still."`
	Pause    kernel.Time `key:"pause" min:"0" doc:"How long a node stands between moves."`
}

func (p pacing) check(prefix string) error { return checkSpeeds(prefix, p.MinSpeed, p.MaxSpeed) }

func checkSpeeds(prefix string, minimum, maximum float64) error {
	if minimum <= maximum || maximum == 0 {
		return nil
	}
	return &problem.Error{
		Key:    prefix + "min_speed",
		What:   fmt.Sprintf("%g m/s is above %smax_speed, %g m/s", minimum, prefix, maximum),
		Remedy: "lower the one or raise the other",
	}
}

// checkSteady refuses the speeds at which random waypoint slows down for ever. why says what needs a steady state.
func (p pacing) checkSteady(why string) error {
	if p.MinSpeed > 0 || p.MaxSpeed == 0 {
		return nil
	}
	return &problem.Error{
		Key: "mobility.min_speed", What: why + ", and there is none with a minimum speed of 0", Remedy: "use a small speed such as 0.1m/s",
	}
}

// meanSlowness returns the mean of 1/speed over moves, which must have speeds above 0.
func (p pacing) meanSlowness() float64 {
	if p.MaxSpeed == p.MinSpeed {
		return 1 / p.MinSpeed
	}
	return portable.Log(p.MaxSpeed/p.MinSpeed) / (p.MaxSpeed - p.MinSpeed)
}

// speedUnderWay draws the speed of a node that is caught moving, which favours slow moves since they last longer.
func (p pacing) speedUnderWay(rand *kernel.Rand) float64 {
	return p.MinSpeed * portable.Exp(rand.Uniform(0, portable.Log(p.MaxSpeed/p.MinSpeed)))
}

type waypointSettings struct {
	pacing
	Start string `key:"start" choices:"uniform,steady" doc:"Whether nodes start at uniform positions, or in the steady state of the movement."`
	layer
}

func defaultWaypoints() waypointSettings {
	return waypointSettings{pacing: pacing{MinSpeed: 1, MaxSpeed: 15}, Start: "uniform"}
}

func (w waypointSettings) model(s Setup) (*waypointModel, error) {
	if err := w.check("mobility."); err != nil {
		return nil, err
	}
	steady := w.Start == "steady" && w.MaxSpeed > 0
	if err := w.checkSteady("mobility.start asks for the steady state"); steady && err != nil {
		return nil, err
	}
	space, err := w.box(s)
	return &waypointModel{space, w.pacing, steady}, err
}

// buildStatic places nodes uniformly, where they stay. The positions are those at which random waypoint starts them.
func buildStatic(heights layer, s Setup) (Movement, error) {
	return buildRandomWaypoint(waypointSettings{layer: heights}, s)
}

// buildRandomWaypoint places nodes uniformly. As in ns-2's setdest, each
// pauses, moves straight to another uniform position, and so on for ever.
func buildRandomWaypoint(settings waypointSettings, s Setup) (Movement, error) {
	model, err := settings.model(s)
	if err != nil {
		return Movement{}, err
	}
	return model.space.movement(s.Nodes, func(node kernel.NodeID) Track { return model.track(newWalker(s.Seed, node)) }), nil
}

type waypointModel struct {
	space  box
	pace   pacing
	steady bool
}

func (m *waypointModel) track(w walker) Track {
	if m.steady {
		return &steadyTrack{waypointTrack{w, m}}
	}
	w.at, w.rest = w.positionIn(m.space), m.pace.Pause
	return &waypointTrack{w, m}
}

type waypointTrack struct {
	walker
	model *waypointModel
}

func (t *waypointTrack) Next() (Leg, bool) {
	if leg, due := t.pause(); due {
		return leg, true
	}
	return t.move(t.positionIn(t.model.space), t.model.pace)
}

// steadyTrack catches a node at a random instant of its life, as in Navidi and Camp, "Stationary
// Distributions for the Random Waypoint Mobility Model". Such an instant falls in a pause or a move in
// proportion to the time that it takes. Drawing both by rejection needs no formula for the mean length of a move.
type steadyTrack struct{ waypointTrack }

func (t *steadyTrack) Next() (Leg, bool) {
	if t.now > 0 {
		return t.waypointTrack.Next()
	}
	space, pace := t.model.space, t.model.pace
	pause := pace.Pause.Seconds() / pace.meanSlowness() // as the length of a move that takes as long
	for diagonal := space.low.dist(space.high); ; {
		from, to := t.positionIn(space), t.positionIn(space)
		switch instant := t.rand.Uniform(-pause, diagonal); {
		case instant < 0:
			t.at, t.rest = from, t.rand.Between(0, pace.Pause)
			return t.waypointTrack.Next()
		case instant <= from.dist(to):
			t.at, t.rest = partWay(from, to, t.rand.Float64()), pace.Pause
			return t.moveAt(to, pace.speedUnderWay(&t.rand))
		}
	}
}
