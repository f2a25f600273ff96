// Package aodv is Ad hoc On-Demand Distance Vector routing, after RFC 3561, whose sections the
// comments cite. Where ns-2 chooses differently it mostly follows ns-2: see docs/protocols/aodv.md.
package aodv

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocols/internal/psf"
)

type router struct {
	// seen comes first, so that the copy of a request touches one cache line of the node.
	seen ondemand.Seen
	node protocols.Node
	*config
	routes    ondemand.Table[route]
	self      protocols.NodeID
	seq       ondemand.Seq
	requests  uint32
	discovery ondemand.Discovery
	errors    rateLimit
	// neighbours holds when each link lapses, if there are HELLOs.
	neighbours ondemand.Table[kernel.Time]
	// selective is nil unless requests are flooded selectively.
	selective *psf.Rule
}

type route struct {
	ondemand.Route
	// relied stands for the precursor list. Errors are broadcast, so it only matters whether the list is empty.
	relied bool
	// repairTTL, unless 0, makes the search for this destination a local repair with that hop limit.
	repairTTL uint8
}

const helloTimer int32 = 0

func (a *router) Start() {
	a.self = a.node.ID()
	if a.HelloInterval > 0 {
		a.node.After(a.node.Rand().Between(0, a.HelloInterval), protocols.Timer{Kind: helloTimer})
	}
	if a.selective != nil {
		a.selective.Start()
	}
}

func (a *router) Timer(t protocols.Timer) {
	switch t.Kind {
	case helloTimer:
		a.sendHello()
	case psf.BeaconTimer:
		a.selective.Timer(t)
	default:
		a.discovery.Timer(t)
	}
}

func (a *router) Originate(p protocols.Packet) {
	p.Label = "table"
	if r := a.active(p.Dst()); r != nil {
		a.send(p, r)
	} else {
		a.discovery.Hold(p)
	}
}

func (a *router) Receive(p protocols.Packet, from protocols.NodeID) {
	switch h := p.Header.(type) {
	case *request:
		if a.seen.First(a.node, from, h.origin, h.id, a.RequestMemory) {
			a.receiveRequest(p, h, from)
		}
	case *reply:
		a.receiveReply(p, h, from)
	case *routeError:
		a.receiveError(h, from)
	case *hello:
		a.receiveHello(h, from)
	default:
		if p.IsData() {
			a.forward(p)
		} else if a.selective != nil { // only some groups of nodes may flood selectively
			a.selective.Receive(p)
		}
	}
}

func (a *router) forward(p protocols.Packet) {
	dst := p.Dst()
	if dst == a.self {
		a.node.Deliver(p)
		return
	}
	switch r := a.active(dst); {
	case p.Hops() >= a.NetDiameter:
		a.node.Drop(p, protocols.TTLExpired)
	case r != nil:
		r.relied = true
		a.send(p, r)
	case p.Src() == a.self || a.repairing(dst):
		a.discovery.Hold(p)
	default:
		a.node.Drop(p, protocols.NoRoute)
		a.reportNoRoute(dst)
	}
}

// send passes p along an active route, which keeps the route alive.
func (a *router) send(p protocols.Packet, r *route) {
	r.Expires = max(r.Expires, a.node.Now()+a.ActiveRouteTimeout)
	a.node.Unicast(r.Next, p)
}

// active returns the route to dst, or nil if it has none that can carry a packet.
func (a *router) active(dst protocols.NodeID) *route {
	if r := a.routes.Get(dst); r != nil && r.Active(a.node.Now()) {
		return r
	}
	return nil
}

// entry returns the table's entry for dst, which it makes if need be. Earlier *routes become invalid.
func (a *router) entry(dst protocols.NodeID) *route {
	return a.routes.Put(dst, func(r *route) bool { return r.Expires+a.deletePeriod() <= a.node.Now() })
}

// learn takes news of a route (6.2), and reports whether it was better than the table's.
// It returns the entry either way.
func (a *router) learn(dst, next protocols.NodeID, seq ondemand.Seq, hops int, lifetime kernel.Time) (*route, bool) {
	now, r := a.node.Now(), a.entry(dst)
	length := uint8(min(hops, ondemand.MaxHops))
	if !r.Accepts(seq, length, now) {
		return r, false
	}
	r.Route = ondemand.Route{Up: true, Next: next, Seq: seq, Hops: length, Expires: max(r.Expires, now+lifetime)}
	r.repairTTL = 0
	for _, p := range a.discovery.Found(dst) {
		r.relied = r.relied || p.Src() != a.self
		a.send(p, r)
	}
	return r, true
}

// heard notes a neighbour that may become a next hop, and shortens the route to it.
func (a *router) heard(neighbour protocols.NodeID) {
	if r := a.active(neighbour); r != nil {
		r.Next, r.Hops = neighbour, 1
	}
	if a.HelloInterval > 0 {
		a.watch(neighbour)
	}
}
