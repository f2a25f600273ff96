package lar1

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/lar"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/spatial"
)

type request struct {
	origin, dst protocols.NodeID
	id          uint32
	record      ondemand.Path // from the originator to the last sender
	sighting    *lar.Sighting // of the originator
	zone        *spatial.Rect // nil in a network-wide request
}

const requestBytes = 12 + lar.SightingBytes

// Request floods the request zone first, if the destination's position is known, and then the whole network.
func (r *router) Request(dst protocols.NodeID, attempt int) (wait kernel.Time, sent bool) {
	r.requests++
	h := request{origin: r.self, dst: dst, id: r.requests, sighting: lar.Here(r.node)}
	d := r.destinations.Put(dst, nil)
	if attempt == 0 {
		d.floods = 0
		if known := r.sightings.Of(dst, r.node.Now()); known != nil {
			h.zone = r.Zone(r.node, known)
			r.flood(protocols.Control(lar.ZoneRequest, nil, 0), h)
			return r.RequestTimeout, true
		}
	}
	r.flood(protocols.Control(lar.WideRequest, nil, 0), h)
	d.floods++
	return r.Timeout(d.floods - 1), true
}

// flood adds this node to the request's record, and broadcasts it.
func (r *router) flood(p protocols.Packet, h request) {
	h.record = h.record.Extended(r.self)
	p.Header, p.HeaderBytes = &h, int32(requestBytes+h.record[1:].Bytes())
	if h.zone != nil {
		p.HeaderBytes += lar.ZoneBytes
	}
	ondemand.Flood(r.node, p)
}

// receiveRequest passes a request on within its zone. The destination answers wherever it is.
func (r *router) receiveRequest(p protocols.Packet, h *request, from protocols.NodeID) {
	switch {
	case r.seen.Blacklisted(r.node, from):
	case h.dst == r.self:
		r.sightings.Note(h.origin, h.sighting)
		if _, due := r.answers.Due(h.origin, h.id, r.Routes); due {
			r.send(protocols.Control(lar.Reply, nil, 0), h.record.Extended(r.self).Reversed(), nil)
		}
	case r.seen.First(r.node, from, h.origin, h.id, lar.RequestMemory) && !slices.Contains(h.record, r.self):
		r.sightings.Note(h.origin, h.sighting)
		if len(h.record) < r.MaxHops && (h.zone == nil || h.zone.Contains(r.node.Position())) {
			r.flood(p, *h)
		}
	}
}

// learn caches the route of a reply, and sends the packets that waited for it.
func (r *router) learn(route ondemand.Path) {
	d := r.destinations.Put(route.Last(), nil)
	if !slices.ContainsFunc(d.routes, func(known ondemand.Path) bool { return slices.Equal(known, route) }) {
		d.routes = append(d.routes, route)
		slices.SortStableFunc(d.routes, func(a, b ondemand.Path) int { return len(a) - len(b) })
		d.routes = d.routes[:min(len(d.routes), r.Routes)]
	}
	for _, p := range r.discovery.Found(route.Last()) {
		r.Originate(p)
	}
}
