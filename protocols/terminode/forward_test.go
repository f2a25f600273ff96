package terminode

import (
	"fmt"
	"strings"
	"testing"
	"unsafe"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

func TestTLRFindsADestinationThatLeftItsRecordedPlace(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		               u
		S    a    b    c    D`)
	net.Location.Lifetime = 100 * second
	net.Flow(5*second, "S", "D", 2, 10*second)
	net.Jump(6*second, "D", 600, 400)
	wantPath(t, run(t, net, "discovery=none").Packets[1], "S a b c u D")

	without := run(t, net, "discovery=none tlr=false")
	if p := without.Packets[0]; !p.Delivered() || strings.Contains(p.Modes, "local") {
		t.Errorf("without TLR: %v", p)
	}
	net.Jump(7*second, "D", 600, -400)
	net.Add("v", 600, -200)
	// The loop cut belongs to TLR. Without either, a packet walks until it happens on its destination.
	wantPath(t, run(t, net, "discovery=none tlr=false loop_ttl=1").Packets[1], "S a b c u c b a S a b c v D")
}

func TestTheLoopCutLeavesThreeHops(t *testing.T) {
	net := protocoltest.Draw(40, 0, `S    a    b    c    d    e    D`)
	net.Location.Lifetime = 100 * second
	net.Flow(5*second, "S", "D", 2, 10*second)
	net.SwitchOff(6*second, "D")
	if p := run(t, net, "discovery=none retries=0").Packets[1]; p.Fate != string(loopCut) || p.Path != "S a b c d e d c b" {
		t.Error(p)
	}
}

func TestAMACFailureRemovesTheNeighbourAndChoosesAgain(t *testing.T) {
	net := protocoltest.Draw(20, 0, `S      a   b       c         d         D`)
	net.Flow(5*second, "S", "D", 2, second/10)
	net.SwitchOff(5*second+second/20, "b")
	packets := run(t, net, "discovery=none").Packets
	wantPath(t, packets[0], "S b c d D")
	wantPath(t, packets[1], "S a c d D")
}

func TestTheUseTLRBitIsNeverCleared(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		     x
		S    a    D`)
	net.SwitchOff(5*second, "D")
	net.Send(5*second+1, "S", "D")
	if p := run(t, net, "discovery=none retries=0").Packets[0]; p.Fate != string(lostLocally) || p.Path != "S a" {
		t.Error(p)
	}
}

// Hidden neighbours' HELLOs collide, so now and then a node forgets the next one in the chain.
func TestAStillIdleChainLosesNothing(t *testing.T) {
	lostWithoutRetries := 0
	for seed := range uint64(10) {
		net := &protocoltest.Network{Seed: seed + 1, DCF: true, Bytes: 512}
		for i := range 41 {
			net.Add(fmt.Sprint(i), 200*float64(i), 0)
		}
		net.Flow(10*second, "0", "40", 50, second)
		if fates := run(t, net, "").Fates; fates["delivered"] != 50 {
			t.Errorf("seed %d: %v", net.Seed, fates)
		}
		if lostWithoutRetries == 0 {
			lostWithoutRetries = 50 - run(t, net, "retries=0").Fates["delivered"]
		}
	}
	if lostWithoutRetries == 0 {
		t.Error("no packet needed a retry")
	}
}

func TestARetryOutlastsAShortBreak(t *testing.T) {
	net := protocoltest.Draw(40, 0, `S    a    b    c    d    D`)
	net.SwitchOff(5*second, "c")
	net.SwitchOn(7*second, "c")
	net.Send(5*second+1, "S", "D")
	for settings, arrives := range map[string]bool{"discovery=none": true, "discovery=none retries=0": false} {
		if p := run(t, net, settings).Packets[0]; p.Delivered() != arrives {
			t.Errorf("%s: %v", settings, p)
		}
	}
}

func TestGreedyForwardingAvoidsTheEdgeOfTheRange(t *testing.T) {
	for inner, want := range map[float64]string{200: "S inner a D", 100: "S edge a D"} {
		net := &protocoltest.Network{}
		for i, name := range []string{"S", "inner", "edge", "a", "D"} {
			net.Add(name, []float64{0, inner, 240, 420, 620}[i], 0)
		}
		net.Send(5*second, "S", "D")
		wantPath(t, run(t, net, "discovery=none").Packets[0], want)
		wantPath(t, run(t, net, "discovery=none link_margin=0").Packets[0], "S edge a D")
	}
}

// The anchor lies in the middle of a ring, out of everyone's range.
func TestAnUnreachableAnchorIsSkipped(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		f    g    h    i
		e              j
		S              k    x    y    D
		c    b    a    l`)
	net.Send(5*second, "S", "D")
	path := withPath(net, spatial.Point{X: 290, Y: 295})
	wantPath(t, net.Run(t, path, "turn_back=0").Packets[0], "S e f g h i j k l a b c S e f g h i j k x y D")
	if p := net.Run(t, path, "skip_anchors=false").Packets[0]; p.Fate != string(geo.Unreachable) {
		t.Error(p)
	}
}

// The right-hand rule leads up a long dead end.
func TestAWalkThatStraysFromItsPathTurnsBack(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		n4
		n3
		n2
		n1
		S                   D
		a                   e
		b    c    x    y    d`)
	net.Send(5*second, "S", "D")
	wantPath(t, net.Run(t, withPath(net), "turn_back=0").Packets[0], "S n1 n2 n3 n4 n3 n2 n1 S a b c x y d e D")
	wantPath(t, net.Run(t, withPath(net), "turn_back=1").Packets[0], "S n1 n2 n1 S a b c x y d e D")
}

// S has just moved past its neighbour a, which has not heard of that yet.
func TestANodeGoesByThePlaceThatItAnnounced(t *testing.T) {
	net := &protocoltest.Network{}
	net.Add("S", 0, 0)
	net.Add("a", 80, 200)
	net.Add("b", 310, 200)
	net.Add("D", 450, 0)
	net.Jump(5*second-1, "S", 60, 0)
	net.Send(5*second, "S", "D")
	for setting, mode := range map[string]string{"announced": "greedy", "current": "perimeter"} {
		if p := run(t, net, "discovery=none tlr=false own_place="+setting).Packets[0]; !p.Delivered() || !strings.HasPrefix(p.Modes, mode) {
			t.Errorf("%s: %v", setting, p)
		}
	}
}

func TestHellosGrowOnlyWithWhatIsInUse(t *testing.T) {
	net := protocoltest.Draw(40, 0, `a  b  c`)
	net.Duration = 4 * second
	size := func(settings string) int {
		hellos := run(t, net, settings).Transmissions("hello")
		return hellos[len(hellos)-1].Bytes
	}
	bare := size("tlr=false")
	for settings, perNeighbour := range map[string]int{
		"": 4, "discovery=friends": 4, "discovery=directional": 8, "anchor_test=hull": 8, "forwarding=angle": 8,
	} {
		if got := size(settings) - bare; got != 2*perNeighbour {
			t.Errorf("%q: two neighbours add %d bytes", settings, got)
		}
	}
}

func TestANodeThatOnlyBeaconsStaysSmall(t *testing.T) {
	if size := unsafe.Sizeof(terminode{}) - unsafe.Sizeof(geo.Table{}); size > 64 {
		t.Errorf("a node takes %d bytes besides its table", size)
	}
	net := protocoltest.Draw(40, 0, `S    a    b    c    D`)
	net.Flow(5*second, "S", "D", 20, second)
	result := run(t, net, "")
	if result.Protocol("b").(*terminode).roles != nil {
		t.Error("a relay holds more than its table")
	}
	for _, sent := range result.Control {
		if sent.Kind != "hello" && sent.Kind != "path_feedback" {
			t.Fatalf("GPF fares well, and yet auto sent %+v", sent)
		}
	}
}

func TestSettingsThatCannotWorkAreRefused(t *testing.T) {
	for want, change := range map[string]func(*settings){
		"discovery: map needs a map of towns":       func(s *settings) { s.Discovery = byMap },
		"discovery: local-map needs a map of towns": func(s *settings) { s.Discovery = byLocalMap },
		"reach of TLR, which is off":                func(s *settings) { s.TLR, s.LocalRadius = false, 3 },
		"raise local_radius":                        func(s *settings) { s.LocalNodes = 20 },
		"shorter than hello_interval":               func(s *settings) { s.HelloInterval = 3 * second },
	} {
		s := defaults()
		change(&s)
		if _, err := prepare(s, protocols.World{Range: 250}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryModeConforms(t *testing.T) {
	net := protocoltest.Busy()
	for i := range 3 {
		net.Towns = append(net.Towns, spatial.Town{Centre: spatial.Point{X: 300 + 700*float64(i), Y: 200}, Reach: 200})
	}
	net.Towns[0].Highways, net.Towns[1].Highways, net.Towns[2].Highways = []int{1}, []int{0, 2}, []int{1}
	for _, settings := range []string{
		"discovery=none tlr=false", "discovery=map", "discovery=local-map", "paths.bad_stretch=1 max_paths=2",
		"discovery=friends friends.interval=2s beans.enabled=true", "discovery=directional max_paths=3 beans.enabled=true",
		"discovery=friends friends.interval=2s friends.trail_anchors=false friends.bypass=false drop_loops=false perimeter=planar",
		"local_radius=5 local_nodes=30 nreq_interval=5s forwarding=angle anchor_test=hull",
	} {
		if net.Conform(t, Definition(), strings.Fields(settings)...).Fates["delivered"] == 0 {
			t.Errorf("%s delivered nothing", settings)
		}
	}
	net.Location = protocols.Location{Service: "vhr", Lifetime: 2 * second}
	net.Conform(t, Definition(), "vhr.update_interval=1s", "vhr.update_per_range=0s")
}
