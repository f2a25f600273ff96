package sim

import (
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/phy"
)

// The sender's partition works out why a next hop did not answer. It asks only the tracks and the draws of its own
// last frame, so the answer is the same on any partitions and changes nothing. The ledger adds empty batteries.

// failedLink explains the packets that a node drops as link_failed at one instant.
type failedLink struct {
	rows.Link
	at kernel.Time
}

// attempt is the last frame for which a node awaited an answer.
type attempt struct {
	phy.Signal
	kind wifi.Kind
}

func (p *partition) noteAttempt(f *mac.Frame) {
	if p.air != nil && f.To != mac.Broadcast && (f.Type == mac.Data || f.Type == mac.RTS) {
		p.sim.attempts[f.From] = attempt{f.Signal, kindOf(f)}
	}
}

// noteUnanswered notes that the MAC has given up a unicast.
func (p *partition) noteUnanswered(n *node, to kernel.NodeID) {
	n.state().linkFailures++
	cause := p.linkState(n.id, to)
	if cause == rows.Unknown {
		cause = p.whyInRange(n.id, to)
	}
	n.extras().failed = failedLink{rows.Link{NextHop: to, Cause: cause}, p.now}
}

// noteWithdrawal notes that a protocol has given up a neighbour, which it may do without a failed unicast.
func (p *partition) noteWithdrawal(n *node, to kernel.NodeID) {
	if n.failedLink().Cause == rows.Unknown {
		n.extras().failed = failedLink{rows.Link{NextHop: to, Cause: p.linkState(n.id, to)}, p.now}
	}
}

func (n *node) failedLink() rows.Link {
	if e := n.state().extras; e != nil && e.failed.at == n.partition.now && e.failed.Cause != rows.Unknown {
		return e.failed.Link
	}
	return rows.Link{}
}

// linkState judges a link by its mean signal. It is Unknown if that suffices.
func (p *partition) linkState(from, to kernel.NodeID) rows.Cause {
	if p.air != nil {
		return [...]rows.Cause{
			air.Disturbed: rows.Unknown, air.Obstructed: rows.Obstructed, air.OutOfRange: rows.OutOfRange, air.RadioOff: rows.NextHopOff,
		}[p.air.Link(from, to, p.now)]
	}
	origin, senderOn := p.sim.tracks.At(from, p.now)
	switch {
	case !senderOn || p.sim.tracks.Leg(to, p.now).Off:
		return rows.NextHopOff
	case !p.medium.InRange(to, &phy.Signal{Start: p.now + phy.Delay, Origin: origin, From: from}):
		return rows.OutOfRange
	}
	return rows.Unknown
}

// whyInRange explains the failure of a last attempt to a node that is on and in range.
func (p *partition) whyInRange(from, to kernel.NodeID) rows.Cause {
	switch ideal := p.sim.MAC.Ideal; {
	case ideal && p.air == nil: // it has come into range while the frame was on the air
		return rows.OutOfRange
	case ideal:
		return rows.WeakSignal
	case p.air == nil || p.air.Answered(&p.sim.attempts[from].Signal, p.sim.attempts[from].kind):
		return rows.Interference
	}
	if back := p.linkState(to, from); back != rows.Unknown { // the next hop has a weaker radio
		return back
	}
	return rows.WeakSignal
}
