package traffic

import (
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

func random(t *testing.T, seed uint64, movement mobility.Movement, pattern Pattern) []Flow {
	t.Helper()
	flows, err := Random(seed, movement, pattern)
	if err != nil || len(flows) != pattern.Flows {
		t.Fatalf("got %d flows, and %v", len(flows), err)
	}
	return flows
}

func TestRandomFlowsShareOutTheSourcesAndAvoidCommuters(t *testing.T) {
	movement := mobility.Movement{Nodes: 30, Commuter: func(node kernel.NodeID) bool { return node >= 10 }}
	pattern := Pattern{Flows: 2000, Bytes: 64, Interval: kernel.Second, Earliest: 10 * kernel.Second, Latest: 20 * kernel.Second, Stop: 99 * kernel.Second}
	flows := random(t, 1, movement, pattern)
	sent, pairs := map[kernel.NodeID]int{}, map[[2]kernel.NodeID]bool{}
	for i, flow := range flows {
		if flow.Src == flow.Dst || max(flow.Src, flow.Dst) >= 10 || sent[flow.Src] != i/10 || flow.Start < pattern.Earliest || flow.Start > pattern.Latest ||
			flow.Stop != pattern.Stop || flow.Bytes != 64 || flow.Interval != kernel.Second {
			t.Fatalf("flow %d is %+v", i, flow)
		}
		sent[flow.Src]++
		pairs[[2]kernel.NodeID{flow.Src, flow.Dst}] = true
	}
	if len(pairs) != 10*9 {
		t.Errorf("only %d of the 90 pairs occur", len(pairs))
	}
	pattern.Flows = 15
	if !slices.Equal(random(t, 1, movement, pattern), flows[:15]) || slices.Equal(random(t, 2, movement, pattern), flows[:15]) {
		t.Error("the first flows must depend on the seed, and not on how many follow")
	}
}

func TestRandomFlowsNeedTwoNodes(t *testing.T) {
	if _, err := Random(1, mobility.Movement{Nodes: 1}, Pattern{Flows: 1}); !problem.Is(err) {
		t.Errorf("got %v", err)
	}
	random(t, 1, mobility.Movement{Nodes: 1}, Pattern{})
}

func TestMostFlowsOfTheCountryAreNearAndSomeCrossIt(t *testing.T) {
	models := mobility.Models()
	country := models[slices.IndexFunc(models, func(m mobility.Definition) bool { return m.Name() == "country" })]
	movement, err := country.Build(country.NewSettings(), mobility.Setup{Nodes: 100_000, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	near, across := 0, 0
	for _, flow := range random(t, 1, movement, Pattern{Flows: 1000, Near: 4000, FarShare: 0.1}) {
		switch distance := firstPlace(movement.Track(flow.Src)).Dist(firstPlace(movement.Track(flow.Dst))); {
		case distance <= 4000:
			near++
		case distance > movement.Area.Size().X/2:
			across++
		}
	}
	if near < 870 || near > 930 || across < 25 {
		t.Errorf("of 1000 flows, %d are near and %d cross half the country", near, across)
	}
}

func TestFlowsGoFromOneGroupToAnother(t *testing.T) {
	movement := mobility.Movement{Nodes: 10}
	for _, pattern := range []Pattern{
		{From: &Nodes{1, 5}, To: &Nodes{0, 1}}, {To: &Nodes{3, 4}}, {From: &Nodes{2, 6}}, {From: &Nodes{2, 6}, To: &Nodes{2, 6}},
	} {
		pattern.Flows = 36
		sent := map[kernel.NodeID]int{}
		within := func(nodes *Nodes, node kernel.NodeID) bool {
			return nodes == nil || nodes.First <= node && node < nodes.End
		}
		for _, flow := range random(t, 1, movement, pattern) {
			if sent[flow.Src]++; flow.Src == flow.Dst || !within(pattern.From, flow.Src) || !within(pattern.To, flow.Dst) {
				t.Errorf("from %v to %v there is %+v", pattern.From, pattern.To, flow)
			}
		}
		for src, flows := range sent {
			if flows != 36/len(sent) || len(sent) != 4 && len(sent) != 9 {
				t.Errorf("node %d, one of %d sources, has %d flows", src, len(sent), flows)
			}
		}
	}
	sinks := map[kernel.NodeID]bool{}
	for _, flow := range random(t, 1, movement, Pattern{Flows: 5, From: &Nodes{5, 10}, To: &Nodes{0, 5}}) {
		sinks[flow.Dst] = true
	}
	if len(sinks) != 5 {
		t.Errorf("five flows go to %d of five sinks", len(sinks))
	}
	for _, pattern := range []Pattern{{From: &Nodes{1, 1}}, {To: &Nodes{1, 1}}, {From: &Nodes{1, 2}, To: &Nodes{1, 2}}} {
		pattern.Flows = 1
		if _, err := Random(1, movement, pattern); !problem.Is(err) {
			t.Errorf("from %v to %v gives %v", pattern.From, pattern.To, err)
		}
	}
}

type legs []mobility.Leg

func (l *legs) Next() (leg mobility.Leg, ok bool) {
	if ok = len(*l) > 0; ok {
		leg, *l = (*l)[0], (*l)[1:]
	}
	return leg, ok
}

func TestARandomFlowRunsOnlyWhileBothItsEndsArePresent(t *testing.T) {
	// Node n is there from 10n s for 25 s, so it meets two nodes on either side. The last node meets none.
	const second = kernel.Second
	enters := func(node kernel.NodeID) kernel.Time { return 10 * second * kernel.Time(node+node/999*100) }
	movement := mobility.Movement{Nodes: 1000, Track: func(node kernel.NodeID) mobility.Track {
		return &legs{{Off: true}, {Start: enters(node)}, {Start: enters(node) + 25*second, Off: true}}
	}}
	pattern := Pattern{Flows: 300, Interval: second, Earliest: 40 * second, Latest: 41 * second, Stop: kernel.Never, PresentUntil: 20_000 * second}
	phases := map[kernel.Time]bool{}
	for _, flow := range random(t, 1, movement, pattern) {
		from, until := max(enters(flow.Src), enters(flow.Dst), pattern.Earliest), min(enters(flow.Src), enters(flow.Dst))+25*second
		if flow.Src == flow.Dst || flow.Start < from || flow.Start >= from+second || flow.Stop != until || flow.Start >= flow.Stop {
			t.Fatalf("%+v should run from %v until %v", flow, from, until)
		}
		phases[flow.Start%second] = true
	}
	if len(phases) < 300 {
		t.Errorf("300 flows have %d phases", len(phases))
	}
	pattern.From = &Nodes{999, 1000}
	if _, err := Random(1, movement, pattern); !problem.Is(err) {
		t.Errorf("a source that meets no node gives %v", err)
	}
}
