package traffic

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// Pattern describes flows between nodes chosen at random.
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
	// From and To, unless nil, hold the sources and the destinations.
	From, To *Nodes
	// PresentUntil, if above 0, says that nodes may come and go before that time. A flow
	// then joins two nodes that are present together, and runs only while they are.
	PresentUntil kernel.Time
}

// Nodes are those from First until just before End.
type Nodes struct{ First, End kernel.NodeID }

// Random makes the flows of a pattern. They join nodes that are not commuters, and no node
// is the source of a second flow until each is the source of one. Asking for more flows
// leaves the earlier ones as they were.
func Random(seed uint64, movement mobility.Movement, pattern Pattern) ([]Flow, error) {
	if pattern.Flows == 0 {
		return nil, nil
	}
	d := &draw{Pattern: pattern, rand: kernel.NewRand(seed, 0, "flows"), sources: Sources(movement, pattern), sinks: ordinaryNodes(movement, pattern.To)}
	if err := d.checkEnds(); err != nil {
		return nil, err
	}
	if pattern.Near > 0 {
		d.nearby = newNeighbourhoods(movement, d.sinks, pattern.Near)
	}
	if pattern.PresentUntil > 0 {
		d.presence = newPresence(movement, pattern.PresentUntil)
	}
	flows := make([]Flow, 0, pattern.Flows)
	for turn := 0; len(flows) < pattern.Flows; turn %= len(d.sources) {
		d.shuffleStep(d.sources, turn)
		if flow, ok := d.flow(turn); ok {
			flows, turn = append(flows, flow), turn+1
			continue
		}
		d.sources[turn] = d.sources[len(d.sources)-1]
		if d.sources = d.sources[:len(d.sources)-1]; len(d.sources) == 0 {
			return nil, &problem.Error{
				Key: "traffic.start", What: "no source is present together with a destination from the time when the flows start",
				Remedy: "start them earlier, or set mobility.presence to always",
			}
		}
	}
	return flows, nil
}

// Sources returns the nodes at which the pattern's flows may begin.
func Sources(movement mobility.Movement, pattern Pattern) []kernel.NodeID {
	sources := ordinaryNodes(movement, pattern.From)
	if pattern.To != nil {
		if sinks := ordinaryNodes(movement, pattern.To); len(sinks) == 1 {
			return slices.DeleteFunc(sources, func(node kernel.NodeID) bool { return node == sinks[0] })
		}
	}
	return sources
}

func ordinaryNodes(movement mobility.Movement, among *Nodes) []kernel.NodeID {
	if among == nil {
		among = &Nodes{End: kernel.NodeID(movement.Nodes)}
	}
	var nodes []kernel.NodeID
	for node := among.First; node < among.End; node++ {
		if movement.Commuter == nil || !movement.Commuter(node) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// draw is the state of Random.
type draw struct {
	Pattern
	rand           kernel.Rand
	sources, sinks []kernel.NodeID
	sinkTurn       int
	nearby         *neighbourhoods
	presence       *presence // nil if all nodes are always there
}

func (d *draw) checkEnds() error {
	const remedy = "add nodes, or set traffic.flows to 0"
	switch {
	case d.To == nil && len(d.sinks) < 2:
		return &problem.Error{Key: "traffic.flows", What: fmt.Sprintf("a flow needs two nodes that are not commuters, and the scenario has %d", len(d.sinks)), Remedy: remedy}
	case len(d.sinks) == 0:
		return &problem.Error{Key: "traffic.to", What: "the group is empty, or all its nodes are commuters", Remedy: remedy}
	case len(d.sources) == 0:
		return &problem.Error{Key: "traffic.from", What: "no node can be a source: there is none but commuters and the destination", Remedy: remedy}
	}
	return nil
}

// flow draws a flow for the source whose turn it is. It fails if that node meets no destination.
func (d *draw) flow(turn int) (Flow, bool) {
	flow := Flow{Src: d.sources[turn], Dst: d.destination(turn), Stop: d.Stop, Interval: d.Interval, Bytes: d.Bytes, Jitter: d.Jitter}
	flow.Start = d.rand.Between(d.Earliest, d.Latest)
	if d.presence == nil || flow.Start >= min(flow.Stop, d.PresentUntil) {
		return flow, true
	}
	alone := flow
	if alone.Dst = alone.Src; !d.presence.fit(&alone) {
		return flow, false
	}
	const tries = 200
	for range tries {
		if d.presence.fit(&flow) {
			return flow, true
		}
		flow.Dst = d.destination(turn)
	}
	first := d.rand.IntN(len(d.sinks))
	for i := range d.sinks {
		if flow.Dst = d.sinks[(first+i)%len(d.sinks)]; flow.Dst != flow.Src && d.presence.fit(&flow) {
			return flow, true
		}
	}
	return flow, false
}

// nextSink lets the nodes of To take turns, as the sources do.
func (d *draw) nextSink() kernel.NodeID {
	if d.To == nil {
		return d.sinks[d.rand.IntN(len(d.sinks))]
	}
	turn := d.sinkTurn
	d.sinkTurn = (turn + 1) % len(d.sinks)
	return d.shuffleStep(d.sinks, turn)
}

// shuffleStep moves a random node of nodes[turn:] to nodes[turn], so that those before it have had their turn.
func (d *draw) shuffleStep(nodes []kernel.NodeID, turn int) kernel.NodeID {
	pick := turn + d.rand.IntN(len(nodes)-turn)
	nodes[turn], nodes[pick] = nodes[pick], nodes[turn]
	return nodes[turn]
}

func (d *draw) destination(turn int) kernel.NodeID {
	src := d.sources[turn]
	dst := src
	if count := len(d.sources); d.From == nil && d.To == nil && count == len(d.sinks) {
		dst = d.sources[(turn+1+d.rand.IntN(count-1))%count]
	}
	for dst == src {
		dst = d.nextSink()
	}
	if d.nearby != nil && d.rand.Float64() >= d.FarShare {
		if near, found := d.nearby.choose(src, &d.rand); found {
			return near
		}
	}
	return dst
}
