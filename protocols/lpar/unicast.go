package lpar

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/lar"
)

// steer unicasts a request one hop toward its destination, and reports whether it knew a way.
func (r *router) steer(p protocols.Packet, h request) bool {
	if known := r.sightings.Of(h.dst, r.node.Now()); known != nil && known.At > h.toward.At {
		h.toward = known
	}
	next := r.nextHop(&h)
	if next != nobody {
		h.sender = lar.Here(r.node)
		p.Header, p.HeaderBytes = &h, h.bytes()
		r.node.Unicast(next, p)
	}
	return next != nobody
}

// nextHop is greedy forwarding over stable links. With no beacons, a neighbour
// is any node whose fresh position and velocity put it within range.
func (r *router) nextHop(h *request) protocols.NodeID {
	now, best := r.node.Now(), nobody
	if r.inRange(h.toward, 0) && r.answering(h.dst, h.toward) {
		if best = h.dst; r.lasts(h.toward, r.StableTime) {
			return best
		}
	}
	target := h.toward.PlaceAt(now)
	least := r.node.Position().Dist2(target)
	for id, known := range r.sightings.Since(now - r.FreshPosition) {
		dist2 := known.PlaceAt(now).Dist2(target)
		if dist2 < least && id != r.self && id != h.origin && r.lasts(known, r.StableTime) && r.answering(id, known) {
			best, least = id, dist2
		}
	}
	return best
}

// lasts reports whether the link to a node is predicted to last for a time. Two nodes on straight
// courses that are in range at two times are in range in between.
func (r *router) lasts(other *lar.Sighting, span kernel.Time) bool {
	return r.inRange(other, 0) && r.inRange(other, span)
}

func (r *router) inRange(other *lar.Sighting, after kernel.Time) bool {
	own := r.node.Position().Add(r.node.Velocity().Scale(after.Seconds()))
	return own.Dist(other.PlaceAt(r.node.Now()+after)) <= r.radioRange
}

// answering reports whether no packet to a node has failed since it was sighted.
func (r *router) answering(id protocols.NodeID, known *lar.Sighting) bool {
	failed := r.silent.Get(id)
	return failed == nil || *failed < known.At
}
