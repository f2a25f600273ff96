// Package lpar is Location-based Point-to-point Adaptive Routing, with its variants LPAR-S and LPAR-PSF.
// It is reconstructed from the outline in Abolhasan and Wysocki, "GPS-Based Route Discovery Algorithms
// for On-Demand Routing Protocols in MANETs": see docs/protocols/lpar.md.
package lpar

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/lar"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocols/internal/psf"
)

type router struct {
	seen      ondemand.Seen
	sightings lar.Sightings
	self      protocols.NodeID
	requests  uint32
	node      protocols.Node
	*config
	routes    ondemand.Table[route]
	discovery ondemand.Discovery
	// searches has an entry for each node that this one sends to, and trails for each originator of a recent request.
	searches ondemand.Table[search]
	trails   ondemand.Table[trail]
	answers  lar.Answers
	// silent holds when each neighbour last failed to acknowledge.
	silent ondemand.Table[kernel.Time]
	psf    *psf.Rule // nil but in LPAR-PSF
}

func (r *router) Start() {
	r.self = r.node.ID()
	if r.psf != nil {
		r.psf.Start()
	}
}

func (r *router) Timer(t protocols.Timer) {
	if t.Kind == psf.BeaconTimer {
		r.psf.Timer(t)
	} else {
		r.discovery.Timer(t)
	}
}

// Originate puts the source's position on the packet, which is all of a data packet's header.
func (r *router) Originate(p protocols.Packet) {
	p.Header, p.HeaderBytes = lar.Here(r.node), lar.SightingBytes
	r.reroute(p)
}

func (r *router) Receive(p protocols.Packet, from protocols.NodeID) {
	switch h := p.Header.(type) {
	case *request:
		r.receiveRequest(p, h, from)
	case *reply:
		r.receiveReply(p, h, from)
	case *routeError:
		r.receiveError(h, from)
	case *lar.Sighting:
		r.sightings.Note(p.Src(), h)
		r.receiveData(p, from)
	default:
		r.psf.Receive(p)
	}
}

func (r *router) receiveData(p protocols.Packet, from protocols.NodeID) {
	switch onward := r.active(p.Dst()); {
	case p.Dst() == r.self:
		r.node.Deliver(p)
	case p.Hops() >= r.MaxHops:
		r.node.Drop(p, protocols.TTLExpired)
	case onward != nil:
		onward.upstream = from
		r.send(p, onward)
	default:
		r.node.Drop(p, protocols.NoRoute)
		r.sendError(p.Dst(), from)
	}
}

// reroute sends a data packet that has no next hop yet, or has lost it. Without a route, only its source keeps it.
func (r *router) reroute(p protocols.Packet) {
	switch onward := r.active(p.Dst()); {
	case onward != nil:
		r.send(p, onward)
	case p.Src() == r.self:
		r.discovery.Hold(p)
	default:
		r.node.Drop(p, protocols.LinkFailed)
	}
}

// send passes p along an active route, which keeps the route alive.
func (r *router) send(p protocols.Packet, onward *route) {
	onward.Expires = r.node.Now() + r.RouteTimeout
	if p.Label = "primary"; onward.switched {
		p.Label = "secondary"
	}
	r.node.Unicast(onward.Next, p)
}
