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
