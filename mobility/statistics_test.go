package mobility

import (
	"math"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

var square = spatial.Rect{Max: spatial.Point{X: 1000, Y: 1000}}

func must(movement Movement, err error) Movement {
	if err != nil {
		panic(err)
	}
	return movement
}

func startOf(leg Leg) position { return position{leg.From, leg.Z} }

func airspeedOf(leg Leg) float64 { return position{leg.Velocity, leg.Climb}.dist(position{}) }

func meanOf[T any](all []T, value func(T) float64) float64 {
	sum := 0.0
	for _, one := range all {
		sum += value(one)
	}
	return sum / float64(len(all))
}

func shareOf[T any](all []T, is func(T) bool) float64 {
	return meanOf(all, func(one T) float64 {
		if is(one) {
			return 1
		}
		return 0
	})
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	within(t, what, got, want-tolerance, want+tolerance)
}

func TestModelsFillTheirLayerAndStayInIt(t *testing.T) {
	setup, heights := Setup{Nodes: 300, Area: field, Depth: 200, Seed: 1}, layer{[]float64{50, 120}}
	waypoints, steady, gauss, group := defaultWaypoints(), defaultWaypoints(), defaultGaussMarkov(), defaultGroups()
	waypoints.layer, steady.layer, gauss.layer, group.layer, steady.Start = heights, heights, heights, heights, "steady"
	for name, movement := range map[string]Movement{
		"static": must(buildStatic(heights, setup)), "waypoint": must(buildRandomWaypoint(waypoints, setup)),
		"steady": must(buildRandomWaypoint(steady, setup)), "gauss-markov": must(buildGaussMarkov(gauss, setup)), "group": must(buildGroups(group, setup)),
	} {
		lowest, highest := math.Inf(1), math.Inf(-1)
		for node := range movement.Nodes {
			legs := legsOf(movement, node, 100)
			for i, leg := range legs {
				if i > 0 && math.Abs(legs[i-1].HeightAt(leg.Start)-leg.Z) > 1e-6 || !field.Contains(leg.From) {
					t.Fatalf("%s: node %d jumps or leaves the area: %+v", name, node, leg)
				}
				lowest, highest = min(lowest, leg.Z), max(highest, leg.Z)
			}
		}
		within(t, name+": the lowest height", lowest, 50, 58)
		within(t, name+": the highest height", highest, 112, 120)
		if !movement.Heights {
			t.Errorf("%s does not declare its heights", name)
		}
	}
}

// The formulas are Navidi and Camp's. The mean move is 0.5214 sides in a square, and 0.6617 in a cube.
func TestSteadyWaypointsKeepTheirSpeedPausesAndDensity(t *testing.T) {
	for depth, meanMove := range map[float64]float64{0: 521.4, 1000: 661.7} {
		settings := waypointSettings{pacing: pacing{1, 15, 40 * kernel.Second}, Start: "steady"}
		movement := must(buildRandomWaypoint(settings, Setup{Nodes: 20_000, Area: square, Depth: depth, Seed: 1}))
		speed := 14 / math.Log(15)
		paused := 40 / (40 + meanMove/speed)
		central := func(leg Leg) bool { return square.Grow(-250).Contains(leg.From) }
		settled := shareOf(legsAt(movement, 2000*kernel.Second), central)
		for _, at := range []kernel.Time{0, 20 * kernel.Second, 100 * kernel.Second, 2000 * kernel.Second} {
			legs := legsAt(movement, at)
			near(t, "the mean speed", meanOf(legs, airspeedOf), (1-paused)*speed, 0.1)
			near(t, "the share that pause", shareOf(legs, func(leg Leg) bool { return airspeedOf(leg) == 0 }), paused, 0.012)
			near(t, "the share in the middle quarter", shareOf(legs, central), settled, 0.016)
		}
	}
}

func TestGaussMarkovHasItsDeviationsAndItsMemory(t *testing.T) {
	settings := defaultGaussMarkov()
	settings.MinSpeed, settings.MaxSpeed, settings.SpeedSigma = 20, 20, 2
	const degree = math.Pi / 180
	vast := Setup{Nodes: 10_000, Area: spatial.Rect{Max: spatial.Point{X: 1e7, Y: 1e7}}, Depth: 1e6, Seed: 1}
	movement := must(buildGaussMarkov(settings, vast))
	pitch := func(leg Leg) float64 { return math.Asin(leg.Climb / airspeedOf(leg)) }
	first := legsAt(movement, 0)
	for _, steps := range []kernel.Time{0, 1, 5, 30} {
		later, memory := legsAt(movement, steps*kernel.Second), math.Pow(settings.Alpha, float64(steps))
		var speeds, pitches, turns float64
		for node, a := range first {
			b, n := later[node], float64(len(first))
			turn := math.Atan2(a.Velocity.Cross(b.Velocity), a.Velocity.Dot(b.Velocity))
			speeds, pitches, turns = speeds+(airspeedOf(a)-20)*(airspeedOf(b)-20)/n, pitches+pitch(a)*pitch(b)/n, turns+turn*turn/n
		}
		near(t, "the mean speed", meanOf(later, airspeedOf), 20, 0.07)
		near(t, "the variance of the speed", meanOf(later, func(leg Leg) float64 { return math.Pow(airspeedOf(leg)-20, 2) }), 4, 0.2)
		near(t, "the correlation of the speed", speeds/4, memory, 0.05)
		near(t, "the correlation of the pitch", pitches/(5*degree*5*degree), memory, 0.05)
		near(t, "the correlation of the direction", 1-turns/2/(30*degree*30*degree), memory, 0.05)
	}
}

func TestGaussMarkovWallsKeepPositionsUniformAndSpeedsUnchanged(t *testing.T) {
	legs := legsAt(must(buildGaussMarkov(defaultGaussMarkov(), Setup{Nodes: 4000, Area: field, Depth: 20, Seed: 1})), 80*kernel.Second)
	near(t, "the share near a wall", shareOf(legs, func(leg Leg) bool { return math.Abs(leg.From.Y-150) > 120 }), 0.2, 0.02)
	near(t, "the share near floor or ceiling", shareOf(legs, func(leg Leg) bool { return math.Abs(leg.Z-10) > 8 }), 0.2, 0.02)
	near(t, "the mean speed", meanOf(legs, airspeedOf), 8, 0.2)
}

func TestManhattanNodesKeepToTheStreetsAndTurnHalfTheTime(t *testing.T) {
	movement := must(buildManhattan(defaultManhattan(), Setup{Nodes: 4000, Area: square, Seed: 1}))
	onStreet := func(coordinate float64) bool { return math.Abs(math.Remainder(coordinate, 100)) < 1e-9 }
	var turns []float64
	for node := range 1000 {
		legs := legsOf(movement, node, 150)
		for i, leg := range legs[1:] {
			before := legs[i]
			switch x, y := onStreet(leg.From.X), onStreet(leg.From.Y); {
			case !x && !y || leg.Velocity.X*leg.Velocity.Y != 0 || before.Velocity.Dot(leg.Velocity) < 0:
				t.Fatalf("node %d leaves the streets or turns back: %+v", node, leg)
			case x && y && square.Grow(-1).Contains(leg.From):
				turns = append(turns, before.Velocity.Cross(leg.Velocity))
			}
			within(t, "a speed", speedOf(leg), 0, 15+1e-3)
		}
	}
	near(t, "the share of left turns", shareOf(turns, func(turn float64) bool { return turn > 0 }), 0.25, 0.016)
	near(t, "the share of right turns", shareOf(turns, func(turn float64) bool { return turn < 0 }), 0.25, 0.016)
	for _, at := range []kernel.Time{0, 200 * kernel.Second} {
		legs := legsAt(movement, at)
		near(t, "the mean speed", meanOf(legs, speedOf), 8, 0.2)
		near(t, "the share below 4.5 m/s", shareOf(legs, func(leg Leg) bool { return speedOf(leg) < 4.5 }), 0.25, 0.022)
		near(t, "the share on the 4 outer streets of 22", shareOf(legs, func(leg Leg) bool { return !square.Grow(-1e-6).Contains(leg.From) }), 4.0/22, 0.02)
	}
}

func TestGroupMembersTravelTogetherAndGroupsApart(t *testing.T) {
	settings := defaultGroups()
	settings.Start, settings.GroupSize = "steady", 2
	movement := must(buildGroups(settings, Setup{Nodes: 8000, Area: square, Seed: 1}))
	for _, at := range []kernel.Time{0, 300 * kernel.Second} {
		legs := legsAt(movement, at)
		var inside, between, speed float64
		for node := 0; node < len(legs); node += 2 {
			a, b, pairs := legs[node], legs[node+1], float64(len(legs)/2)
			within(t, "the distance between members", startOf(a).dist(startOf(b)), 0, 2*(50+20))
			within(t, "their relative speed", a.Velocity.Dist(b.Velocity), 0, 2+1e-6)
			inside, between = inside+a.From.Dist2(b.From)/pairs, between+a.From.Dist(legs[(node+2)%len(legs)].From)/pairs
			speed += speedOf(a) / pairs
		}
		if at == 0 { // Two uniform points of a disc are its radius apart, as a root mean square.
			near(t, "the mean square distance between members", inside, 50*50+20*20, 130)
		}
		within(t, "the mean distance between groups", between, 300, 400)
		near(t, "the mean speed", speed, 14/math.Log(15), 0.25)
	}
}

func TestExtremeSettingsNeitherStallNorLeaveTheArea(t *testing.T) {
	tiny := Setup{Nodes: 20, Area: spatial.Rect{Max: spatial.Point{X: 1, Y: 1}}, Depth: 1e-9, Seed: 1}
	for _, speed := range []float64{0, 1e-300, 1e4} {
		gauss, city, group, steady := defaultGaussMarkov(), defaultManhattan(), defaultGroups(), defaultWaypoints()
		gauss.MinSpeed, gauss.MaxSpeed, city.MinSpeed, city.MaxSpeed = 0, speed, 0, speed
		group.pacing, group.StraySpeed, steady.pacing, steady.Start = pacing{speed, speed, 0}, speed, pacing{speed, speed, 0}, "steady"
		for i, movement := range []Movement{
			must(buildGaussMarkov(gauss, tiny)), must(buildManhattan(city, tiny)), must(buildGroups(group, tiny)), must(buildRandomWaypoint(steady, tiny)),
		} {
			for node := range movement.Nodes {
				legs := legsOf(movement, node, 400)
				if last := legs[len(legs)-1]; len(legs) == 400 && last.Start < 100*kernel.Millisecond || !tiny.Area.Contains(last.From) {
					t.Fatalf("model %d at %g m/s: leg %d is %+v", i, speed, len(legs), last)
				}
			}
		}
	}
}

func TestImpossibleHeightsAndSpeedsAreRefused(t *testing.T) {
	setup := Setup{Nodes: 5, Area: field, Depth: 100}
	failure := func(_ Movement, err error) error { return err }
	for message, err := range map[string]error{
		"mobility.heights: must be":                   failure(buildStatic(layer{[]float64{50, 20}}, setup)),
		"mobility.heights: 120 m is above area.depth": failure(buildStatic(layer{[]float64{120}}, setup)),
		"mobility.min_speed: mobility.start":          failure(buildRandomWaypoint(waypointSettings{pacing: pacing{0, 5, 0}, Start: "steady"}, setup)),
		"mobility.min_speed: 9 m/s":                   failure(buildGaussMarkov(gaussMarkovSettings{MinSpeed: 9, MaxSpeed: 5}, setup)),
		"mobility.min_speed: 8 m/s":                   failure(buildManhattan(manhattanSettings{MinSpeed: 8, MaxSpeed: 5}, setup)),
	} {
		if !problem.Is(err) || !strings.HasPrefix(err.Error(), message) {
			t.Errorf("got %v, want %q", err, message)
		}
	}
}
