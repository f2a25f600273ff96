package aodv

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// routeError is an RERR (5.3).
type routeError struct{ lost []unreachable }

type unreachable struct {
	dst protocols.NodeID
	seq ondemand.Seq
}

// maxUnreachable is the most that an error's one-byte count allows.
const maxUnreachable = 255

// SendFailed treats a lost data packet as a broken link. As in ns-2 a lost
// reply is not: it went out in the middle of a flood, when collisions are likeliest.
func (a *router) SendFailed(p protocols.Packet, to protocols.NodeID) {
	if !p.IsData() {
		a.seen.Blacklist(a.node, to, a.BlacklistTimeout)
	}
	if !p.IsData() || !a.LinkLayerDetection {
		a.node.Drop(p, protocols.LinkFailed)
		return
	}
	a.linkBroke(to, append([]protocols.Packet{p}, a.node.Withdraw(to)...))
}

// linkBroke ends the routes through a neighbour (6.11), and settles the packets that were waiting for it.
func (a *router) linkBroke(neighbour protocols.NodeID, stranded []protocols.Packet) {
	now := a.node.Now()
	var lost []unreachable
	for dst, r := range a.routes.All() {
		if r.Next != neighbour || !r.Active(now) {
			continue
		}
		r.Break(now)
		r.repairTTL = a.repairTTL(dst, int(r.Hops), stranded)
		if r.relied && r.repairTTL == 0 {
			lost, r.relied = append(lost, unreachable{dst, r.Seq}), false
		}
	}
	a.sendError(lost)

	for _, p := range stranded {
		switch r := a.routes.Get(p.Dst()); {
		case !p.IsData() || r == nil:
			a.node.Drop(p, protocols.LinkFailed)
		case r.Active(now): // it changed while the packet was queued
			a.send(p, r)
		case r.repairTTL > 0:
			a.discovery.Hold(p)
		default:
			a.node.Drop(p, protocols.LinkFailed)
		}
	}
}

// repairTTL returns the hop limit of a local repair (6.12) of a route that was this many hops long.
// It returns 0, for no repair, unless a stranded packet has come more than half way.
func (a *router) repairTTL(dst protocols.NodeID, hops int, stranded []protocols.Packet) uint8 {
	for _, p := range stranded {
		if a.LocalRepair && p.IsData() && p.Dst() == dst && p.Hops() > hops {
			return uint8(min(max(hops, p.Hops()/2)+a.LocalAddTTL, a.NetDiameter))
		}
	}
	return 0
}

func (a *router) repairing(dst protocols.NodeID) bool {
	r := a.routes.Get(dst)
	return r != nil && r.repairTTL > 0
}

// reportNoRoute tells the neighbours that packets for dst cannot be forwarded here.
func (a *router) reportNoRoute(dst protocols.NodeID) {
	lost := unreachable{dst: dst}
	if r := a.routes.Get(dst); r != nil {
		// A neighbour still uses the route, so its number must not be forgotten yet.
		lost.seq, r.relied, r.Expires = r.Seq, false, a.node.Now()
	}
	a.sendError([]unreachable{lost})
}

// receiveError ends the listed routes that pass through its sender. It goes further only
// for routes that it ended and that others relied on, so errors cannot echo.
func (a *router) receiveError(h *routeError, from protocols.NodeID) {
	var lost []unreachable
	for _, u := range h.lost {
		r := a.active(u.dst)
		if r == nil || r.Next != from {
			continue
		}
		r.Break(a.node.Now())
		r.Seq = r.Seq.Latest(u.seq)
		if r.relied {
			lost, r.relied = append(lost, unreachable{u.dst, r.Seq}), false
		}
	}
	a.sendError(lost)
}

func (a *router) sendError(lost []unreachable) {
	for part := range slices.Chunk(lost, maxUnreachable) {
		if a.errors.allows(a.node.Now(), a.ErrorRateLimit) {
			ondemand.Flood(a.node, protocols.Control("rerr", &routeError{part}, 4+8*len(part)))
		}
	}
}

// rateLimit counts events in spans of a second.
type rateLimit struct {
	ends  kernel.Time
	count int
}

func (l *rateLimit) allows(now kernel.Time, perSecond int) bool {
	if now >= l.ends {
		*l = rateLimit{ends: now + kernel.Second}
	}
	l.count++
	return l.count <= perSecond
}
