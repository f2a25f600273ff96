package traffic

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// Pattern describes constant-bit-rate flows between nodes chosen at random.
type Pattern struct {
	Flows    int
	Bytes    int
	Interval kernel.Time
	// Each flow starts at a random time between Earliest and Latest, and ends at Stop.
	Earliest, Latest, Stop kernel.Time
	Jitter                 bool
	// Near, if above 0, keeps a destination within this many metres of its source
	// at the start. A share FarShare of the flows go anywhere, as do those with no node so near.
	Near, FarShare float64
}

// Random makes the flows of a pattern. They join nodes that are not commuters, and no node
// is the source of a second flow until each is the source of one. Asking for more flows
// leaves the earlier ones as they were.
func Random(seed uint64, movement mobility.Movement, pattern Pattern) ([]Flow, error) {
	if pattern.Flows == 0 {
		return nil, nil
	}
	ends := ordinaryNodes(movement)
	if len(ends) < 2 {
		return nil, &problem.Error{
			Key:    "traffic.flows",
			What:   fmt.Sprintf("a flow needs two nodes that are not commuters, and the scenario has %d", len(ends)),
			Remedy: "add nodes, or set traffic.flows to 0",
		}
	}
	var nearby *neighbourhoods
	if pattern.Near > 0 {
		nearby = newNeighbourhoods(movement, ends, pattern.Near)
	}
	rand := kernel.NewRand(seed, 0, "flows")
	flows := make([]Flow, pattern.Flows)
	for i := range flows {
		// One step of a shuffle, so that ends[:turn] have had their turn as a source.
		turn := i % len(ends)
		pick := turn + rand.IntN(len(ends)-turn)
		ends[turn], ends[pick] = ends[pick], ends[turn]
		src, dst := ends[turn], ends[(turn+1+rand.IntN(len(ends)-1))%len(ends)]
		if nearby != nil && rand.Float64() >= pattern.FarShare {
			if near, found := nearby.choose(src, &rand); found {
				dst = near
			}
		}
		flows[i] = Flow{
			Src: src, Dst: dst, Start: rand.Between(pattern.Earliest, pattern.Latest), Stop: pattern.Stop,
			Interval: pattern.Interval, Bytes: pattern.Bytes, Jitter: pattern.Jitter,
		}
	}
	return flows, nil
}

func ordinaryNodes(movement mobility.Movement) []kernel.NodeID {
	var nodes []kernel.NodeID
	for node := range kernel.NodeID(movement.Nodes) {
		if movement.Commuter == nil || !movement.Commuter(node) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}
