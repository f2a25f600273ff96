package lpar

import (
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second = kernel.Second

// stages lists the kinds of the requests that S sent.
func stages(result *protocoltest.Result) string {
	var kinds []string
	for _, c := range result.Control {
		if c.From == "S" && c.At >= 10*second && strings.HasPrefix(c.Kind, "rreq") {
			kinds = append(kinds, c.Kind)
		}
	}
	return strings.Join(slices.Compact(kinds), " ")
}

// acquainted has every node learn its neighbours and D from a request of D's at 1 s. S seeks D at 11 s.
func acquainted() *protocoltest.Network {
	net := protocoltest.Draw(50, 100, `
		            n
		                D
		            b
		        a
		w---S
		        s`)
	net.Send(second, "D", "w")
	net.Send(11*second, "S", "D")
	return net
}

func TestAFirstDiscoveryFloodsTheNetwork(t *testing.T) {
	net := protocoltest.Draw(50, 100, "w---S---a---b---D")
	net.Flow(10*second, "S", "D", 5, kernel.Millisecond)
	result := net.Run(t, Definition())
	if len(result.Control) != 7 || result.Senders("rreq") != "S a b w" || result.Senders("rrep") != "D a b" || result.Fates["delivered"] != 5 {
		t.Errorf("fates %v after %v", result.Fates, result.Control)
	}
}

func TestTheAgeOfThePositionChoosesTheStage(t *testing.T) {
	for _, c := range []struct {
		settings       []string
		stage, senders string
	}{
		{nil, "rreq_unicast", "S a b"},
		{[]string{"fresh_position=9s"}, "rreq_zone", "S a b"},
		{[]string{"fresh_position=9s", "position_lifetime=9s"}, "rreq", "D S a b n s w"},
	} {
		result := acquainted().Run(t, Definition(), c.settings...)
		if got := stages(result); got != c.stage || result.Senders(c.stage) != c.senders || !result.Packets[1].Delivered() {
			t.Errorf("%v: stages %q, sent by %s; %v", c.settings, got, result.Senders(c.stage), result.Packets[1])
		}
	}
}

func TestEachStageFollowsTheFailureOfTheLast(t *testing.T) {
	net := acquainted()
	net.Jump(5*second, "D", -200, 100)
	result := net.Run(t, Definition())
	if got := stages(result); got != "rreq_unicast rreq_zone rreq" || result.Packets[1].Path != "S w D" {
		t.Errorf("stages %q; %v", got, result.Packets[1])
	}
}

func TestAUnicastRequestGoesAroundALostNeighbour(t *testing.T) {
	net := acquainted()
	net.SwitchOff(5*second, "b")
	net.Add("c", 590, 330)
	result := net.Run(t, Definition())
	if got := stages(result); got != "rreq_unicast" || result.Packets[1].Path != "S a c D" {
		t.Errorf("stages %q; %v", got, result.Packets[1])
	}
}

// fork loses the shorter of its two branches between the first and the second of three packets.
func fork() *protocoltest.Network {
	net := protocoltest.Draw(50, 150, `
		           a---b
		S---r---f          D
		          c--d--e`)
	net.Flow(second, "S", "D", 3, 9*second)
	return net
}

func TestTheSecondaryNextHopTakesOver(t *testing.T) {
	net := fork()
	net.SwitchOff(5*second, "a")
	result := net.Run(t, Definition())
	if p := result.Packets[1]; p.Path != "S r f c d e D" || !strings.HasPrefix(p.Modes, "primary primary secondary primary") {
		t.Error(p)
	}
	if last := result.Control[len(result.Control)-1]; last.At > 2*second {
		t.Errorf("no error or request was due: %v", last)
	}
}

func TestAnErrorStopsAtASecondaryNextHop(t *testing.T) {
	net := fork()
	net.SwitchOff(5*second, "b")
	result := net.Run(t, Definition())
	if p := result.Packets; p[1].Fate != "link_failed" || p[2].Path != "S r f c d e D" || result.Senders("rerr") != "a" || stages(result) != "" {
		t.Errorf("%v after %v", p, result.Control)
	}
}

func TestWithoutASecondaryTheErrorReachesTheSource(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---r---a---b---D")
	net.Add("late", 600, 900)
	net.Jump(5*second, "late", 600, 0)
	net.SwitchOff(5*second, "b")
	net.Flow(second, "S", "D", 3, 9*second)
	result := net.Run(t, Definition())
	if p := result.Packets; p[1].Fate != "link_failed" || p[2].Path != "S r a late D" || result.Senders("rerr") != "a r" {
		t.Errorf("%v after %v", p, result.Control)
	}
	if got := fork().Run(t, Definition(), "secondary=false").Senders("rrep"); got != "D a b f r" && got != "D c d e f r" {
		t.Errorf("one reply was due, but %s sent some", got)
	}
}

// The node "leaving" gives the shorter route, but will be out of range within 5 s.
func TestLPARSFloodsOnlyOverLinksThatLast(t *testing.T) {
	net := protocoltest.Draw(50, 100, `
		S---leaving
		  a---b`)
	net.Add("D", 400, 100)
	net.Move(second, "leaving", 200, 900, 40)
	net.Flow(second, "S", "D", 2, second)
	if result := net.Run(t, StableDefinition()); result.Senders("rreq") != "S a b" || result.Packets[1].Path != "S a b D" {
		t.Errorf("lpar-s: %v after %v", result.Packets[1], result.Control)
	}
	if got := net.Run(t, Definition()).Senders("rreq"); got != "S a b leaving" {
		t.Errorf("lpar: %s rebroadcast", got)
	}
}

func TestNoPacketCirclesAmongMovingNodes(t *testing.T) {
	net := protocoltest.Random(5, 40, 1200, 500)
	net.Wander(20, 60*second)
	names := net.Names()
	for flow := range 12 {
		net.Flow(second, names[flow], names[39-flow%3], 100, second/2)
	}
	result := net.Run(t, Definition())
	for _, p := range result.Packets {
		nodes := strings.Fields(p.Path)
		if slices.Sort(nodes); len(slices.Compact(nodes)) != p.Hops+1 {
			t.Error(p)
		}
	}
	if result.Fates["delivered"] < len(result.Packets)/2 || result.Senders("rerr") == "" {
		t.Errorf("little was shown: %v", result.Fates)
	}
}

func TestFloodsAndUnicastRequestsHaveSeparateStableTimes(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---leaving")
	net.Add("D", 2000, 0)
	net.Move(second, "leaving", 200, 900, 40)
	net.Send(second, "S", "D")
	for setting, want := range map[string]string{"stable_time=0s": "S", "flood_stable_time=1s": "S leaving"} {
		if got := net.Run(t, StableDefinition(), setting).Senders("rreq"); got != want {
			t.Errorf("%s: %q rebroadcast, want %q", setting, got, want)
		}
	}
}
