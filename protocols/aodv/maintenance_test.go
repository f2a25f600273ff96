package aodv

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
)

// detour sends three packets from S to D. Before the second, x comes to stand in for another node.
func detour(replaced string) *protocoltest.Network {
	net := draw("S---a---b---c---d---e---D           x")
	net.Flow(second, "S", "D", 3, 5*second)
	place := net.Position(0, replaced)
	net.Jump(2*second, "x", place.X, place.Y)
	net.SwitchOff(2*second, replaced)
	return net
}

func TestABreakNearTheDestinationIsRepairedLocally(t *testing.T) {
	result := detour("e").Run(t, Definition())
	expect(t, result, "S a b c d e D", "S a b c d x D", "S a b c d x D")
	if len(sentBy(result, "rreq", "S")) != 1 || len(result.Transmissions("rerr")) != 0 {
		t.Errorf("the source was troubled: %v", result.Control)
	}
	expect(t, detour("e").Run(t, Definition(), "local_repair=false"), "S a b c d e D", "link_failed", "S a b c d x D")
}

func TestABreakNearTheSourceIsReportedToIt(t *testing.T) {
	result := detour("c").Run(t, Definition())
	expect(t, result, "S a b c d e D", "link_failed", "S a b x d e D")
	expectSenders(t, result, "rerr", "a b")
}

func TestAFailedRepairIsReported(t *testing.T) {
	net := draw("S---a---b---D")
	net.Flow(second, "S", "D", 2, 2*second)
	net.SwitchOff(2*second, "D")
	result := net.Run(t, Definition())
	expect(t, result, "S a b D", "no_route")
	expectSenders(t, result, "rerr", "a b")
}

func TestARelaysOwnPacketOutlastsItsFailedRepair(t *testing.T) {
	net := draw("S---a---b---D")
	net.Flow(second, "S", "D", 2, 2*second)
	net.Send(3*second+50*milli, "b", "D")
	net.SwitchOff(2*second, "D")
	net.SwitchOn(4*second, "D")
	expect(t, net.Run(t, Definition()), "S a b D", "S a b D", "b D")
}

func TestOneBreakMakesOneErrorForEachRelayUpstream(t *testing.T) {
	net := draw(`
		o---p---q
		S---a---b---c---d---D
		u---v---w`)
	net.Send(second, "S", "D")
	net.SwitchOff(2*second, "c")
	net.Send(3*second, "S", "D")
	result := net.Run(t, Definition(), "local_repair=false")
	if errors, relays := result.Transmissions("rerr"), result.Packets[1].Hops; len(errors) != relays || relays < 2 {
		t.Errorf("%v made %v", result.Packets[1], errors)
	}
}

func TestErrorsAreRateLimited(t *testing.T) {
	a, node := alone(t)
	for dst := range protocols.NodeID(100) {
		a.reportNoRoute(dst)
	}
	node.now += second
	a.reportNoRoute(1)
	if node.sent != 11 {
		t.Errorf("%d errors were sent, want 10 and then 1", node.sent)
	}
}

func TestHellosNoticeABreakWithoutTheMAC(t *testing.T) {
	net := draw("S---a---D           x")
	net.Flow(second, "S", "D", 4, 2*second)
	net.Jump(2*second, "x", 200, 0)
	net.SwitchOff(2*second, "a")
	got := outcomes(net.Run(t, Definition(), "hello_interval=1s", "link_layer_detection=false"))
	if !slices.Equal(got[:2], []string{"S a D", "link_failed"}) || got[3] != "S x D" {
		t.Errorf("the packets went %q", got)
	}
}

func TestSettingsThatCannotWorkAreRefused(t *testing.T) {
	deaf, hasty := defaults(), defaults()
	deaf.LinkLayerDetection, hasty.HelloInterval = false, milli
	for _, s := range []settings{deaf, hasty} {
		if _, err := prepare(s, protocols.World{Range: 250}); err == nil {
			t.Errorf("accepted %+v", s)
		}
	}
}

// The link from 12 to 13 breaks with one hop to go. The only way round takes four hops, which is more than 1 + 2.
func TestALocalRepairReachesHalfWayBackToTheSource(t *testing.T) {
	net := new(protocoltest.Network)
	for i := range 14 {
		net.Add(strconv.Itoa(i), float64(200*i), 0)
	}
	for i := range 7 {
		net.Add("x"+strconv.Itoa(i), 2400, float64(200*(i+1)))
	}
	net.Flow(second, "0", "13", 2, 2*second)
	net.Jump(2*second, "13", 2600, 600)
	result := net.Run(t, Definition())
	if p := result.Packets[1]; !strings.HasSuffix(p.Path, "12 x0 x1 x2 13") {
		t.Error(p)
	}
	// The TTL is max(1, 12 / 2) + 2, so the nodes up to seven hops from 12 rebroadcast.
	if far, tooFar := sentBy(result, "rreq", "5"), sentBy(result, "rreq", "4"); len(far) != 2 || len(tooFar) != 1 {
		t.Errorf("node 5 sent %v, and node 4 %v", far, tooFar)
	}
}

// Each time S falls silent, its route at a breaks and gets a higher number, of which S knows nothing.
func TestBreaksBetweenHellosDoNotMakeANeighboursRequestsStale(t *testing.T) {
	net := draw("S---a---b---D")
	for round := range kernel.Time(4) {
		net.SwitchOff((3+8*round)*second, "S")
		net.SwitchOn((8+8*round)*second, "S")
	}
	net.Send(35*second, "S", "D")
	result := net.Run(t, Definition(), "hello_interval=1s")
	expect(t, result, "S a b D")
	own, known := result.Protocol("S").(*router).seq, result.Protocol("a").(*router).routes.Get(net.ID("S")).Seq
	if requests := sentBy(result, "rreq", "S"); len(requests) != 1 || known != own {
		t.Errorf("S sent %v; its number is %d, and %d at a", requests, own, known)
	}
}

func TestARequestWithAStaleNumberIsStillForwarded(t *testing.T) {
	const origin, neighbour = 5, 1
	a, node := alone(t)
	r, _ := a.learn(origin, neighbour, 10, 3, second)
	r.Break(0)
	a.Receive(protocols.Control("rreq", &request{origin: origin, dst: 7, id: 1, originSeq: 9, ttl: 9}, requestBytes), neighbour)
	if node.last.Label != "rreq" || a.active(origin) != nil {
		t.Errorf("sent %+v, and the way back is %+v", node.last, a.active(origin))
	}
}
