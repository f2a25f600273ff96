package protocoltest

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

type floodSettings struct {
	Fault string `key:"fault" choices:"none,lose,share" doc:"What to get wrong."`
}

// flooding greets once, and floods every data packet.
var flooding = protocols.Define("flood", "", floodSettings{Fault: "none"},
	func(s floodSettings, _ protocols.World) (protocols.Factory, error) {
		shared := new(atomic.Int64)
		return func(node protocols.Node) protocols.Protocol {
			return &flood{node: node, fault: s.Fault, shared: shared}
		}, nil
	})

type flood struct {
	node   protocols.Node
	fault  string
	shared *atomic.Int64
	seen   []uint64
}

func (f *flood) Start() {
	f.node.After(kernel.Time(1+f.node.ID())*10*kernel.Millisecond, protocols.Timer{})
}

func (f *flood) Timer(protocols.Timer) { f.node.Broadcast(protocols.Control("hello", nil, 10)) }

func (f *flood) SendFailed(protocols.Packet, protocols.NodeID) {}

func (f *flood) Originate(p protocols.Packet) {
	f.node.RecordPath(p.Dst(), "found", "flood", []spatial.Point{f.node.Position()})
	f.Receive(p, f.node.ID())
}

func (f *flood) Receive(p protocols.Packet, _ protocols.NodeID) {
	switch {
	case !p.IsData():
	case p.Dst() == f.node.ID():
		f.node.Deliver(p)
	case slices.Contains(f.seen, p.ID()):
		f.node.Drop(p, protocols.Duplicate)
	case f.fault == "lose" && p.Hops() == 2:
	default:
		f.seen = append(f.seen, p.ID())
		jitter := f.node.Rand().Between(0, 10*kernel.Millisecond)
		if f.fault == "share" {
			jitter += kernel.Time(f.shared.Add(1))
		}
		p.Label = fmt.Sprint("step", p.Hops())
		f.node.BroadcastAfter(jitter, p)
	}
}

func TestAResultTellsTheStoryByName(t *testing.T) {
	net := Draw(50, 100, `
		x---S---a---b
		            |
		            D       far`)
	net.Send(2*second, "S", "far")
	net.Send(1*second, "S", "D")
	result := net.Run(t, flooding)

	if p := result.Packets[0]; !p.Delivered() || p.Path != "S a b D" || p.Modes != "step0 step1 step2" ||
		p.Hops != 3 || p.ShortestHops != 3 || p.Delay <= 0 || p.Delay > second/10 {
		t.Errorf("first packet: %v", p)
	}
	if p := result.Packets[1]; p.Fate != "duplicate" || p.ShortestHops != -1 || result.Fates["duplicate"] != 1 {
		t.Errorf("second packet: %v", p)
	}
	if got := result.Senders("hello"); got != "D S a b far x" || result.ControlPackets != 6 || result.ControlBytes != 6*38 {
		t.Errorf("%s sent %d hellos of %d bytes", got, result.ControlPackets, result.ControlBytes)
	}
	if first := result.Control[0]; first.From != "x" || first.To != "" {
		t.Errorf("first hello: %+v", first)
	}
	if len(result.Paths) != 2 || result.Paths[0].Dst != "D" || result.Paths[0].Anchors[0] != net.Position(0, "S") {
		t.Errorf("recorded paths: %+v", result.Paths)
	}
	if seen := result.Protocol("D").(*flood).seen; len(seen) != 1 {
		t.Errorf("D relayed %d packets", len(seen))
	}
}

// complaint takes the place of a test that is meant to fail.
type complaint struct{ text string }

func (*complaint) Helper()                             {}
func (c *complaint) Fatalf(format string, args ...any) { c.text = fmt.Sprintf(format, args...) }

func TestASoundProtocolConforms(t *testing.T) {
	if result := Conform(t, flooding); result.Fates["delivered"] == 0 {
		t.Errorf("fates: %v", result.Fates)
	}
}

func TestConformCatchesFaults(t *testing.T) {
	for setting, want := range map[string]string{
		"fault=lose":  "still in flight",
		"fault=share": "different results",
		"falut=none":  "fault",
	} {
		var got complaint
		if Conform(&got, flooding, setting); !strings.Contains(got.text, want) {
			t.Errorf("with %s the complaint was %q", setting, got.text)
		}
	}
}

func TestConformRefusesANetworkThatShowsNothing(t *testing.T) {
	var got complaint
	Draw(1000, 1000, "a b c d e").Conform(&got, flooding)
	if !strings.Contains(got.text, "no frame crossed") {
		t.Errorf("the complaint was %q", got.text)
	}
}
