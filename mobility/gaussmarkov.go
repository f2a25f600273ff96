package mobility

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

type gaussMarkovSettings struct {
	MinSpeed       float64     `key:"min_speed" unit:"m/s" min:"0" max:"10000" doc:"Minimum of a node's mean speed."`
	MaxSpeed       float64     `key:"max_speed" unit:"m/s" min:"0" max:"10000" doc:"Maximum of a node's mean speed; 0 keeps the nodes still."`
	Step           kernel.Time `key:"step" min:"1ms" max:"1d" doc:"Time between changes of velocity."`
	Alpha          float64     `key:"alpha" min:"0" max:"1" doc:"How much of its velocity a node remembers at each step; 1 gives straight lines."`
	SpeedSigma     float64     `key:"speed_sigma" unit:"m/s" min:"0" max:"10000" doc:"Standard deviation of a node's speed about its mean."`
	DirectionSigma float64     `key:"direction_sigma" unit:"deg" min:"0" max:"360" doc:"Standard deviation of a node's direction about its mean."`
	PitchSigma     float64     `key:"pitch_sigma" unit:"deg" min:"0" max:"90" doc:"Standard deviation of the angle at which a node climbs or descends."`
	layer
}

func defaultGaussMarkov() gaussMarkovSettings {
	return gaussMarkovSettings{MinSpeed: 1, MaxSpeed: 15, Step: kernel.Second, Alpha: 0.85, SpeedSigma: 1, DirectionSigma: 30, PitchSigma: 5}
}

// gaussMarkov is the model of Liang and Haas, with a pitch as the third dimension. The walls are mirrors:
// a track is an unbounded one folded into the box, so positions stay uniform and speeds keep their statistics.
type gaussMarkov struct {
	space box
	step  kernel.Time
	alpha float64
	sigma course
}

// course is a velocity, with its angles in radians.
type course struct{ speed, direction, pitch float64 }

func buildGaussMarkov(settings gaussMarkovSettings, s Setup) (Movement, error) {
	if err := checkSpeeds("mobility.", settings.MinSpeed, settings.MaxSpeed); err != nil {
		return Movement{}, err
	}
	if settings.MaxSpeed == 0 {
		return buildStatic(settings.layer, s)
	}
	space, err := settings.box(s)
	const radians = math.Pi / 180
	model := &gaussMarkov{space, settings.Step, settings.Alpha, course{settings.SpeedSigma, settings.DirectionSigma * radians, 0}}
	if space.size().z > 0 {
		model.sigma.pitch = settings.PitchSigma * radians
	}
	return space.movement(s.Nodes, func(node kernel.NodeID) Track {
		t := &gaussMarkovTrack{walker: newWalker(s.Seed, node), model: model, mirror: position{spatial.Point{X: 1, Y: 1}, 1}}
		t.at = t.positionIn(space)
		t.mean = course{speed: t.rand.Uniform(settings.MinSpeed, settings.MaxSpeed), direction: t.rand.Uniform(0, 2*math.Pi)}
		t.steer(0) // which starts it in the steady state
		return t
	}), err
}

type gaussMarkovTrack struct {
	walker
	model        *gaussMarkov
	mean, course course
	// velocity is before the mirrors, and mirror is -1 along each axis that they have reversed.
	velocity, mirror position
	stepEnd          kernel.Time
}

// steer begins a step, which keeps the share alpha of the last one's difference from the mean.
func (t *gaussMarkovTrack) steer(alpha float64) {
	fresh := math.Sqrt(1 - float64(alpha*alpha))
	next := func(old, mean, sigma float64) float64 {
		return mean + float64(alpha*(old-mean)) + float64(float64(fresh*sigma)*t.normal())
	}
	old, sigma := t.course, t.model.sigma
	t.course = course{
		next(old.speed, t.mean.speed, sigma.speed), next(old.direction, t.mean.direction, sigma.direction), next(old.pitch, 0, sigma.pitch),
	}
	north, east := portable.SinCos(t.course.direction)
	up, level := portable.SinCos(t.course.pitch)
	t.velocity = position{spatial.Point{X: east, Y: north}.Scale(level), up}.scale(t.course.speed)
	size := t.model.space.size()
	for axis, speed := range t.velocity.axes() {
		limit := *size.axes()[axis] / shortestMove.Seconds()
		*speed = max(-limit, min(*speed, limit))
	}
	t.stepEnd = t.now + t.model.step
}

func (t *gaussMarkovTrack) Next() (Leg, bool) {
	if t.now >= kernel.Never {
		return Leg{}, false
	}
	if t.now == t.stepEnd {
		t.steer(t.model.alpha)
	}
	for {
		velocity := t.velocity.times(t.mirror)
		span, wall := t.untilWall(velocity)
		if wall >= 0 {
			*t.mirror.axes()[wall] *= -1
		}
		if span > 0 {
			leg := t.leg(velocity)
			t.now += span
			t.at = position{leg.At(t.now), leg.HeightAt(t.now)}
			return leg, true
		}
	}
}

// untilWall returns how long a velocity lasts, and the axis along which a wall ends it, or -1 if the step's end does.
// It stops a nanosecond short, so that rounding never takes a node outside.
func (t *gaussMarkovTrack) untilWall(velocity position) (span kernel.Time, wall int) {
	span, wall = t.stepEnd-t.now, -1
	ahead, behind := t.model.space.high.sub(t.at), t.model.space.low.sub(t.at)
	for axis, speed := range velocity.axes() {
		gap := *ahead.axes()[axis]
		if *speed < 0 {
			gap = *behind.axes()[axis]
		}
		if seconds := gap / *speed; *speed != 0 && seconds < span.Seconds() {
			span, wall = max(0, kernel.Seconds(seconds)-1), axis
		}
	}
	return span, wall
}
