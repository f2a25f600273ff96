package lgf

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/protocols/internal/location"
	"github.com/terminode-sim/terminode/spatial"
)

// header is on data packets and on the location service's messages.
type header struct {
	// to is the addressee, believed to be at place, or geo.Nobody for whoever is nearest place.
	to     protocols.NodeID
	ttl    int32
	place  spatial.Point
	serial uint64
	// path is the source path: the way from the source to the receiver, without the receiver.
	path     []protocols.NodeID
	deadEnds []protocols.NodeID
	// mode and landmark describe the last hop.
	mode     string
	landmark spatial.Point

	source  spatial.Point // for the location service's tracking
	message *location.Message
}

// The modes of a hop.
const (
	local      = "local"
	toLandmark = "landmark"
	rollBack   = "rollback"
)

// exhausted is the fate of a packet that has rolled back to its source, and has no link left to try there.
const exhausted protocols.Reason = "dead_end"

// Anchor shows the landmark in the hops table.
func (h *header) Anchor() (spatial.Point, bool) { return h.landmark, h.mode == toLandmark }

func (r *router) Originate(p protocols.Packet) {
	if place, ok := r.locator.Locate(r.node, p); ok {
		r.forward(p, r.newHeader(p.Dst(), place, p.ID()))
	}
}

// Carry routes a message of the location service.
func (r *router) Carry(m *location.Message) {
	if !r.locator.Takes(m) {
		h := r.newHeader(m.To, m.Place, r.node.Rand().Uint64())
		h.message = m
		r.forward(protocols.Control(m.Kind, nil, 0), h)
	}
}

func (r *router) newHeader(to protocols.NodeID, place spatial.Point, serial uint64) *header {
	return &header{to: to, place: place, serial: serial, source: r.node.Position(), ttl: int32(r.TTL)}
}

func (r *router) receiveRouted(p protocols.Packet, h *header, from protocols.NodeID) {
	switch {
	case h.message != nil && r.locator.Takes(h.message):
	case h.to == r.self:
		r.locator.Delivered(p.Src(), h.source)
		r.node.Deliver(p)
	default:
		if h.mode == rollBack {
			r.tried.mark(h.serial, from, r.node.Now(), r.SoftStateLifetime)
		}
		own := *h
		r.forward(p, &own)
	}
}

// forward is next hop selection (3.2) with path exploration (3.3). It may change h, which is not yet shared.
func (r *router) forward(p protocols.Packet, h *header) {
	target := r.table.find(h.to)
	if h.to == geo.Nobody {
		if target = r.keeper(h); target != nil && target.id == r.self {
			r.locator.DeadEnd(h.message)
			return
		}
	}
	if target != nil && r.open(target, h) {
		r.advance(p, h, target.next, local)
	} else if landmark := r.landmark(h); landmark != nil {
		h.landmark = landmark.placeAt(r.node.Now())
		r.advance(p, h, landmark.next, toLandmark)
	} else {
		r.retreat(p, h)
	}
}

// landmark returns the node at the scope's edge that is nearest the destination,
// among those off the source path whose route is open; or nil at a dead end.
func (r *router) landmark(h *header) (best *entry) {
	now, least := r.node.Now(), math.Inf(1)
	for i := range r.table {
		e := &r.table[i]
		if int(e.metric) != r.Scope {
			continue
		}
		if dist2 := e.placeAt(now).Dist2(h.place); dist2 < least && r.open(e, h) && !slices.Contains(h.path, e.id) {
			best, least = e, dist2
		}
	}
	return best
}

// keeper returns the node in the scope, which may be this one, that is nearest the centre of a home
// region; or nil while none is near it. Landmarks alone would carry a message past the region.
func (r *router) keeper(h *header) (best *entry) {
	// Beyond the region's own radius, so that an empty region does not set off a search of the whole network.
	now, least := r.node.Now(), 2*r.radioRange
	for i := range r.table {
		e := &r.table[i]
		if dist := e.placeAt(now).Dist(h.place); dist < least && r.open(e, h) {
			best, least = e, dist
		}
	}
	return best
}

// send passes p to a neighbour, under a header that is complete but for the hop it spends.
func (r *router) send(p protocols.Packet, h *header, next protocols.NodeID, mode string) {
	h.mode = mode
	h.ttl--
	bytes := 8 + geo.PlaceBytes + geo.IDBytes*(len(h.path)+len(h.deadEnds)) // with serial, TTL and two counts
	if h.message != nil {
		bytes += location.MessageBytes
	} else if p.Label = mode; r.locator.Tracks() {
		bytes += geo.PlaceBytes
	}
	switch p.Header, p.HeaderBytes = h, int32(bytes); {
	case h.ttl < 0:
		r.node.Drop(p, protocols.TTLExpired)
	case p.Bytes() > protocols.MaxBytes:
		r.node.Drop(p, protocols.TooBig)
	default:
		r.node.Unicast(next, p)
	}
}
