package sim

import (
	"math"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// script is a track whose legs are given.
type script []mobility.Leg

func (s *script) Next() (leg mobility.Leg, ok bool) {
	if ok = len(*s) > 0; ok {
		leg, *s = (*s)[0], (*s)[1:]
	}
	return leg, ok
}

// oneHop sends each packet straight to its destination.
type oneHop struct{ protocols.Node }

func (oneHop) Start()                                              {}
func (oneHop) Timer(protocols.Timer)                               {}
func (o oneHop) Originate(p protocols.Packet)                      { o.Unicast(p.Dst(), p) }
func (o oneHop) Receive(p protocols.Packet, _ protocols.NodeID)    { o.Deliver(p) }
func (o oneHop) SendFailed(p protocols.Packet, _ protocols.NodeID) { o.Drop(p, "unanswered") }

// scripted is a run of one second in which node 0 sends node 1 a packet every 100 ms, from 50 ms on.
func scripted(tracks ...script) Config {
	return Config{
		Duration: kernel.Second, Seed: 1, Radio: air.Plain(phy.NS2()), MAC: mac.NS2(), Workers: 1,
		Record: Record{Hops: true, Frames: true, ShortestHops: true, Positions: 500 * ms, Timeline: 250 * ms},
		Movement: mobility.Movement{
			Nodes: len(tracks), Area: spatial.Rect{Max: spatial.Point{X: 1000, Y: 1000}},
			Track: func(node kernel.NodeID) mobility.Track { return new(tracks[node]) },
		},
		Flows:    []traffic.Flow{{Src: 0, Dst: 1, Start: 50 * ms, Stop: kernel.Never, Interval: 100 * ms, Bytes: 500}},
		Protocol: func(node protocols.Node) protocols.Protocol { return oneHop{node} },
	}
}

func mustCollect(t *testing.T, config Config) outcome {
	t.Helper()
	got, err := collect(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

// Both nodes stand on a hill, 200 m apart on the ground. One climbs, and is 250 m away once it is 150 m higher, at 0.5 s.
func TestAClimbingNodeLeavesTheRangeAndTheRowsShowItsHeight(t *testing.T) {
	for _, ideal := range []bool{false, true} {
		config := scripted(script{{Z: 900}}, script{{From: spatial.Point{X: 200}, Z: 900, Climb: 300}})
		config.MAC.Ideal = ideal
		got := mustCollect(t, config)
		height := func(what string, node kernel.NodeID, at kernel.Time, z float64) {
			if want := 900 + 300*at.Seconds()*float64(node); math.Abs(z-want) > 0.01 {
				t.Errorf("%s: node %d is at %g m at %v, want %g", what, node, z, at, want)
			}
		}
		for _, p := range got.rows.Packets {
			if near := p.Sent < 500*ms; (p.Fate == rows.Delivered) != near || (p.ShortestHops == 1) != near {
				t.Errorf("ideal %v: %+v", ideal, p)
			}
			height("packets", p.LastNode, p.Ended, p.LastZ)
		}
		for _, h := range got.rows.Hops {
			height("hops", h.From, h.At, h.FromZ)
			height("hops", h.To, h.At, h.ToZ)
		}
		for _, f := range got.rows.Frames {
			height("frames", f.From, f.Start, f.Z)
		}
		for _, p := range got.rows.Positions {
			height("positions", p.Node, p.At, p.Z)
		}
		for _, n := range got.rows.Nodes {
			height("nodes", n.Node, kernel.Second, n.Z)
		}
		if got.Sent != 10 || len(got.rows.Hops) != 5 {
			t.Errorf("ideal %v: %d packets made %d hops", ideal, got.Sent, len(got.rows.Hops))
		}
	}
}
