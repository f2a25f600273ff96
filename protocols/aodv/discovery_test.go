package aodv

import (
	"math"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second, milli = kernel.Second, kernel.Millisecond

// draw puts nodes that are four columns or one row apart 200 m apart.
func draw(picture string) *protocoltest.Network { return protocoltest.Draw(50, 200, picture) }

// expect checks each packet's path, or its fate if it was not delivered.
func expect(t *testing.T, result *protocoltest.Result, want ...string) {
	t.Helper()
	if got := outcomes(result); !slices.Equal(got, want) {
		t.Errorf("the packets went %q, want %q", got, want)
	}
}

func outcomes(result *protocoltest.Result) (all []string) {
	for _, p := range result.Packets {
		if p.Delivered() {
			all = append(all, p.Path)
		} else {
			all = append(all, p.Fate)
		}
	}
	return all
}

func expectSenders(t *testing.T, result *protocoltest.Result, kind, want string) {
	t.Helper()
	if got := result.Senders(kind); got != want {
		t.Errorf("%s came from %q, want %q", kind, got, want)
	}
}

func sentBy(result *protocoltest.Result, kind, node string) []protocoltest.Transmission {
	return slices.DeleteFunc(result.Transmissions(kind), func(t protocoltest.Transmission) bool { return t.From != node })
}

func TestOneDiscoveryServesEveryWaitingPacket(t *testing.T) {
	net := draw("S---a---b---D")
	net.Flow(second, "S", "D", 20, milli/10)
	result := net.Run(t, Definition())
	expect(t, result, slices.Repeat([]string{"S a b D"}, 20)...)
	if requests, replies := result.Transmissions("rreq"), result.Transmissions("rrep"); len(requests) != 3 || len(replies) != 3 {
		t.Errorf("want a request and a reply a hop, got %v", result.Control)
	}
}

func TestRequestsWithOneIDFromTwoOriginatorsAreBothRelayed(t *testing.T) {
	net := draw(`
		    T
		S---a---D
		    E`)
	net.Send(second, "S", "D")
	net.Send(second+1, "T", "E")
	result := net.Run(t, Definition())
	expect(t, result, "S a D", "T a E")
	if len(sentBy(result, "rreq", "a")) != 2 || max(result.Packets[0].Delay, result.Packets[1].Delay) > 50*milli {
		t.Errorf("a request had to be repeated: %v", result.Control)
	}
}

func TestTheRingExpands(t *testing.T) {
	s := defaults()
	s.NetDiameter = 30
	for _, c := range []struct {
		start, lastHops int
		want            []int
	}{{0, 0, []int{30, 30}}, {1, 0, []int{1, 3, 5, 7, 30}}, {0, 2, []int{4, 6, 8, 30}}, {0, 7, []int{30}}} {
		s.TTLStart = c.start
		for attempt, want := range c.want {
			if got, _ := s.ring(c.lastHops, attempt); got != want {
				t.Errorf("%+v: attempt %d reaches %d hops", c, attempt, got)
			}
		}
	}

	net := draw("z---y---x---w---S---a---b---D")
	net.Send(second, "S", "D")
	result := net.Run(t, Definition(), "ttl_start=1")
	expect(t, result, "S a b D")
	expectSenders(t, result, "rreq", "S a b w x")
}

func TestAHopelessDiscoveryBacksOffAndGivesUp(t *testing.T) {
	net := draw("S---a           D")
	net.Flow(0, "S", "D", 20, second)
	net.Duration = 27 * second
	result := net.Run(t, Definition())
	var times []kernel.Time
	for _, request := range sentBy(result, "rreq", "S") {
		times = append(times, request.At/(100*milli))
	}
	if !slices.Equal(times, []kernel.Time{0, 18, 54, 108}) || result.Fates["no_route"] < 18 {
		t.Errorf("requests at %d tenths of a second; fates %v", times, result.Fates)
	}
}

func TestARelayAnswersFromItsTable(t *testing.T) {
	net := draw(`
		S---a---b---D
		    T`)
	net.Send(second, "S", "D")
	net.Send(2*second, "T", "D")
	net.Send(3*second, "D", "T")
	for _, c := range []struct {
		setting                 string
		repliesOfD, requestsOfD int
	}{{"destination_only=false", 1, 1}, {"gratuitous_reply=true", 1, 0}, {"destination_only=true", 2, 0}} {
		result := net.Run(t, Definition(), c.setting)
		expect(t, result, "S a b D", "T a b D", "D b a T")
		if len(sentBy(result, "rrep", "D")) != c.repliesOfD || len(sentBy(result, "rreq", "D")) != c.requestsOfD {
			t.Errorf("%+v: %v", c, result.Control)
		}
	}
}

func TestARouteLivesOnlyWhileItIsUsed(t *testing.T) {
	for interval, discoveries := range map[kernel.Time]int{9 * second: 1, 11 * second: 3} {
		net := draw("S---a---D")
		net.Flow(second, "S", "D", 3, interval)
		result := net.Run(t, Definition())
		if got := len(sentBy(result, "rreq", "S")); got != discoveries || result.Fates["delivered"] != 3 {
			t.Errorf("a packet every %v: %d discoveries, fates %v", interval, got, result.Fates)
		}
	}
}

// D comes next to S and relays a request for others, which tells S nothing of D's sequence number.
func TestANodeThatBecomesANeighbourIsReachedDirectly(t *testing.T) {
	net := draw("x---S---a---D---y")
	net.Send(second, "S", "D")
	net.Jump(2*second, "D", 200, 200)
	net.Jump(2*second, "y", 200, 400)
	net.Send(3*second, "y", "x")
	net.Send(4*second, "S", "D")
	expect(t, net.Run(t, Definition()), "S a D", "y D S x", "S D")
}

func TestRoutesAreFoundWhileSequenceNumbersWrap(t *testing.T) {
	nearTheEnd := protocols.Define("aodv", "", defaults(), func(s settings, world protocols.World) (protocols.Factory, error) {
		factory, err := prepare(s, world)
		return func(node protocols.Node) protocols.Protocol {
			a := factory(node).(*router)
			a.seq, a.requests = math.MaxUint32-2, math.MaxUint32-2
			return a
		}, err
	})
	net := draw("S---a---D")
	net.Flow(second, "S", "D", 6, 11*second)
	result := net.Run(t, nearTheEnd)
	expect(t, result, slices.Repeat([]string{"S a D"}, 6)...)
	if seq := result.Protocol("D").(*router).seq; seq > 20 || len(sentBy(result, "rreq", "S")) != 6 {
		t.Errorf("D's number is %d after %v", seq, result.Control)
	}
}

func TestOldNewsNeverLowersASequenceNumber(t *testing.T) {
	const dst, next, other = 5, 1, 2
	a, node := alone(t)
	a.learn(dst, next, 10, 3, second)
	a.Receive(protocols.Control("rrep", &reply{dst: dst, seq: 9, lifetime: second}, replyBytes), other)
	if r := a.active(dst); r.Seq != 10 || r.Next != next {
		t.Errorf("an old reply left %+v", r)
	}
	a.Receive(protocols.Control("rerr", &routeError{[]unreachable{{dst, 4}}}, 12), next)
	if r := a.routes.Get(dst); r.Up || r.Seq != 11 {
		t.Errorf("an error with an old number left %+v", r)
	}
	a.Receive(protocols.Control("rreq", &request{origin: other, dst: dst, id: 1, originSeq: 1, dstSeq: 4, ttl: 9}, requestBytes), other)
	if relayed := node.last.Header.(*request).dstSeq; relayed != ondemand.Seq(11) {
		t.Errorf("the request went on asking for number %d", relayed)
	}
}

func TestOnlyTheRingRebroadcastsASelectiveRequest(t *testing.T) {
	// n is 100 m from S, inside the first ring of 150 to 300 m. b is on the second, of 450 to 600 m.
	net := protocoltest.Draw(10, 0, "n---------S----------------------a-----------------------b---------D")
	net.Send(second, "S", "D")
	expectSenders(t, net.Run(t, Definition()), "rreq", "S a b n")
	result := net.Run(t, Definition(), "flooding=psf", "routing.as_published=true")
	expect(t, result, "S a b D")
	expectSenders(t, result, "rreq", "S a b")
}

func TestAPlainSearchFollowsSelectiveRequestsThatFail(t *testing.T) {
	net := draw("S---a---b---D") // b is 400 m from S, and between the fixed rings
	net.Send(10*second, "S", "D")
	net.Duration = 20 * second
	for _, ring := range []string{"fixed", "source", "density", "directional"} {
		result := net.Run(t, Definition(), "flooding=psf", "psf.step=300m", "psf.width=150m", "psf.ring="+ring)
		expect(t, result, "S a b D")
		if beacons := len(result.Transmissions("beacon")) > 0; beacons == (ring == "fixed") {
			t.Errorf("the %s ring sends beacons: %v", ring, beacons)
		}
		if requests := sentBy(result, "rreq", "S"); ring == "fixed" && len(requests) != 2 {
			t.Errorf("want one selective request and one plain, got %v", requests)
		}
	}
}
