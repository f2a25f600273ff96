package lpar

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/lar"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocols/internal/psf"
	"github.com/terminode-sim/terminode/spatial"
)

// request seeks a route. At most one of toward, zone and region is set; with none, it floods the network.
type request struct {
	origin, dst    protocols.NodeID
	id             uint32
	source, sender *lar.Sighting

	toward *lar.Sighting // of dst
	zone   *spatial.Rect
	region *psf.Region
}

func (h *request) bytes() int32 {
	size := 16 + 2*lar.SightingBytes + h.region.Bytes()
	if h.toward != nil {
		size += lar.SightingBytes
	}
	if h.zone != nil {
		size += lar.ZoneBytes
	}
	return int32(size)
}

// search is how far the discovery of one destination has come.
type search struct {
	triedZone bool
	floods    int // network-wide
}

// trail leads replies back to the originator of a request.
type trail struct {
	previous protocols.NodeID
	request  uint32
	expires  kernel.Time
}

// Request takes the next of the three stages that what is known of the destination allows.
func (r *router) Request(dst protocols.NodeID, attempt int) (wait kernel.Time, sent bool) {
	now, s := r.node.Now(), r.searches.Put(dst, nil)
	if attempt == 0 {
		*s = search{}
	}
	r.requests++
	h := request{origin: r.self, dst: dst, id: r.requests, source: lar.Here(r.node)}
	known := r.sightings.Of(dst, now)

	if attempt == 0 && known != nil && now < known.At+r.FreshPosition {
		unicast := h
		if unicast.toward = known; r.steer(protocols.Control("rreq_unicast", nil, 0), unicast) {
			return r.UnicastTimeout, true
		}
	}
	if !s.triedZone && known != nil && now < known.At+r.PositionLifetime {
		s.triedZone, h.zone = true, r.Zone(r.node, known)
		r.flood(protocols.Control(lar.ZoneRequest, nil, 0), h)
		return r.RequestTimeout, true
	}
	if r.psf != nil {
		h.region = r.psf.Begin(s.floods)
	}
	r.flood(protocols.Control(lar.WideRequest, nil, 0), h)
	s.floods++
	return r.Timeout(s.floods - 1), true
}

func (r *router) flood(p protocols.Packet, h request) {
	h.sender = lar.Here(r.node)
	p.Header, p.HeaderBytes = &h, h.bytes()
	ondemand.Flood(r.node, p)
}

func (r *router) receiveRequest(p protocols.Packet, h *request, from protocols.NodeID) {
	r.sightings.Note(from, h.sender)
	switch {
	case h.origin == r.self, r.seen.Blacklisted(r.node, from):
	case r.stableFloods && h.toward == nil && !r.lasts(h.sender, r.floodStableTime): // a later copy may come over a better link
	case h.dst == r.self:
		r.sightings.Note(h.origin, h.source)
		r.answer(h, from)
	case r.seen.First(r.node, from, h.origin, h.id, lar.RequestMemory):
		r.sightings.Note(h.origin, h.source)
		if p.Hops() < r.MaxHops && r.relay(p, *h) {
			r.leaveTrail(h, from)
		}
	}
}

// relay passes a request on, if its stage lets this node, and reports whether it did.
func (r *router) relay(p protocols.Packet, h request) bool {
	switch {
	case h.toward != nil:
		return r.steer(p, h)
	case h.zone != nil && !h.zone.Contains(r.node.Position()):
		return false
	case h.region != nil:
		if h.region = r.psf.Relay(h.region, p.Hops()); h.region == nil {
			return false
		}
	}
	r.flood(p, h)
	return true
}

// leaveTrail keeps the way back of an originator's latest request only, so that trails form no circle.
func (r *router) leaveTrail(h *request, from protocols.NodeID) {
	now := r.node.Now()
	if back := r.trails.Put(h.origin, func(t *trail) bool { return t.expires <= now }); h.id > back.request {
		*back = trail{from, h.id, now + lar.RequestMemory}
	}
}

// answer replies to the first copy of a request, and to the second for a secondary route.
func (r *router) answer(h *request, from protocols.NodeID) {
	copies := 1
	if r.Secondary {
		copies = 2
	}
	if seq, due := r.answers.Due(h.origin, h.id, copies); due {
		r.node.Unicast(from, protocols.Control(lar.Reply, &reply{h.origin, r.self, seq, lar.Here(r.node)}, replyBytes))
	}
}
