package mobility

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

type manhattanSettings struct {
	MinSpeed        float64     `key:"min_speed" unit:"m/s" min:"0" max:"10000" doc:"Minimum speed."`
	MaxSpeed        float64     `key:"max_speed" unit:"m/s" min:"0" max:"10000" doc:"Maximum speed; 0 keeps the nodes still."`
	Step            kernel.Time `key:"step" min:"1ms" max:"1d" doc:"Time between changes of speed."`
	SpeedChange     float64     `key:"speed_change" unit:"m/s" min:"0" max:"10000" doc:"Maximum change of speed at each step."`
	Block           float64     `key:"block" unit:"m" min:"1m" max:"10000km" doc:"Distance between streets, which is rounded so that whole blocks fill the area."`
	TurnProbability float64     `key:"turn_probability" min:"0" max:"1" doc:"Probability of turning at a crossing, to the left and right alike."`
}

func defaultManhattan() manhattanSettings {
	return manhattanSettings{MinSpeed: 1, MaxSpeed: 15, Step: kernel.Second, SpeedChange: 1, Block: 100, TurnProbability: 0.5}
}

// manhattan is the grid of streets of Bai, Sadagopan and Helmy's IMPORTANT framework, without its rule for following a car.
type manhattan struct {
	manhattanSettings
	area   spatial.Rect
	blocks crossing // along each axis
}

// crossing counts streets from the area's corner. A heading is the step from one crossing to the next.
type crossing struct{ x, y int32 }

func (c crossing) plus(heading crossing) crossing { return crossing{c.x + heading.x, c.y + heading.y} }

func buildManhattan(settings manhattanSettings, s Setup) (Movement, error) {
	if err := checkSpeeds("mobility.", settings.MinSpeed, settings.MaxSpeed); err != nil {
		return Movement{}, err
	}
	blocks := func(side float64) int32 { return int32(max(1, math.Round(side/settings.Block))) }
	settings.MinSpeed = min(settings.MinSpeed, settings.MaxSpeed)
	city := &manhattan{settings, s.Area, crossing{blocks(s.Area.Size().X), blocks(s.Area.Size().Y)}}
	return onGround(s.Area).movement(s.Nodes, func(node kernel.NodeID) Track { return city.track(newWalker(s.Seed, node)) }), nil
}

func (m *manhattan) has(c crossing) bool {
	return 0 <= c.x && c.x <= m.blocks.x && 0 <= c.y && c.y <= m.blocks.y
}

func (m *manhattan) position(c crossing) position {
	size := m.area.Size()
	return position{Point: m.area.Min.Add(spatial.Point{
		X: float64(size.X * (float64(c.x) / float64(m.blocks.x))), Y: float64(size.Y * (float64(c.y) / float64(m.blocks.y))),
	})}
}

// track starts a node uniformly along the streets and at a uniform speed, which is the steady state.
func (m *manhattan) track(w walker) Track {
	t := &manhattanTrack{walker: w, city: m}
	size := m.area.Size()
	eastWest, northSouth := float64(size.X*float64(m.blocks.y+1)), float64(size.Y*float64(m.blocks.x+1))
	t.heading = crossing{0, 1}
	if t.rand.Uniform(0, eastWest+northSouth) < eastWest {
		t.heading = crossing{1, 0}
	}
	from := crossing{int32(t.rand.IntN(int(m.blocks.x + 1 - t.heading.x))), int32(t.rand.IntN(int(m.blocks.y + 1 - t.heading.y)))}
	t.next = from.plus(t.heading)
	t.at = partWay(m.position(from), m.position(t.next), t.rand.Float64())
	if t.rand.IntN(2) == 0 {
		t.next, t.heading = from, crossing{-t.heading.x, -t.heading.y}
	}
	t.speed, t.stepEnd = t.rand.Uniform(m.MinSpeed, m.MaxSpeed), m.Step
	if m.MinSpeed == m.MaxSpeed || m.SpeedChange == 0 {
		t.stepEnd = kernel.Never
	}
	return t
}

type manhattanTrack struct {
	walker
	city          *manhattan
	next, heading crossing
	speed         float64
	stepEnd       kernel.Time
}

func (t *manhattanTrack) Next() (Leg, bool) {
	if t.now >= kernel.Never {
		return Leg{}, false
	}
	if t.now >= t.stepEnd {
		t.changeSpeed()
	}
	to, left := t.city.position(t.next), t.stepEnd-t.now
	if reach, distance := float64(t.speed*left.Seconds()), t.at.dist(to); reach < distance {
		return t.moveFor(partWay(t.at, to, reach/distance), left)
	}
	t.turn()
	return t.moveAt(to, t.speed)
}

// changeSpeed takes a step that bounces off the limits, which keeps the speeds uniform.
func (t *manhattanTrack) changeSpeed() {
	city := t.city
	change := min(city.SpeedChange, city.MaxSpeed-city.MinSpeed)
	t.speed += t.rand.Uniform(-change, change)
	t.speed = min(t.speed, city.MaxSpeed-(t.speed-city.MaxSpeed))
	t.speed = max(t.speed, city.MinSpeed+(city.MinSpeed-t.speed))
	t.stepEnd = t.now + city.Step
}

// turn chooses the street that follows the next crossing. On the area's edge the
// ways on are equally likely, which keeps all streets equally busy.
func (t *manhattanTrack) turn() {
	h := t.heading
	ways := make([]crossing, 0, 3)
	for _, heading := range [...]crossing{h, {-h.y, h.x}, {h.y, -h.x}} {
		if t.city.has(t.next.plus(heading)) {
			ways = append(ways, heading)
		}
	}
	switch {
	case len(ways) < 3:
		t.heading = ways[t.rand.IntN(len(ways))]
	case t.rand.Float64() < t.city.TurnProbability:
		t.heading = ways[1+t.rand.IntN(2)]
	}
	t.next = t.next.plus(t.heading)
}
