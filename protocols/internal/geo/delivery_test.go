package geo_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/gpsr"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/protocols/terminode"
	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

const second = kernel.Second

// layout returns the places of a static network.
type layout func(rand *kernel.Rand) []spatial.Point

func scatter(rand *kernel.Rand, nodes int, side float64) (places []spatial.Point) {
	for range nodes {
		places = append(places, spatial.Point{X: rand.Uniform(0, side), Y: rand.Uniform(0, side)})
	}
	return places
}

// lattice snaps scattered nodes to a grid, which makes them collinear, cocircular and co-located.
func lattice(nodes int, side, step float64) layout {
	return func(rand *kernel.Rand) []spatial.Point {
		places := scatter(rand, nodes, side)
		for i, p := range places {
			places[i] = spatial.Point{X: math.Round(p.X / step), Y: math.Round(p.Y / step)}.Scale(step)
		}
		return places
	}
}

var layouts = []struct {
	name string
	make layout
}{
	{"sparse", func(rand *kernel.Rand) []spatial.Point { return scatter(rand, 60, 1400) }},
	{"voids", func(rand *kernel.Rand) []spatial.Point {
		holes := scatter(rand, 3, 1400)
		return slices.DeleteFunc(scatter(rand, 110, 1400), func(p spatial.Point) bool {
			return slices.ContainsFunc(holes, func(hole spatial.Point) bool { return hole.Dist(p) < 300 })
		})
	}},
	{"grid", lattice(70, 1400, 200)},
	{"grid with diagonals", lattice(55, 1400, 170)},
	{"fine grid", lattice(60, 1300, 110.1)},
	{"line", func(rand *kernel.Rand) []spatial.Point {
		places := lattice(40, 2500, 100)(rand)
		for i := range places {
			places[i].Y = places[i].X / 3
		}
		return places
	}},
}

// component returns the nodes that the first one can reach.
func component(places []spatial.Point, first int) []int {
	reached := []int{first}
	for i := 0; i < len(reached); i++ {
		for j, p := range places {
			if p.Dist(places[reached[i]]) <= 250 && !slices.Contains(reached, j) {
				reached = append(reached, j)
			}
		}
	}
	return reached
}

func TestEveryPacketArrivesInAConnectedStaticNetwork(t *testing.T) {
	variants := []struct {
		protocol protocols.Definition
		settings string
	}{
		{gpsr.Definition(), ""},
		{gpsr.Definition(), "planar_graph=rng overhear=false"},
		{terminode.Definition(), ""},
		{terminode.Definition(), "discovery=none retries=0 tlr=false"},
		{terminode.Definition(), "discovery=none retries=0 perimeter=planar planar_graph=rng"},
		{terminode.Definition(), "discovery=friends friends.interval=2s max_paths=2"},
		{terminode.Definition(), "discovery=directional anchor_test=hull"},
		{terminode.Definition(), "forwarding=angle local_radius=4 nreq_interval=4s"},
	}
	for _, variant := range variants {
		modes := ""
		for _, layout := range layouts {
			for seed := range uint64(2) {
				rand := kernel.NewRand(seed, 0, layout.name+variant.settings)
				net := connectedFlows(layout.make(&rand), &rand)
				for _, p := range net.Run(t, variant.protocol, strings.Fields(variant.settings)...).Packets {
					if modes += p.Modes; !p.Delivered() {
						t.Fatalf("%s %s, %s, seed %d: %v", variant.protocol.Name(), variant.settings, layout.name, seed, p)
					}
				}
			}
		}
		if !strings.Contains(modes, "perimeter") {
			t.Errorf("%s %s never met a void", variant.protocol.Name(), variant.settings)
		}
	}
}

// A chain that winds through a small area is far longer than the area's diagonal.
func TestTheDefaultHopLimitLetsALongWalkArrive(t *testing.T) {
	const rows, columns = 13, 30
	net := &protocoltest.Network{}
	for row := range rows {
		for column := range columns {
			net.Add(strconv.Itoa(row*100+column), 200*float64(column), 400*float64(row))
		}
		net.Add("bend"+strconv.Itoa(row), float64(200*(columns-1)*(1-row%2)), 400*float64(row)+200)
	}
	net.Send(5*second, "0", "bend12")
	net.Duration = 10 * second
	for _, protocol := range []protocols.Definition{gpsr.Definition(), terminode.Definition()} {
		if p := net.Run(t, protocol).Packets[0]; !p.Delivered() || p.Hops < rows*columns {
			t.Errorf("%s: %s after %d hops", protocol.Name(), p.Fate, p.Hops)
		}
	}
}

func connectedFlows(places []spatial.Point, rand *kernel.Rand) *protocoltest.Network {
	net := &protocoltest.Network{Seed: rand.Uint64()}
	for i, p := range places {
		net.Add(strconv.Itoa(i), p.X, p.Y)
	}
	for range 12 {
		if part := component(places, rand.IntN(len(places))); len(part) > 1 {
			net.Flow(rand.Between(5*second, 6*second), strconv.Itoa(part[0]), strconv.Itoa(part[1+rand.IntN(len(part)-1)]), 4, second)
		}
	}
	return net
}

// Without the simulator, this can try far more pairs, each hand and the leash, and those that cannot meet.
func TestAWalkArrivesOrToursItsFace(t *testing.T) {
	for _, layout := range layouts {
		for seed := range uint64(60) {
			rand := kernel.NewRand(seed, 0, layout.name)
			places := layout.make(&rand)
			views := viewsOf(places, []string{"gabriel", "rng", "ball"}[seed%3])
			for range 4 {
				src := rand.IntN(len(places))
				reachable := component(places, src)
				for dst, place := range places {
					route := geo.Route{To: protocols.NodeID(dst), Place: place, LeftHand: rand.IntN(2) == 0, Leash: float64(300 * rand.IntN(2))}
					fate := walk(views, src, route)
					if arrived := fate == ""; arrived != slices.Contains(reachable, dst) || fate == protocols.TTLExpired {
						t.Fatalf("%s, seed %d, from %d: %+v ended with %q", layout.name, seed, src, route, fate)
					}
				}
			}
		}
	}
}

func viewsOf(places []spatial.Point, graph string) []geo.View {
	views := make([]geo.View, len(places))
	for i, here := range places {
		views[i] = geo.View{ID: protocols.NodeID(i), Place: here, Blocks: geo.Planarizer(graph), EarlyGreedy: len(places)%2 == 0}
		if graph == "ball" {
			views[i].Ball = 250
		}
		for j, there := range places {
			if i != j && here.Dist(there) <= 250 {
				views[i].Neighbours = append(views[i].Neighbours, &geo.Hello{ID: protocols.NodeID(j), Place: there})
			}
		}
	}
	return views
}

func walk(views []geo.View, src int, route geo.Route) protocols.Reason {
	at := protocols.NodeID(src)
	for range 5000 {
		if at == route.To {
			return ""
		}
		var why protocols.Reason
		if at, why = route.Next(&views[at], route.Place); why != "" {
			return why
		}
	}
	return protocols.TTLExpired
}
