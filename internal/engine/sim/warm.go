package sim

import (
	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
)

// How much of a protocol's instance is loaded ahead of a broadcast, and ahead of anything else.
// A large object begins 8 bytes into a cache line, so these end with one.
const (
	receptionBytes = 4*64 - 8
	agentBytes     = 10*64 - 8
)

// Warm first loads what is found by a node's number, and then what that points to. Each load is likely
// to need a page that the processor has lost track of, so it leaves out whatever the event will not use.
func (p *partition) Warm(node kernel.NodeID, kind uint8, f *mac.Frame, next bool) {
	s := p.sim
	if !next {
		prefetch.Value(&s.stations[node])
		prefetch.Value(&s.tracks.Discs[node])
		s.tracks.Warm(node)
		if kind != restKind {
			prefetch.Value(&s.states[node])
		}
		if kind > wakeKind || f != nil {
			prefetch.Value(&s.nodes[node])
		}
		if kind == timerKind {
			s.inboxes.Warm(node)
		}
		return
	}
	if p.medium != nil {
		p.medium.Warm(s.tracks.Discs[node].Centre())
	}
	if kind != restKind {
		s.stations[node].Warm()
	}
	if kind > wakeKind || f != nil && f.Type == mac.Data {
		prefetch.Behind(&s.nodes[node].agent, agentBytes)
		s.inboxes.WarmContents(node)
	}
}

func (p *partition) WarmSpread(f *mac.Frame) {
	if p.medium != nil {
		p.medium.Warm(f.Origin)
	}
}

func (p *partition) warmAgents(receivers []kernel.NodeID) {
	nodes := p.sim.nodes
	for _, node := range receivers {
		prefetch.Behind(&nodes[node].agent, receptionBytes)
	}
}
