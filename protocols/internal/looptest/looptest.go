// Package looptest checks that a hop-by-hop protocol's tables never hold a loop.
//
// It looks at tables and not at paths, since a packet can rightly come back to a
// node when a route changes while it is under way.
package looptest

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
)

// Subject is a protocol whose settings are an S.
type Subject[S any] struct {
	Defaults S
	Prepare  func(S, protocols.World) (protocols.Factory, error)
	// NextHop returns where an instance would send a packet for dst. It must change nothing.
	NextHop func(instance protocols.Protocol, dst protocols.NodeID, now kernel.Time) (protocols.NodeID, bool)
}

// Check runs the protocol on a random network that moves fast, splits and joins. It
// fails at the first loop, and also if so little was delivered that the run shows nothing.
func (s Subject[S]) Check(t *testing.T, seed uint64, settings ...string) {
	t.Helper()
	net := restless(seed)
	loop, result := s.FirstLoop(t, net, settings...)
	if loop != "" {
		t.Fatalf("seed %d %v: %s", seed, settings, loop)
	}
	far := slices.ContainsFunc(result.Packets, func(p protocoltest.Packet) bool { return p.Delivered() && p.Hops > 1 })
	if delivered := result.Fates["delivered"]; !far || delivered == len(result.Packets) {
		t.Fatalf("seed %d %v: routes were not both relayed and broken: %v", seed, settings, result.Fates)
	}
}

func restless(seed uint64) *protocoltest.Network {
	const second, flows = kernel.Second, 8
	random := kernel.NewRand(seed, 0, "restless")
	nodes := 15 + random.IntN(8)
	net := protocoltest.Random(seed, nodes, random.Uniform(900, 1300), 450)
	net.DCF, net.Duration = seed%2 == 0, 90*second
	net.Wander(random.Uniform(10, 40), net.Duration)
	for flow := range flows {
		// Few destinations, so that routes merge, and intervals long enough for some to expire.
		start, interval := random.Between(0, 20*second), random.Between(second/4, second<<(flow%5))
		net.Flow(start, strconv.Itoa(3+flow), strconv.Itoa(flow%3), int((80*second-start)/interval), interval)
	}
	for _, name := range []string{"0", strconv.Itoa(nodes - 1)} {
		off := random.Between(20*second, 50*second)
		net.SwitchOff(off, name)
		net.SwitchOn(off+random.Between(5*second, 30*second), name)
	}
	return net
}

// FirstLoop follows the routes of each node after each of its events, and describes the first loop, if there is one.
func (s Subject[S]) FirstLoop(t *testing.T, net *protocoltest.Network, settings ...string) (string, *protocoltest.Result) {
	t.Helper()
	var loop string
	prepare := func(values S, world protocols.World) (protocols.Factory, error) {
		factory, err := s.Prepare(values, world)
		instances := make([]protocols.Protocol, world.Nodes)
		return func(node protocols.Node) protocols.Protocol {
			instances[node.ID()] = factory(node)
			return watched{instances[node.ID()], func() {
				if loop == "" {
					loop = s.loopFrom(node, instances)
				}
			}}
		}, err
	}
	result := net.Run(t, protocols.Define("watched", "", s.Defaults, prepare), settings...)
	return loop, result
}

// loopFrom starts at the node that has just acted: any new loop passes through it.
func (s Subject[S]) loopFrom(node protocols.Node, instances []protocols.Protocol) string {
	start, now := node.ID(), node.Now()
	for dst := range protocols.NodeID(len(instances)) {
		for at, onward, hops := start, true, 0; onward && at != dst; hops++ {
			if hops == len(instances) {
				return fmt.Sprintf("at %v the route from %d to %d circles through %d", now, start, dst, at)
			}
			at, onward = s.NextHop(instances[at], dst, now)
		}
	}
	return ""
}

type watched struct {
	protocols.Protocol
	check func()
}

func (w watched) Originate(p protocols.Packet) {
	w.Protocol.Originate(p)
	w.check()
}

func (w watched) Receive(p protocols.Packet, from protocols.NodeID) {
	w.Protocol.Receive(p, from)
	w.check()
}

func (w watched) SendFailed(p protocols.Packet, to protocols.NodeID) {
	w.Protocol.SendFailed(p, to)
	w.check()
}

func (w watched) Timer(t protocols.Timer) {
	w.Protocol.Timer(t)
	w.check()
}
