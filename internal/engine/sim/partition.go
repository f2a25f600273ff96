package sim

import (
	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/engine/ledger"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/frozen"
	"github.com/terminode-sim/terminode/internal/model/hello"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/lp"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/protocols"
)

// The kinds of event, in their order at one instant.
const (
	restKind = lp.QuietKind + iota
	wakeKind
	timerKind
	broadcastKind
	flowKind
)

// partition is the model on one logical process, and the host of its MAC.
type partition struct {
	sim     *simulation
	process *lp.Process[mac.Frame]
	medium  *phy.Medium // nil if air is not
	air     *air.Medium
	frozen  *frozen.Stations // only beside medium
	mac     *mac.Layer

	now kernel.Time
	// acting is the node to blame for a panic.
	acting kernel.NodeID
	// arriving is the frame that protocols are being given, if any.
	arriving *mac.Frame

	log ledger.Log
	// tallyEnd is when the last of the log's tallies is over.
	tallyEnd           kernel.Time
	control            []kindOverhead
	broadcastsReceived int64
	search             shortestPaths

	_ [128]byte // keeps partitions off each other's cache lines
}

func (s *simulation) newPartition(process *lp.Process[mac.Frame]) lp.Model[mac.Frame] {
	p := &partition{sim: s, process: process}
	p.openChannel()
	s.partitions = append(s.partitions, p)
	return p
}

func (p *partition) Advance(nodes []kernel.NodeID, start, end kernel.Time) {
	s := p.sim
	p.now = start
	p.frozen.BeginEpoch()
	from := max(0, start-s.MAC.Memory()-phy.Delay)
	for _, p.acting = range nodes {
		s.tracks.Advance(p.acting, from, end+wifi.LongestSIFS)
	}
}

func (p *partition) Adopt(nodes []kernel.NodeID) {
	for _, node := range nodes {
		p.sim.nodes[node].partition = p
	}
}

func (p *partition) Start(nodes []kernel.NodeID) {
	for _, p.acting = range nodes {
		p.sim.nodes[p.acting].agent.Start()
	}
	p.startFlows(nodes)
}

func (p *partition) Arrive(f *mac.Frame) {
	p.now, p.acting = f.End, f.To
	if p.charged(f.To) && p.decodes(f.To, f) {
		p.mac.Arrive(f.To, f)
	}
}

func (p *partition) Spread(f *mac.Frame) int {
	p.arriving = f
	receivers := p.spread(f)
	p.arriving = nil
	return receivers
}

func (p *partition) spread(f *mac.Frame) int {
	s := p.sim
	p.now = f.End
	receivers := p.onlyCharged(p.receivers(f))
	if f.Type != mac.Data { // it spreads only to be charged for
		return len(receivers)
	}
	reached := len(receivers)
	if said, ok := f.Packet.Header.(*hello.Hello); ok && f.To == mac.Broadcast && said.ID == f.From {
		receivers = s.inboxes.Post(said, receivers)
	}
	p.warmAgents(receivers)
	heard := f.Packet
	packet.CountHop(&heard)
	if f.To != mac.Broadcast {
		for _, p.acting = range receivers {
			if agent, ok := s.nodes[p.acting].agent.(protocols.Overhearer); ok && p.acting != f.To {
				agent.Overhear(heard, f.From, f.To)
			}
		}
		return reached
	}
	p.broadcastsReceived += int64(reached)
	for _, p.acting = range receivers {
		if heard.IsData() {
			p.noteHop(p.acting, f, &heard)
		}
		s.nodes[p.acting].agent.Receive(heard, f.From)
	}
	return reached
}

func (p *partition) Handle(e *kernel.Event) {
	p.now, p.acting = e.Time, e.Node
	switch n := &p.sim.nodes[e.Node]; e.Kind {
	case restKind, wakeKind:
		p.charged(e.Node) // so that the MAC finds a drained radio off
		p.mac.Wake(e.Node, e.Time)
	case timerKind:
		n.agent.Timer(protocols.Timer{Kind: int32(e.Arg >> 32), Arg: int32(e.Arg)})
	case broadcastKind:
		n.Broadcast(n.extras().unpark(e.Arg))
	case flowKind:
		p.originate(n, int32(e.Arg))
	}
}

func (p *partition) Blame(recovered any) error { return p.sim.blame(recovered, p.acting, p.now) }

func (p *partition) Transmit(f *mac.Frame) {
	p.noteFrame(f)
	meter := p.sim.meter
	if meter != nil {
		meter.Send(f.From, f.End-f.Start, p.now, &p.log)
	}
	p.process.Transmit(&lp.Transmission{
		Start: f.Start, End: f.End, Origin: f.Origin, From: f.From, To: f.To,
		Spreads: f.To == mac.Broadcast || f.Type == mac.Data && p.sim.overhearing.Load() || meter != nil,
	}, f)
}

func (p *partition) Schedule(node kernel.NodeID, at kernel.Time, quiet bool) {
	kind := wakeKind
	if quiet {
		kind = restKind
	}
	p.process.Schedule(&kernel.Event{Time: at, Kind: kind, Origin: node, Node: node})
}

func (p *partition) Receive(node kernel.NodeID, f *mac.Frame) {
	received := f.Packet
	packet.CountHop(&received)
	if received.IsData() {
		p.noteHop(node, f, &received)
	}
	p.arriving = f
	p.sim.nodes[node].agent.Receive(received, f.From)
	p.arriving = nil
}

func (p *partition) Finish(node, to kernel.NodeID, finished *packet.Packet, outcome mac.Outcome) {
	switch n := &p.sim.nodes[node]; {
	case outcome == mac.Unanswered:
		p.noteUnanswered(n, to)
		n.agent.SendFailed(*finished, to)
	case !finished.IsData():
	case outcome == mac.Sent:
		p.note(node, finished, ledger.Released, "")
	case outcome == mac.QueueFull:
		n.Drop(*finished, protocols.QueueFull)
	case outcome == mac.Expired:
		n.Drop(*finished, protocols.QueueTimeout)
	default:
		n.Drop(*finished, protocols.RadioOff)
	}
}
