package dsr

import (
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second, milli = kernel.Second, kernel.Millisecond

// run checks each packet's path, or its fate if it was not delivered.
func run(t *testing.T, net *protocoltest.Network, want []string, settings ...string) *protocoltest.Result {
	t.Helper()
	result := net.Run(t, Definition(), settings...)
	if !slices.EqualFunc(result.Packets, want, func(p protocoltest.Packet, want string) bool {
		return p.Fate == want || p.Delivered() && p.Path == want
	}) {
		t.Errorf("%v: got %v, want %q", settings, result.Packets, want)
	}
	return result
}

// since names the senders of a kind of control packet from a time on, in order.
func since(result *protocoltest.Result, at kernel.Time, kind string) (senders string) {
	for _, t := range result.Transmissions(kind) {
		if t.At >= at {
			senders += t.From
		}
	}
	return senders
}

func TestConforms(t *testing.T) {
	protocoltest.Conform(t, Definition())
	protocoltest.Conform(t, Definition(), "overhear=false", "ring_zero=false", "primary_cache=1", "secondary_cache=1")
}

func TestOneDiscoveryAsksTheNeighboursAndThenEveryone(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S---a---b---D")
	net.Flow(second, "S", "D", 20, milli/10)
	result := run(t, net, slices.Repeat([]string{"S a b D"}, 20))
	if since(result, 0, "rreq") != "SSab" || since(result, 0, "rrep") != "Dba" {
		t.Errorf("sent %v", result.Control)
	}
	if requests := result.Transmissions("rreq"); requests[3].Bytes != requests[1].Bytes+8 {
		t.Errorf("a request should grow by an address a hop: %v", requests)
	}
}

func TestTheTargetsRepliesAreJittered(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S---D")
	net.Send(second, "S", "D")
	waits := map[kernel.Time]bool{}
	for net.Seed = 1; net.Seed <= 8; net.Seed++ {
		result := run(t, net, []string{"S D"})
		wait := result.Transmissions("rrep")[0].At - result.Transmissions("rreq")[0].At
		if waits[wait] = true; wait > ondemand.MaxJitter+milli {
			t.Errorf("seed %d: the reply took %v", net.Seed, wait)
		}
	}
	if len(waits) < 8 {
		t.Errorf("the replies took %v", waits)
	}
}

func TestRequestsWithOneIDFromTwoInitiatorsAreBothRelayed(t *testing.T) {
	net := protocoltest.Draw(50, 200, `
		    T
		S---a---D
		    E`)
	net.Send(second, "S", "D")
	net.Send(second+1, "T", "E")
	for _, p := range run(t, net, []string{"S a D", "T a E"}, "cache_replies=false").Packets {
		if p.Delay > 100*milli {
			t.Errorf("a request had to be repeated: %v", p)
		}
	}
}

func TestRequestsBackOffUntilThePacketTimesOut(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S           D")
	net.Send(0, "S", "D")
	net.Duration = 60 * second
	var times []kernel.Time
	for _, request := range run(t, net, []string{"buffer_timeout"}, "ring_zero=false").Control {
		times = append(times, request.At/second)
	}
	if !slices.Equal(times, []kernel.Time{0, 2, 10, 20}) {
		t.Errorf("requests at %d s", times)
	}
}

func TestCachesSpareDiscoveries(t *testing.T) {
	net := protocoltest.Draw(50, 200, `
		S---a---b---D
		    T`)
	net.Send(second, "S", "D")
	net.Send(2*second, "T", "D")
	for _, c := range []struct {
		settings          []string
		requests, replies string
	}{
		{nil, "", ""},
		{[]string{"overhear=false"}, "T", "a"},
		{[]string{"overhear=false", "cache_replies=false"}, "TTaSb", "Dba"},
	} {
		result := run(t, net, []string{"S a b D", "T a b D"}, c.settings...)
		if len(since(result, 2*second, "rreq")) != len(c.requests) || since(result, 2*second, "rrep") != c.replies {
			t.Errorf("%+v: sent %v", c, result.Control)
		}
	}
}

func TestOnlyAPacketsFirstOverheardHopTeaches(t *testing.T) {
	net := protocoltest.Draw(50, 100, `
		      T
		S---a---b---D`)
	net.SwitchOff(0, "T") // so that T takes no part in the discovery
	net.SwitchOn(2*second, "T")
	net.Flow(second, "S", "D", 2, 2*second)
	net.Send(4*second, "T", "D")
	run(t, net, []string{"S a b D", "S a b D", "T a b D"})
	run(t, net, []string{"S a b D", "S a b D", "T b D"}, "overhear_once=false")
}

// fork has a reach D by b, and know a longer way round from what it has overheard.
func fork(packets int) *protocoltest.Network {
	net := protocoltest.Draw(50, 200, `
		    x---y---z
		S---a---b---D`)
	net.Send(second, "S", "D")
	net.SwitchOff(2*second, "b")
	net.Flow(3*second, "S", "D", packets, 1)
	return net
}

func TestARelaySalvagesAPacket(t *testing.T) {
	result := run(t, fork(1), []string{"S a b D", "S a x y z D"})
	if modes := result.Packets[1].Modes; modes != "source_route salvaged salvaged salvaged salvaged" {
		t.Errorf("the packet went by %s", modes)
	}
	run(t, fork(1), []string{"S a b D", "link_failed"}, "max_salvages=0")
}

func TestAQueueOfPacketsForABrokenLinkMakesFewErrors(t *testing.T) {
	net := fork(20)
	net.DCF = true
	result := net.Run(t, Definition())
	if errors := result.Transmissions("rerr"); len(errors) < 1 || len(errors) > 5 || result.Fates["delivered"] != 21 {
		t.Errorf("fates %v, errors %v", result.Fates, errors)
	}
}

func TestAnErrorPurgesTheCachesOnItsWayAndALostOneMakesNoOther(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S---a---b---c---d---D")
	net.Flow(second, "S", "D", 2, 2*second)
	net.SwitchOff(2*second, "D")
	net.SwitchOff(3*second+1, "S")
	result := net.Run(t, Definition())
	if got := since(result, 0, "rerr"); got != "dcba" {
		t.Errorf("errors came from %s", got)
	}
	for _, name := range []string{"a", "b", "c", "d"} {
		if path := result.Protocol(name).(overhearer).cache.use(net.ID("D"), false); path != nil {
			t.Errorf("%s still holds %v", name, path)
		}
	}
}

func TestARouteIsShortenedWhenALaterNodeBecomesANeighbour(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S---a---b---D")
	net.Flow(second, "S", "D", 3, 2*second)
	net.Jump(2*second, "D", 200, 200)
	net.Jump(2*second, "b", 300, 100)
	run(t, net, []string{"S a b D", "S a b D", "S a D"})
	run(t, net, []string{"S a b D", "S a b D", "S a b D"}, "shorten_routes=false")
}

func TestOverheardPathsCannotPushOutOneInUse(t *testing.T) {
	c := cache{primary: paths{limit: 2}, secondary: paths{limit: 2}}
	c.secondary.add(ondemand.Path{1, 2, 3})
	c.use(2, true)
	for _, path := range []ondemand.Path{{4, 5}, {6, 7}, {6, 7, 8}, {6}, {9, 4, 3, 2}} {
		c.secondary.add(path)
	}
	if !slices.Equal(c.use(3, false), ondemand.Path{1, 2, 3}) || c.use(5, false) != nil || len(c.secondary.list) != 2 {
		t.Errorf("the cache holds %v", c)
	}
	c.cut(0, ondemand.BrokenLink{From: 0, To: 1})
	c.cut(0, ondemand.BrokenLink{From: 3, To: 2})
	if !slices.Equal(c.use(3, false), ondemand.Path{9, 4, 3}) || c.use(2, false) != nil {
		t.Errorf("after two breaks the cache holds %v", c)
	}
}

func TestAsPublishedARelayWithoutACachedRouteDoesNotAsk(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---a---b---D")
	net.Flow(second, "S", "D", 2, 2*second)
	net.SwitchOff(2*second, "b")
	for setting, asks := range map[string]bool{"salvage_request=true": true, "routing.as_published=true": false} {
		result := net.Run(t, Definition(), setting)
		asked := slices.ContainsFunc(result.Transmissions("rreq"), func(r protocoltest.Transmission) bool { return r.At > 2*second })
		if p := result.Packets[1]; asked != asks || p.Fate != "no_route" {
			t.Errorf("%s: %v after %v", setting, p, result.Control)
		}
	}
}
