package sim

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/engine/ledger"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
)

// source is the state of a flow.
type source struct {
	sent  int32
	clock traffic.Clock
}

// startFlows starts the flows that begin at the nodes, which are in order.
func (p *partition) startFlows(nodes []kernel.NodeID) {
	for i := range p.sim.Flows {
		flow := &p.sim.Flows[i]
		if _, here := slices.BinarySearch(nodes, flow.Src); here {
			source := &p.sim.sources[i]
			source.clock = traffic.NewClock(p.sim.Seed, i, flow)
			p.scheduleFlow(int32(i), source.clock.First(flow, p.sim.Duration))
		}
	}
}

func (p *partition) scheduleFlow(index int32, at kernel.Time) {
	flow, sent := &p.sim.Flows[index], p.sim.sources[index].sent
	if at < flow.Stop && sent < math.MaxInt32 && (flow.MaxPackets == 0 || int(sent) < flow.MaxPackets) {
		p.process.Schedule(&kernel.Event{Time: at, Kind: flowKind, Origin: flow.Src, Node: flow.Src, Counter: uint32(index), Arg: uint64(index)})
	}
}

func (p *partition) originate(n *node, index int32) {
	flow, source := &p.sim.Flows[index], &p.sim.sources[index]
	if place, on := p.sim.tracks.At(n.id, p.now); on && p.charged(n.id) {
		birth := ledger.Origination{At: p.now, Place: place, Z: p.height(n.id), Flow: index, Seq: source.sent, ShortestHops: -1}
		if p.sim.Record.ShortestHops {
			birth.ShortestHops = p.shortestHops(flow.Src, flow.Dst)
		}
		birth.DestinationOff = p.isAbsent(flow)
		p.log.Sent = append(p.log.Sent, birth)
		source.sent++
		data := packet.NewData(index, birth.Seq, flow.Src, flow.Dst, flow.Bytes)
		packet.Stamp(&data, p.now)
		n.agent.Originate(data)
	}
	p.scheduleFlow(index, source.clock.Next(flow, p.now, p.sim.Duration))
}

// isAbsent reports whether a packet of the flow that is lost now is lost for want of a destination.
func (p *partition) isAbsent(flow *traffic.Flow) bool {
	return flow.NamesAbsence && p.sim.tracks.Leg(flow.Dst, p.now).Off
}
