package sim

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// courier sends data straight to its destination, and calls a test's function with what it receives.
type courier struct {
	protocols.Host
	received func(protocols.Host, protocols.Packet)
}

func (*courier) Start()                {}
func (*courier) Timer(protocols.Timer) {}

func (c *courier) Originate(p protocols.Packet) {
	p.Header, p.Label = &struct{ via []kernel.NodeID }{[]kernel.NodeID{c.ID()}}, "direct"
	c.Unicast(p.Dst(), p)
}

func (c *courier) Receive(p protocols.Packet, _ protocols.NodeID) {
	c.received(c.Host, p)
	c.Deliver(p)
}

func (c *courier) SendFailed(p protocols.Packet, _ protocols.NodeID) { c.Drop(p, protocols.LinkFailed) }

type standing struct{ leg *mobility.Leg }

func (s *standing) Next() (leg mobility.Leg, ok bool) {
	if ok = s.leg != nil; ok {
		leg, s.leg = *s.leg, nil
	}
	return leg, ok
}

// pair is a node "a" on the ground that sends a packet at 0.5, 1.5 and 2.5 s to a node "b", 30 m away and 40 m up.
func pair(received func(protocols.Host, protocols.Packet)) Config {
	n := loaded()
	n.nodes, n.flows, n.duration = 2, 0, 3000*ms
	config := n.config()
	config.Movement.Names, config.Groups = []string{"a", "b"}, []Group{{Name: "ground", Nodes: 1}, {Name: "air", First: 1, Nodes: 1}}
	config.Movement.Track = func(node kernel.NodeID) mobility.Track {
		return &standing{&mobility.Leg{From: spatial.Point{X: 30 * float64(node)}, Z: 40 * float64(node)}}
	}
	config.Flows = []traffic.Flow{{Dst: 1, Start: 500 * ms, Stop: kernel.Never, Interval: kernel.Second, Bytes: 100}}
	config.Protocol = func(node protocols.Node) protocols.Protocol { return &courier{protocols.HostOf(node), received} }
	return config
}

func TestAProtocolReadsItsInstruments(t *testing.T) {
	// 50 m is within free space for ns-2's radio, whose noise is -101 dBm.
	strength := 10*math.Log10(281.83815) - 20*math.Log10(4*math.Pi*50*914e6/299792458)
	var ages []kernel.Time
	o := mustCollect(t, pair(func(h protocols.Host, p protocols.Packet) {
		if s := h.Signal(); math.Abs(s.Strength-strength) > 1e-6 || math.Abs(s.SINR-(strength+101)) > 1e-6 {
			t.Errorf("the signal is %+v, want %.2f dBm", s, strength)
		}
		if h.Group() != "air" || h.Height() != 40 || !math.IsInf(h.Energy(), 1) || p.Flow() != 0 || p.Seq() != len(ages) {
			t.Errorf("group %q, height %g, energy %g, flow %d, packet %d", h.Group(), h.Height(), h.Energy(), p.Flow(), p.Seq())
		}
		ages = append(ages, p.Age(h.Now()))
	}))
	for i, p := range o.rows.Packets {
		if len(ages) != 3 || ages[i] != p.Ended-p.Sent {
			t.Errorf("the ages are %v, and packet %d took %v", ages, i, p.Ended-p.Sent)
		}
	}
}

func TestOwnMetricsLeaveTheWarmUpOutOfTheResultOnly(t *testing.T) {
	config := pair(func(h protocols.Host, p protocols.Packet) {
		h.Count("seen", 2)
		h.Sample("number", float64(p.Seq()))
	})
	config.MeasureFrom = kernel.Second
	o := mustCollect(t, config)
	got := fmt.Sprint(o.Counters, o.Samples, o.rows.Nodes[0].Metrics, o.rows.Nodes[1].Metrics)
	if want := "map[seen:4] map[number:{2 3 1 2}] [{seen false 0 0} {number true 0 NaN}] [{seen false 6 0} {number true 3 1}]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestMisusedInstrumentsStopTheRun(t *testing.T) {
	for want, misuse := range map[string]func(protocols.Host){
		"lower-case letters": func(h protocols.Host) { h.Count("Route Errors", 1) },
		"not finite":         func(h protocols.Host) { h.Sample("ratio", math.NaN()) },
		"becomes a column": func(h protocols.Host) {
			for i := range 1000 {
				h.Count(fmt.Sprint("node_", i), 1)
			}
		},
	} {
		_, err := collect(t.Context(), pair(func(h protocols.Host, _ protocols.Packet) { misuse(h) }))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "node b") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheLogTellsOnePacketsStoryAndChangesNothing(t *testing.T) {
	config := pair(func(h protocols.Host, p protocols.Packet) {
		h.Logf("about no packet")
		h.LogPacket(p, "from %v after %d hop", p.Src(), p.Hops())
	})
	unlogged := mustCollect(t, config)
	config.Record.Log = &LogFilter{Packet: &PacketID{0, 1}}
	o, story := mustCollect(t, config), ""
	for _, line := range o.rows.Log {
		story += fmt.Sprintln(line.Node, line.Event, line.Peer, line.Seq, line.Text)
	}
	const want = `0 originate -1 1 data from a to b, 128 bytes
0 send 1 1 data from a to b, direct, 128 bytes {via:[a]}
1 receive 0 1 data from a to b, direct, 128 bytes {via:[a]}
1 note -1 1 from a after 1 hop
1 deliver -1 1 after 1.`
	if !strings.HasPrefix(story, want) || len(o.rows.Log) != 5 || len(unlogged.rows.Log) != 0 || o.Fingerprint != unlogged.Fingerprint {
		t.Errorf("the log is\n%s", story)
	}
}

func TestALogThatIsOffAllocatesNothing(t *testing.T) {
	checked := false
	mustCollect(t, pair(func(h protocols.Host, p protocols.Packet) {
		checked = true
		if allocations := testing.AllocsPerRun(10, func() {
			path := [3]kernel.NodeID{p.Src(), 7000}
			h.Logf("%v %v %v %s", h.Now(), h.Position(), path[:], p.Label)
			h.LogPacket(p, "%g %d %v", h.Height(), 1000+p.Seq(), &path)
		}); allocations != 0 {
			t.Errorf("%g allocations", allocations)
		}
	}))
	if !checked {
		t.Error("no packet arrived")
	}
}
