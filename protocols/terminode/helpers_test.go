package terminode

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

const second = kernel.Second

// run takes settings separated by spaces.
func run(t *testing.T, net *protocoltest.Network, settings string) *protocoltest.Result {
	t.Helper()
	return net.Run(t, Definition(), strings.Fields(settings)...)
}

// primed is the protocol with something done to the named nodes at 4 s, when their tables are complete.
func primed(net *protocoltest.Network, prime func(name string, t *terminode)) protocols.Definition {
	names := net.Names()
	return protocols.Define("terminode", "", defaults(), func(s settings, world protocols.World) (protocols.Factory, error) {
		factory, err := prepare(s, world)
		return func(node protocols.Node) protocols.Protocol {
			t := factory(node).(*terminode)
			return primedNode{t, func() { prime(names[node.ID()], t) }}
		}, err
	})
}

type primedNode struct {
	*terminode
	prime func()
}

const primeTimer = 100

func (p primedNode) Start() {
	p.terminode.Start()
	p.after(4*second, primeTimer)
}

func (p primedNode) Timer(timer protocols.Timer) {
	if timer.Kind == primeTimer {
		p.prime()
	} else {
		p.terminode.Timer(timer)
	}
}

// withPath gives S a path to D, which it takes for the best.
func withPath(net *protocoltest.Network, anchors ...spatial.Point) protocols.Definition {
	return primed(net, func(name string, t *terminode) {
		if name == "S" {
			givePath(net, t, anchors)
		}
	})
}

func givePath(net *protocoltest.Network, t *terminode, anchors []spatial.Point) {
	r := t.useRoutes(contact{net.ID("D"), net.Position(0, "D")})
	t.addPath(r, byFriends, course{anchors: anchors, guided: true, start: r.source}, 1)
	r.nextSearch = kernel.Never
}

// withFriends gives every node a fixed list of remote friends.
func withFriends(net *protocoltest.Network, lists map[string]string) protocols.Definition {
	return primed(net, func(name string, t *terminode) {
		t.role().circle = new(circle)
		for _, other := range strings.Fields(lists[name]) {
			t.roles.circle.friends = append(t.roles.circle.friends, friend{contact: contact{net.ID(other), net.Position(0, other)}})
		}
	})
}

func placesOf(net *protocoltest.Network, names string) (places []spatial.Point) {
	for _, name := range strings.Fields(names) {
		places = append(places, net.Position(0, name))
	}
	return places
}

func found(result *protocoltest.Result) (paths [][]spatial.Point) {
	for _, p := range result.Paths {
		if p.Event == "found" {
			paths = append(paths, p.Anchors)
		}
	}
	return paths
}

func wantFound(t *testing.T, result *protocoltest.Result, anchors []spatial.Point) {
	t.Helper()
	if paths := found(result); len(paths) == 0 || !slices.Equal(paths[0], anchors) {
		t.Errorf("found %v, want first %v", paths, anchors)
	}
}

func wantPath(t *testing.T, p protocoltest.Packet, path string) {
	t.Helper()
	if !p.Delivered() || p.Path != path {
		t.Errorf("%v; want it delivered by [%s]", p, path)
	}
}

// outcome returns the share delivered, and their mean hops, of the packets that S sent from a time on.
func outcome(result *protocoltest.Result, from kernel.Time) (delivery, hops float64) {
	sent, delivered := 0.0, 0.0
	for _, p := range result.Packets {
		if p.Src == "S" && p.Sent >= from {
			if sent++; p.Delivered() {
				delivered, hops = delivered+1, hops+float64(p.Hops)
			}
		}
	}
	return delivered / sent, hops / delivered
}

// field fills an area with a jittered grid of nodes, except where void says so, and adds S and D.
func field(seed uint64, size, src, dst spatial.Point, void func(x, y float64) bool) *protocoltest.Network {
	const step, jitter = 140, 35
	net, rand := &protocoltest.Network{Seed: seed}, kernel.NewRand(seed, 0, "field")
	net.Add("S", src.X, src.Y)
	net.Add("D", dst.X, dst.Y)
	for x := 0.0; x <= size.X; x += step {
		for y := 0.0; y <= size.Y; y += step {
			if !void(x, y) {
				net.Add(fmt.Sprintf("%v_%v", x, y), x+rand.Uniform(-jitter, jitter), y+rand.Uniform(-jitter, jitter))
			}
		}
	}
	return net
}

// roads lays nodes along the highways of a map, with one named t0, t1, … at each town's centre.
func roads(centres []spatial.Point, highways ...[2]int) *protocoltest.Network {
	net := &protocoltest.Network{}
	for i, centre := range centres {
		net.Towns = append(net.Towns, spatial.Town{Centre: centre, Reach: 150})
		net.Add(fmt.Sprint("t", i), centre.X, centre.Y)
	}
	for _, ends := range highways {
		a, b := ends[0], ends[1]
		net.Towns[a].Highways, net.Towns[b].Highways = append(net.Towns[a].Highways, b), append(net.Towns[b].Highways, a)
		steps := math.Ceil(centres[a].Dist(centres[b]) / 230)
		for i := 1.0; i < steps; i++ {
			p := centres[a].Add(centres[b].Sub(centres[a]).Scale(i / steps))
			net.Add(fmt.Sprintf("h%d%d_%v", a, b, i), p.X, p.Y)
		}
	}
	return net
}

// highwaysOf names the highways that a packet took, in order, such as "01 13".
func highwaysOf(p protocoltest.Packet) string {
	var taken []string
	for _, name := range strings.Fields(p.Path) {
		if name[0] == 'h' {
			taken = append(taken, name[1:3])
		}
	}
	return strings.Join(slices.Compact(taken), " ")
}
