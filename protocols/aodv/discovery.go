package aodv

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocols/internal/psf"
)

// request is an RREQ (5.1). Its hop count is Packet.Hops, so a whole flood can share one header.
type request struct {
	origin, dst       protocols.NodeID
	id                uint32
	originSeq, dstSeq ondemand.Seq
	ttl               int32       // as the originator set it
	region            *psf.Region // nil in a plain flood
}

// reply is an RREP (5.2): a route to dst, on its way to origin.
type reply struct {
	origin, dst protocols.NodeID
	seq         ondemand.Seq
	hops        int32 // from the node that answered; Packet.Hops adds the rest
	lifetime    kernel.Time
}

const (
	requestBytes = 24
	replyBytes   = 20
)

// Request sends one request of a discovery (6.3) or of a local repair.
func (a *router) Request(dst protocols.NodeID, attempt int) (wait kernel.Time, sent bool) {
	r := a.entry(dst)
	r.Expires = a.node.Now() // the entry is in use, so it must not be deleted
	switch {
	case r.repairTTL > 0 && attempt == 0:
		a.flood(dst, r.Seq, int(r.repairTTL), nil)
		return a.LocalRepairWait, true
	case r.repairTTL > 0:
		// The repair's one attempt has failed. The search goes on only for this node's own packets.
		r.repairTTL = 0
		a.reportNoRoute(dst)
		if !a.discovery.Originated(dst) {
			return 0, false
		}
	}
	var region *psf.Region
	if a.selective != nil {
		// The selective floods come first, and leave the plain search all its attempts.
		region = a.selective.Begin(attempt)
		if attempt -= a.PSF.FallbackAfter; attempt < 0 {
			a.flood(dst, r.Seq, a.NetDiameter, region)
			return a.replyWait(a.NetDiameter, 1), true
		}
	}
	ttl, wide := a.ring(int(r.Hops), attempt)
	if wide > 1+a.RequestRetries {
		r.Hops = 0
		return a.MaxRequestTimeout, false
	}
	a.flood(dst, r.Seq, ttl, region)
	return a.replyWait(ttl, max(1, wide)), true
}

func (c *config) replyWait(ttl, roundTrips int) kernel.Time {
	return min(kernel.Time(2*min(ttl, c.expectedHops)*roundTrips)*c.NodeTraversalTime, c.MaxRequestTimeout)
}

// ring is the expanding ring search (6.4). It returns an attempt's hop limit, and how many attempts
// up to this one were network-wide. lastHops is the last known distance, or 0.
func (s *settings) ring(lastHops, attempt int) (ttl, wide int) {
	ttl = lastHops
	for range attempt + 1 {
		switch {
		case ttl == 0 && s.TTLStart > 0:
			ttl = s.TTLStart
		case ttl > 0 && ttl < s.TTLThreshold:
			ttl += s.TTLIncrement
		default:
			ttl = s.NetDiameter
		}
		if ttl >= s.NetDiameter {
			ttl, wide = s.NetDiameter, wide+1
		}
	}
	return ttl, wide
}

func (a *router) flood(dst protocols.NodeID, dstSeq ondemand.Seq, ttl int, region *psf.Region) {
	a.seq = a.seq.Next()
	a.requests++
	h := &request{origin: a.self, dst: dst, id: a.requests, originSeq: a.seq, dstSeq: dstSeq, ttl: int32(ttl), region: region}
	ondemand.Flood(a.node, protocols.Control("rreq", h, requestBytes+region.Bytes()))
}

// receiveRequest handles the first copy of a request (6.5).
func (a *router) receiveRequest(p protocols.Packet, h *request, from protocols.NodeID) {
	if h.origin == a.self {
		return
	}
	a.heard(from)
	now := a.node.Now()
	back, _ := a.learn(h.origin, from, h.originSeq, p.Hops(), a.ReverseRouteTimeout)
	// Fresher news of a break may have overtaken the request. This node then has no way back for a reply.
	if back.Up {
		back.Expires = max(back.Expires, now+a.ReverseRouteTimeout)
	}

	switch r := a.routes.Get(h.dst); {
	case h.dst == a.self && back.Up:
		// A new number each time, or a relay that has the last one would not pass the reply on.
		a.seq = a.seq.Latest(h.dstSeq).Next()
		a.sendReply(back, &reply{origin: h.origin, dst: a.self, seq: a.seq, lifetime: a.MyRouteTimeout})
	case r != nil && r.Active(now) && !h.dstSeq.After(r.Seq) && !a.DestinationOnly && back.Up:
		a.replyFromTable(h, r, back)
	case h.dst != a.self && p.Hops() < int(h.ttl):
		a.relayRequest(p, h, r)
	}
}

// relayRequest rebroadcasts a request with the freshest number known. r is the entry for its destination, or nil.
func (a *router) relayRequest(p protocols.Packet, h *request, r *route) {
	region, dstSeq := h.region, h.dstSeq
	if region != nil && a.selective != nil {
		if region = a.selective.Relay(region, p.Hops()); region == nil {
			return
		}
	}
	if r != nil {
		dstSeq = dstSeq.Latest(r.Seq)
	}
	if region != h.region || dstSeq != h.dstSeq {
		changed := *h
		changed.region, changed.dstSeq = region, dstSeq
		p.Header = &changed
	}
	ondemand.Flood(a.node, p)
}

// replyFromTable answers in the destination's place (6.6.2, 6.6.3).
func (a *router) replyFromTable(h *request, onward, back *route) {
	now := a.node.Now()
	onward.relied, back.relied = true, true
	a.sendReply(back, &reply{h.origin, h.dst, onward.Seq, int32(onward.Hops), onward.Expires - now})
	if a.GratuitousReply {
		a.sendReply(onward, &reply{h.dst, h.origin, back.Seq, int32(back.Hops), back.Expires - now})
	}
}

func (a *router) sendReply(along *route, h *reply) {
	a.node.Unicast(along.Next, protocols.Control("rrep", h, replyBytes))
}

// receiveReply sets up the forward route, and passes the reply on if it was news (6.7).
func (a *router) receiveReply(p protocols.Packet, h *reply, from protocols.NodeID) {
	a.heard(from)
	if h.dst == a.self {
		return
	}
	onward, news := a.learn(h.dst, from, h.seq, int(h.hops)+p.Hops(), h.lifetime)
	if back := a.active(h.origin); news && back != nil {
		onward.relied = true
		a.send(p, back)
	}
}
