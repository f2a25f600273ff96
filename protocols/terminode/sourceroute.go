package terminode

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	maxLocalRoutes = 16
	maxHeld        = 32 // packets that wait for one route
	routeTimeout   = 300 * kernel.Millisecond
	routeLifetime  = 5 * kernel.Second
)

// localRoute is a source route to a node of the local area, or the search for one.
type localRoute struct {
	to     protocols.NodeID
	relays []protocols.NodeID // with both ends; nil while it is sought
	at     kernel.Time
	held   []heldPacket
}

type heldPacket struct {
	packet protocols.Packet
	header *header
}

func (t *terminode) findLocalRoute(to protocols.NodeID) *localRoute {
	a := t.wideArea()
	a.routes = slices.DeleteFunc(a.routes, func(r *localRoute) bool {
		return r.relays != nil && (r.at < t.node.Now()-routeLifetime || t.nextLocal(r.relays[1]) == geo.Nobody)
	})
	if i := slices.IndexFunc(a.routes, func(r *localRoute) bool { return r.to == to }); i >= 0 {
		return a.routes[i]
	}
	return nil
}

// routeTo returns the relays to a node of the local area, ending with that node, or nil if none are known.
func (t *terminode) routeTo(to protocols.NodeID) []protocols.NodeID {
	if t.nextLocal(to) != geo.Nobody {
		return []protocols.NodeID{to}
	}
	if t.LocalRadius > 2 {
		if r := t.findLocalRoute(to); r != nil {
			return r.relays
		}
	}
	return nil
}

// nextRelay follows a packet's source route, by way of the two-hop table where a link of it has broken.
// It returns Nobody, and removes the route, if that is finished or beyond repair.
func (t *terminode) nextRelay(h *header) protocols.NodeID {
	h.relays = h.relays[slices.Index(h.relays, t.node.ID())+1:]
	for i, relay := range h.relays {
		next := t.nextLocalAvoiding(relay, h.previous)
		if next == relay || next != geo.Nobody && !t.repeats(h, next, relay) {
			h.relays = h.relays[i:]
			h.Greedily()
			return next
		}
	}
	h.relays = nil
	return geo.Nobody
}

// awaitsRoute gives a data packet a source route if its addressee is in the wider local area.
// It reports whether it has kept the packet until that route is found.
func (t *terminode) awaitsRoute(p protocols.Packet, h *header) bool {
	if !p.IsData() || h.useTLR && len(h.relays) > 0 || t.nextLocal(h.To) != geo.Nobody {
		return false
	}
	if now := t.node.Now(); h.hops == 0 && now >= t.settling() && t.wideArea().explored < now-2*t.NREQInterval {
		t.exploreArea() // a source need not wait for its first round
	}
	if !t.isMember(h.To) {
		return false
	}
	switch r := t.seekRoute(h.To); {
	case r == nil || len(r.held) == maxHeld:
	case r.relays != nil:
		h.relays = r.relays
		t.setUseTLR(h)
	default:
		r.held = append(r.held, heldPacket{p, h})
		return true
	}
	return false
}

// seekRoute returns the route to a node, and asks for it if it is new. It returns nil if there is no room.
func (t *terminode) seekRoute(to protocols.NodeID) *localRoute {
	r, a := t.findLocalRoute(to), t.wideArea()
	if r == nil && len(a.routes) < maxLocalRoutes {
		r = &localRoute{to: to, at: t.node.Now()}
		a.routes = append(a.routes, r)
		t.node.After(routeTimeout, protocols.Timer{Kind: routeTimer, Arg: int32(to)})
		t.relayRouteRequest(routeRequest{to: to, serial: t.node.Rand().Uint64(), radius: a.radius})
	}
	return r
}

// routeTimedOut takes a node that did not answer out of the local area, so that its packets go by TRR.
func (t *terminode) routeTimedOut(to protocols.NodeID) {
	r, a := t.findLocalRoute(to), t.wideArea()
	if r == nil || r.relays != nil || t.node.Now() < r.at+routeTimeout {
		return
	}
	a.members = slices.DeleteFunc(a.members, func(m member) bool { return m.id == to })
	a.routes = slices.DeleteFunc(a.routes, func(other *localRoute) bool { return other == r })
	t.release(r)
}

func (t *terminode) release(r *localRoute) {
	held := r.held
	r.held = nil
	for _, h := range held {
		t.forward(h.packet, h.header)
	}
}

// routeRequest is flooded within a local area.
type routeRequest struct {
	to      protocols.NodeID
	serial  uint64
	radius  int                // the origin's
	crossed []protocols.NodeID // from the origin on
}

func (t *terminode) relayRouteRequest(m routeRequest) {
	m.crossed = append(slices.Clip(m.crossed), t.node.ID())
	request := protocols.Control("local_route_request", &m, (2+len(m.crossed))*geo.IDBytes)
	t.node.BroadcastAfter(geo.BroadcastJitter(t.node.Rand()), request)
}

func (t *terminode) hearRouteRequest(m *routeRequest) {
	// Over the last two hops, a node's own table says whether the request can still arrive.
	left, next := m.radius-len(m.crossed), t.nextLocal(m.to)
	useful := m.to == t.node.ID() || left > 2 || left == 2 && next != geo.Nobody || left == 1 && next == m.to
	if !useful || m.crossed[0] == t.node.ID() || t.wideArea().seen.Repeats(m.serial) {
		return
	}
	if m.to != t.node.ID() {
		t.relayRouteRequest(*m)
		return
	}
	h := t.newHeader(m.crossed[0], spatial.Point{})
	h.useTLR, h.setTLR, h.relays = true, geo.Nobody, slices.Clone(m.crossed)
	slices.Reverse(h.relays)
	t.send(h, routeReply(append(slices.Clone(m.crossed), m.to)))
}

// routeReply is a source route, with both its ends.
type routeReply []protocols.NodeID

func (m routeReply) describe() (string, int) { return "local_route_reply", len(m) * geo.IDBytes }

func (m routeReply) arrive(t *terminode, h *header) {
	if r := t.findLocalRoute(h.from.id); r != nil {
		r.relays, r.at = m, t.node.Now()
		t.release(r)
	}
}
