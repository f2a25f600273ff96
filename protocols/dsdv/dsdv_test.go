package dsdv

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/looptest"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second = kernel.Second

func TestConforms(t *testing.T) {
	protocoltest.Conform(t, Definition())
	protocoltest.Conform(t, Definition(), "update_interval=2s", "settling_time=100ms", "link_layer_detection=true")
}

func TestTablesNeverHoldALoop(t *testing.T) {
	subject := looptest.Subject[settings]{
		Defaults: defaults(), Prepare: prepare,
		NextHop: func(p protocols.Protocol, dst protocols.NodeID, _ kernel.Time) (protocols.NodeID, bool) {
			r := p.(*router).routes.Get(dst)
			if r == nil || r.metric == infinite {
				return 0, false
			}
			return r.next, true
		},
	}
	variants := [][]string{
		nil,
		{"link_layer_detection=true", "trigger=metric"},
		{"update_interval=3s", "missed_updates=1", "settling_time=0s", "trigger=sequence"},
	}
	for seed := range 12 {
		subject.Check(t, uint64(seed), variants[seed%len(variants)]...)
	}
}

func TestEveryPairOfAStaticNetworkIsServed(t *testing.T) {
	net := protocoltest.Draw(50, 200, `
		a---b---c---d
		e       f   g
		h---i---j---k`)
	for _, src := range net.Names() {
		for _, dst := range net.Names() {
			if src != dst {
				net.Send(200*second, src, dst)
			}
		}
	}
	optimal, result := 0, net.Run(t, Definition())
	for _, p := range result.Packets {
		if !p.Delivered() {
			t.Error(p)
		} else if p.Hops == p.ShortestHops {
			optimal++
		}
	}
	// A fresh number that came the long way round is used until the short way brings it too.
	if optimal < len(result.Packets)*3/4 {
		t.Errorf("%d of %d packets took a shortest path", optimal, len(result.Packets))
	}
}

func TestTheNewestPacketsWaitForARoute(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S---a---D")
	net.Flow(0, "S", "D", 8, kernel.Millisecond)
	net.Duration = 20 * second
	result := net.Run(t, Definition())
	if result.Fates["buffer_full"] != 3 || result.Fates["delivered"] != 5 || !result.Packets[7].Delivered() {
		t.Error(result.Packets)
	}
}

func TestALostLinkIsNoticedByMissedUpdatesOrByTheMAC(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S---a---D")
	net.SwitchOff(60*second, "D")
	net.Flow(61*second, "S", "D", 60, second)
	// The last update came at most 15 s before D fell silent, and the link lapses 45 s after it.
	if lost := net.Run(t, Definition()).Fates["link_failed"]; lost < 29 || lost > 45 {
		t.Errorf("%d packets were sent over the lost link", lost)
	}
	result := net.Run(t, Definition(), "link_layer_detection=true")
	r := result.Protocol("S").(*router).routes.Get(net.ID("D"))
	if result.Fates["link_failed"] != 0 || r.metric != infinite || r.seq%2 != 1 {
		t.Errorf("fates %v; S holds %+v", result.Fates, r)
	}
}

func TestANodeThatBecomesANeighbourIsReachedDirectly(t *testing.T) {
	net := protocoltest.Draw(50, 0, "S---a---D")
	net.Flow(50*second, "S", "D", 2, 26*second)
	net.Jump(60*second, "D", 100, 100)
	if got := net.Run(t, Definition()).Packets; got[0].Path != "S a D" || got[1].Path != "S D" {
		t.Error(got)
	}
}

func TestRoutesFollowMovesWhileSequenceNumbersWrap(t *testing.T) {
	nearTheEnd := protocols.Define("dsdv", "", defaults(), func(s settings, world protocols.World) (protocols.Factory, error) {
		factory, err := prepare(s, world)
		return func(node protocols.Node) protocols.Protocol {
			d := factory(node).(*router)
			d.seq = math.MaxUint32 - 7
			return d
		}, err
	})
	net := protocoltest.Draw(50, 0, "a---S---b---D")
	net.Jump(40*second, "D", -200, 0)
	net.Send(100*second, "S", "D")
	result := net.Run(t, nearTheEnd)
	if p, seq := result.Packets[0], result.Protocol("D").(*router).seq; p.Path != "S a D" || seq > 100 || seq%2 != 0 {
		t.Errorf("%v, with D at number %d", p, seq)
	}
}

func TestTriggeredUpdatesKeepTheirSpacingWhileManyLinksBreak(t *testing.T) {
	net := protocoltest.Random(1, 20, 900, 300)
	net.Duration = 60 * second
	net.Wander(40, net.Duration)
	result := net.Run(t, Definition(), "update_interval=4s", "missed_updates=1", "trigger=sequence", "settling_time=0s")
	last := map[string]kernel.Time{}
	for _, update := range result.Transmissions("incremental") {
		if before, ok := last[update.From]; ok && update.At-before < second-2*ondemand.MaxJitter {
			t.Fatalf("%v follows an update at %v", update, before)
		}
		last[update.From] = update.At
	}
	if len(result.Transmissions("incremental")) == 0 {
		t.Error("nothing was triggered")
	}
}

func TestALargeDumpIsSplit(t *testing.T) {
	net := new(protocoltest.Network)
	for i := range maxAdverts + 10 {
		net.Add(strconv.Itoa(i), float64(i), 0)
	}
	net.Duration = 4 * second
	result := net.Run(t, Definition(), "settling_time=1ms", "update_interval=2s", "trigger_spacing=1h")
	full := func(t protocoltest.Transmission) bool { return t.Bytes > maxAdverts*advertBytes }
	if !slices.ContainsFunc(result.Control, full) || result.Protocol("0").(*router).routes.Len() != maxAdverts+9 {
		t.Error("no dump filled a packet, or a table is incomplete")
	}
}

// clock is a node that only tells the time.
type clock struct {
	protocols.Node
	now kernel.Time
}

func (c *clock) Now() kernel.Time                   { return c.now }
func (c *clock) After(kernel.Time, protocols.Timer) {}

func TestFresherBeatsShorterAndOldNewsIsIgnored(t *testing.T) {
	s := defaults()
	d := &router{node: new(clock), settings: &s}
	for from, step := range []struct {
		heard advert
		next  protocols.NodeID
	}{
		{advert{9, 4, 3}, 0}, {advert{9, 4, 3}, 0}, {advert{9, 4, 2}, 2}, {advert{9, 2, 0}, 2},
		{advert{9, 3, infinite}, 2}, {advert{9, 6, 7}, 5}, {advert{9, 7, infinite}, 6}, {advert{9, 6, 1}, 6},
	} {
		d.consider(step.heard, protocols.NodeID(from))
		if r := d.routes.Get(9); r.next != step.next {
			t.Fatalf("after %+v from %d: %+v", step.heard, from, r)
		}
	}
}

func TestTheSettlingTimeIsAWeightedMean(t *testing.T) {
	s, node := defaults(), new(clock)
	d := &router{node: node, settings: &s}
	d.consider(advert{9, 2, 5}, 1)
	node.now = 2 * second // the best route comes 2 s after the first
	d.consider(advert{9, 2, 3}, 2)
	node.now = 20 * second
	d.consider(advert{9, 4, 5}, 1)
	if r := d.routes.Get(9); r.settling != (7*6+2)*second/8 || r.settles != 31*second {
		t.Errorf("%+v", r)
	}
}

func TestAsPublishedANodeIgnoresBeingDeclaredUnreachable(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---D")
	net.SwitchOff(3*second, "D")
	net.Send(4*second, "S", "D")
	net.SwitchOn(4*second+50*kernel.Microsecond, "D")
	net.Duration = 30 * second
	delay := func(setting string) kernel.Time {
		p := net.Run(t, Definition(), "link_layer_detection=true", setting).Packets[0]
		if !p.Delivered() {
			t.Errorf("%s: the packet was not kept: %v", setting, p)
		}
		return p.Delay
	}
	if ours, published := delay("answer_unreachable=true"), delay("routing.as_published=true"); ours > 2*second || published < 5*second {
		t.Errorf("the packet waited %v, and as published %v", ours, published)
	}
}
