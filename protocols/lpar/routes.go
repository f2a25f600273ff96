package lpar

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/lar"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

const nobody protocols.NodeID = -1

// route has a primary next hop, and a secondary one at the node where two replies to one request met.
// Replies climb the tree that their request built, so both next hops lead down it and make no loop.
type route struct {
	ondemand.Route
	spare spare
	// upstream is the neighbour that last sent data along the route, and is told when it breaks.
	upstream protocols.NodeID
	// switched is set once the secondary next hop has taken over.
	switched bool
}

// spare is a secondary next hop. No traffic keeps the relays behind it alive, so it expires when they do.
type spare struct {
	expires kernel.Time
	next    protocols.NodeID
	hops    uint8
}

// reply is a route to dst, on its way to origin. Its hop count is Packet.Hops.
type reply struct {
	origin, dst protocols.NodeID
	seq         ondemand.Seq
	sighting    *lar.Sighting // of dst
}

// routeError says that its sender has no route to dst.
type routeError struct{ dst protocols.NodeID }

const (
	replyBytes = 16 + lar.SightingBytes
	errorBytes = 8
)

// active returns the route to dst, or nil if it has none that can carry a packet.
func (r *router) active(dst protocols.NodeID) *route {
	if onward := r.routes.Get(dst); onward != nil && onward.Active(r.node.Now()) {
		return onward
	}
	return nil
}

func (r *router) receiveReply(p protocols.Packet, h *reply, from protocols.NodeID) {
	if h.dst == r.self {
		return
	}
	r.sightings.Note(h.dst, h.sighting)
	now := r.node.Now()
	offer := spare{now + r.RouteTimeout, from, uint8(min(p.Hops(), ondemand.MaxHops))}
	onward := r.routes.Put(h.dst, func(old *route) bool { return old.Expires+r.RouteTimeout <= now })
	switch active := onward.Active(now); {
	case active && h.seq == onward.Seq:
		onward.addSecondary(offer)
		return // the first reply has gone on from here
	case onward.Accepts(h.seq, offer.hops, now):
		if !active {
			onward.upstream = nobody
		}
		onward.Route = ondemand.Route{Up: true, Seq: h.seq, Next: from, Hops: offer.hops, Expires: offer.expires}
		onward.spare, onward.switched = spare{}, false
	case !active:
		return
	}
	for _, waiting := range r.discovery.Found(h.dst) {
		r.send(waiting, onward)
	}
	if back := r.trails.Get(h.origin); back != nil && p.Hops() < r.MaxHops {
		r.node.Unicast(back.previous, p)
	}
}

// addSecondary takes the second reply to a request, and makes the shorter of the two routes the primary one.
// It refuses a route that is two hops longer, as a reply that had come round in a circle would be.
func (o *route) addSecondary(offer spare) {
	if offer.next == o.Next || int(offer.hops) > int(o.Hops)+1 {
		return
	}
	if offer.hops < o.Hops {
		o.Next, offer.next = offer.next, o.Next
		o.Hops, offer.hops = offer.hops, o.Hops
	}
	o.spare = offer
}

// lose stops using a neighbour on the way to dst. If that leaves no next hop, it tells the node upstream.
func (r *router) lose(dst protocols.NodeID, onward *route, neighbour protocols.NodeID) {
	now := r.node.Now()
	if onward.spare.next == neighbour {
		onward.spare = spare{}
	}
	switch {
	case onward.Next != neighbour || !onward.Active(now):
	case now < onward.spare.expires:
		onward.Next, onward.Hops = onward.spare.next, onward.spare.hops
		onward.spare, onward.switched = spare{}, true
	default:
		onward.Break(now)
		if onward.upstream != nobody {
			r.sendError(dst, onward.upstream)
		}
	}
}

func (r *router) sendError(dst, to protocols.NodeID) {
	r.node.Unicast(to, protocols.Control(lar.Error, &routeError{dst}, errorBytes))
}

func (r *router) receiveError(h *routeError, from protocols.NodeID) {
	if onward := r.routes.Get(h.dst); onward != nil {
		r.lose(h.dst, onward, from)
	}
}

// SendFailed treats a lost data packet as a broken link. A lost reply is not
// one: it went out amid a flood, when collisions are likeliest.
func (r *router) SendFailed(p protocols.Packet, to protocols.NodeID) {
	now := r.node.Now()
	*r.silent.Put(to, func(at *kernel.Time) bool { return *at+r.FreshPosition <= now }) = now
	if p.Label == lar.Reply {
		r.seen.Blacklist(r.node, to, r.BlacklistTimeout)
	}
	stranded := []protocols.Packet{p}
	if p.IsData() {
		stranded = append(stranded, r.node.Withdraw(to)...)
		for dst, onward := range r.routes.All() {
			r.lose(dst, onward, to)
		}
	}
	for _, p := range stranded {
		if h, ok := p.Header.(*request); ok {
			r.steer(p, *h)
		} else if p.IsData() {
			r.reroute(p)
		}
	}
}
