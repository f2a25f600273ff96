package mobility

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

var field = spatial.Rect{Max: spatial.Point{X: 1500, Y: 300}}

// legsOf returns a node's first legs.
func legsOf(movement Movement, node, most int) (legs []Leg) {
	track := movement.Track(kernel.NodeID(node))
	for leg, ok := track.Next(); ok && len(legs) < most; leg, ok = track.Next() {
		legs = append(legs, leg)
	}
	return legs
}

// legsAt returns each node's leg, as from a given time.
func legsAt(movement Movement, t kernel.Time) []Leg {
	legs := make([]Leg, movement.Nodes)
	for node := range legs {
		track := movement.Track(kernel.NodeID(node))
		for leg, ok := track.Next(); ok && leg.Start <= t; leg, ok = track.Next() {
			legs[node] = Leg{Start: t, From: leg.At(t), Velocity: leg.Velocity, Z: leg.HeightAt(t), Climb: leg.Climb}
		}
	}
	return legs
}

func speedOf(leg Leg) float64 { return leg.Velocity.Dist(spatial.Point{}) }

func within(t *testing.T, what string, got, least, most float64) {
	t.Helper()
	if !(least <= got && got <= most) {
		t.Errorf("%s is %g, want %g to %g", what, got, least, most)
	}
}

func build(t *testing.T, model Definition, seed uint64) Movement {
	t.Helper()
	movement, err := model.Build(model.NewSettings(), Setup{Nodes: 600, Area: field, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return movement
}

func randomWaypoint(seed uint64, nodes int, area spatial.Rect, pace pacing) Movement {
	return must(buildRandomWaypoint(waypointSettings{pacing: pace}, Setup{Nodes: nodes, Area: area, Seed: seed}))
}

func TestTracksAreUnbrokenAndStayInTheArea(t *testing.T) {
	for _, model := range Models() {
		movement := build(t, model, 1)
		for node := range movement.Nodes {
			legs := legsOf(movement, node, 40)
			for i, leg := range legs {
				switch {
				case i == 0 && leg.Start != 0, i > 0 && leg.Start < legs[i-1].Start:
					t.Fatalf("%s: leg %d of node %d starts at %v", model.Name(), i, node, leg.Start)
				case i > 0 && !(legs[i-1].At(leg.Start).Dist(leg.From) < 1e-6):
					t.Fatalf("%s: node %d jumps at %v", model.Name(), node, leg.Start)
				case !movement.Area.Contains(leg.From) || leg.Off:
					t.Fatalf("%s: node %d is off or outside %v: %+v", model.Name(), node, movement.Area, leg)
				}
			}
		}
	}
}

func TestTheSeedAloneFixesATrack(t *testing.T) {
	for _, model := range Models() {
		movement := build(t, model, 1)
		first := legsOf(movement, 7, 20)
		if !slices.Equal(first, legsOf(movement, 7, 20)) || !slices.Equal(first, legsOf(build(t, model, 1), 7, 20)) {
			t.Errorf("%s: a track changes when it is asked for again", model.Name())
		}
		if slices.Equal(first, legsOf(movement, 8, 20)) || slices.Equal(first, legsOf(build(t, model, 2), 7, 20)) {
			t.Errorf("%s: another node or seed has the same track", model.Name())
		}
	}
}

func TestStaticNodesStandUniformlyWhereWaypointNodesStart(t *testing.T) {
	const nodes = 9000
	later := legsAt(must(buildStatic(layer{}, Setup{Nodes: nodes, Area: field, Seed: 3})), 1e6*kernel.Second)
	var ninths [9]float64
	for node, start := range legsAt(randomWaypoint(3, nodes, field, pacing{1, 15, 0}), 0) {
		if later[node].From != start.From {
			t.Fatalf("node %d is at %v, want %v", node, later[node].From, start.From)
		}
		ninths[3*int(start.From.X/500)+int(start.From.Y/100)]++
	}
	for _, count := range ninths {
		within(t, "the count in a ninth of the area", count, 900, 1100) // 3.3 standard deviations
	}
}

func TestWaypointNodesPauseAndMoveInTurn(t *testing.T) {
	const moves, side = 10_000, 1000
	legs := legsOf(randomWaypoint(1, 1, square, pacing{2, 10, 7 * kernel.Second}), 0, 2*moves+1)
	var speeds, lengths float64
	for i := 0; i < 2*moves; i += 2 {
		pause, move := legs[i], legs[i+1]
		if speedOf(pause) != 0 || move.Start-pause.Start != 7*kernel.Second {
			t.Fatalf("leg %d is no pause of 7 s: %+v", i, pause)
		}
		within(t, "a speed", speedOf(move), 2-1e-6, 10+1e-6)
		speeds, lengths = speeds+speedOf(move), lengths+move.From.Dist(legs[i+2].From)
	}
	within(t, "the mean speed of a move", speeds/moves, 5.9, 6.1)
	// The mean distance between two uniform points of a square.
	mean := side * (2 + math.Sqrt2 + 5*math.Asinh(1)) / 15
	within(t, "the mean length of a move", lengths/moves, mean-10, mean+10)
}

func TestExtremePacesNeitherStallNorOverflow(t *testing.T) {
	if legs := legsOf(randomWaypoint(1, 1, spatial.Rect{}, pacing{1e4, 1e4, 0}), 0, 1001); legs[1000].Start < kernel.Second {
		t.Errorf("a thousand legs in no area take only %v", legs[1000].Start)
	}
	for _, pace := range []pacing{{0, 1e-300, 0}, {1, 2, kernel.Never - 1}, {0, 0, kernel.Second}} {
		legs := legsOf(randomWaypoint(1, 1, field, pace), 0, 10)
		if last := legs[len(legs)-1]; len(legs) == 10 || last.Start < 0 || !field.Contains(last.At(max(last.Start, 1e7*kernel.Second))) {
			t.Errorf("%+v gives %+v", pace, legs)
		}
	}
}

func TestTownsfolkStayAndCommutersDoNot(t *testing.T) {
	settings := fourTowns()
	movement, err := buildTowns(settings, Setup{Nodes: 500, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	townOf := func(p spatial.Point) int {
		return slices.IndexFunc(movement.Towns, func(town spatial.Town) bool { return town.Area().Contains(p) })
	}
	roads := map[[2]int]bool{}
	for node := range movement.Nodes {
		stay, pace := settings.StayInTown, pacing{settings.MinSpeed, settings.MaxSpeed, settings.Pause}
		if commuter := movement.Commuter(kernel.NodeID(node)); commuter != (node >= 200) {
			t.Fatalf("node %d: commuter is %t", node, commuter)
		} else if commuter {
			stay, pace = 0, settings.Commuters
		}
		legs := legsOf(movement, node, 51)
		for i := 0; i+2 < len(legs); i += 2 {
			from, to := townOf(legs[i].From), townOf(legs[i+1].From)
			if leaves := i/2%(stay+1) == stay; to < 0 || leaves != (from != to) || legs[i+2].Start-legs[i+1].Start != pace.Pause {
				t.Fatalf("move %d of node %d goes from town %d to %d, and pauses %v", i/2, node, from, to, legs[i+2].Start-legs[i+1].Start)
			}
			within(t, "a speed", speedOf(legs[i]), pace.MinSpeed-1e-6, pace.MaxSpeed+1e-6)
			if from != to {
				roads[[2]int{min(from, to), max(from, to)}] = true
			}
		}
	}
	if len(roads) != 3 || !roads[[2]int{0, 1}] || !roads[[2]int{0, 2}] || !roads[[2]int{1, 3}] {
		t.Errorf("the nodes travel %v, want the three highways", roads)
	}
}

func TestImpossibleSettingsAreRefused(t *testing.T) {
	towns := func(change func(*townSettings)) error {
		settings := fourTowns()
		change(&settings)
		_, err := buildTowns(settings, Setup{Nodes: 5})
		return err
	}
	_, slowCountry := buildCountry(pacing{0, 5, 0}, Setup{Nodes: 5})
	_, crossed := buildRandomWaypoint(waypointSettings{pacing: pacing{9, 5, 0}}, Setup{Nodes: 5})
	for message, err := range map[string]error{
		"mobility.min_speed: the country":   slowCountry,
		"mobility.min_speed: 9 m/s":         crossed,
		"mobility.commuters.min_speed":      towns(func(s *townSettings) { s.Commuters.MinSpeed = 50 }),
		"mobility.centres":                  towns(func(s *townSettings) { s.Centres = nil }),
		"mobility.highways: [0, 4]":         towns(func(s *townSettings) { s.Highways = [][2]int{{0, 4}} }),
		"mobility.highways: [2, 2] does no": towns(func(s *townSettings) { s.Highways = [][2]int{{2, 2}} }),
	} {
		if !problem.Is(err) || !strings.HasPrefix(err.Error(), message) {
			t.Errorf("got %v, want %q", err, message)
		}
	}
}
