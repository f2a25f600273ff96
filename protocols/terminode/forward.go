package terminode

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// Reasons for a drop, besides those of package geo.
const (
	// lostLocally: the use-TLR bit is set, and the destination is not in this node's local table.
	lostLocally protocols.Reason = "tlr_lost"
	// loopCut: the packet reached its destination's recorded place, and the destination was not there.
	loopCut protocols.Reason = "loop_cut"
)

// forward sends a packet one hop on, holds it for a route, or ends it.
func (t *terminode) forward(p protocols.Packet, h *header) {
	if h.search != nil && !t.steer(h) {
		return
	}
	t.transmit(p, h)
}

func (t *terminode) transmit(p protocols.Packet, h *header) {
	if t.LocalRadius > 2 && t.awaitsRoute(p, h) {
		return
	}
	next, why := t.nextHop(h)
	switch {
	case t.strays(h):
		t.node.Drop(p, protocols.TTLExpired)
	case why == "":
		if h.search != nil && t.leavesTrail(h) {
			h.search = t.past(h.search, t.node.Position())
		}
		h.TTL--
		if t.attach(&p, h); p.Bytes() > protocols.MaxBytes {
			t.node.Drop(p, protocols.TooBig) // the node would stop the run for a control packet
			return
		}
		t.node.Unicast(next, p)
	case h.To == geo.Nobody && h.message != nil && why != protocols.TTLExpired:
		h.message.arrive(t, h)
	case h.To != h.destination() && h.search.method == byFriends && t.config.Friends.Bypass && why != protocols.TTLExpired:
		t.giveUpFriend(h)
		t.transmit(p, h)
	case t.retryLater(p, h, why):
	default:
		t.node.Drop(p, why)
	}
}

// nextHop is the forwarding decision: TLR if it reaches the addressee, and otherwise TRR.
func (t *terminode) nextHop(h *header) (protocols.NodeID, protocols.Reason) {
	view := t.view()
	if h.TTL <= 0 {
		if h.cut > 0 {
			return geo.Nobody, loopCut
		}
		return geo.Nobody, protocols.TTLExpired
	}
	if next := t.nextLocalAvoiding(h.To, h.previous); next != geo.Nobody {
		return t.byTLR(h, next)
	}
	if next := t.nextRelay(h); next != geo.Nobody {
		return next, ""
	}
	if h.useTLR {
		return geo.Nobody, lostLocally
	}
	for t.passAnchors(h, &view); h.passed < len(h.anchors); h.passAnchor() {
		if next, why := t.geodesic(h, &view, h.anchors[h.passed]); why == "" || !t.SkipAnchors {
			return next, why
		}
	}
	if h.To == geo.Nobody && h.message != nil && t.endsHere(h, &view) {
		return geo.Nobody, protocols.NoRoute
	}
	if view.Place.Dist(h.Place) <= t.reach {
		t.cutLoop(h)
	}
	return t.geodesic(h, &view, h.Place)
}

// cutLoop leaves a few hops to a packet whose addressee should be here, and is out of TLR's reach.
func (t *terminode) cutLoop(h *header) {
	bypassed := h.To != h.destination() && t.config.Friends.Bypass
	if excess := h.TTL - int32(t.LoopTTL); excess > 0 && t.TLR && t.LoopTTL > 0 && h.To != geo.Nobody && !bypassed {
		h.TTL, h.cut = h.TTL-excess, h.cut+excess
	}
}

// byTLR sets the use-TLR bit. With TLR off, next can only be the addressee, and is a greedy choice.
func (t *terminode) byTLR(h *header, next protocols.NodeID) (protocols.NodeID, protocols.Reason) {
	h.Greedily()
	h.relays = nil
	if t.TLR {
		t.setUseTLR(h)
	}
	if next != h.To && t.repeats(h, next, h.To) {
		return geo.Nobody, lostLocally // stale tables point at each other
	}
	return next, ""
}

// repeats reports whether this node has sent the packet by that next hop toward that node before.
func (t *terminode) repeats(h *header, next, toward protocols.NodeID) bool {
	return t.DropLoops && t.steps.Repeats(h.Serial, uint64(next), uint64(toward)) && !h.Retrying()
}

func (t *terminode) setUseTLR(h *header) {
	if !h.useTLR {
		h.useTLR, h.setTLR = true, t.node.ID()
	}
}

// geodesic is GPF toward a place.
func (t *terminode) geodesic(h *header, view *geo.View, target spatial.Point) (protocols.NodeID, protocols.Reason) {
	if h.Recovered(view.Place, target) {
		if t.Forwarding == "angle" {
			if next := t.byAngle(h, view.Place, target); next != geo.Nobody {
				return next, ""
			}
		}
		t.aimWalk(h, view.Place, target)
	}
	return h.Next(view, target)
}

// endsHere reports whether a message for a place has come as near as it should.
func (t *terminode) endsHere(h *header, view *geo.View) bool {
	stuck := view.Greedy(h.Place, geo.Nobody) == geo.Nobody
	if m, forHome := h.message.(homeMessage); forHome {
		return stuck && t.locator.Near(m.Message)
	}
	return stuck || view.Place.Dist(h.Place) <= t.reach
}
