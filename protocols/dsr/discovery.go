package dsr

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// request is a Route Request (6.2).
type request struct {
	record  ondemand.Path // from the initiator to the last sender
	id      uint32
	target  protocols.NodeID
	maxHops int
	broken  *ondemand.BrokenLink // a Route Error that rides along (3.4.4)
}

// requestMemory is how long a request is remembered. Its record keeps a later copy from circling.
const requestMemory = 30 * kernel.Second

// Request sends one request of a discovery (8.2.1). Attempts take turns to ask the neighbours and
// the whole network. For packets that it salvages, a relay asks only its neighbours, and only once.
func (d *router) Request(dst protocols.NodeID, attempt int) (wait kernel.Time, sent bool) {
	if !d.discovery.Originated(dst) {
		if attempt > 0 {
			return 0, false
		}
		d.initiate(dst, 1)
		return d.RequestPeriod, true
	}
	if d.RingZero {
		if attempt%2 == 0 {
			d.initiate(dst, 1)
			return d.RingZeroTimeout, true
		}
		attempt /= 2
	}
	d.initiate(dst, d.MaxHops)
	wait = d.RequestPeriod
	for ; attempt > 0 && wait < d.MaxRequestPeriod; attempt-- {
		wait *= kernel.Time(d.RequestBackoff)
	}
	return min(wait, d.MaxRequestPeriod), true
}

func (d *router) initiate(target protocols.NodeID, maxHops int) {
	d.requests++
	h := request{record: ondemand.Path{d.self}, id: d.requests, target: target, maxHops: maxHops}
	if d.SpreadErrors && d.node.Now() < d.spreadUntil {
		h.broken = d.lastError
		if maxHops > 1 {
			d.spreadUntil = 0
		}
	}
	d.broadcast(protocols.Control("rreq", nil, 0), h)
}

func (d *router) broadcast(p protocols.Packet, h request) {
	p.Header, p.HeaderBytes = &h, int32(optionsBytes+requestBytes+h.record[1:].Bytes())
	if h.broken != nil {
		p.HeaderBytes += errorBytes
	}
	ondemand.Flood(d.node, p)
}

// receiveRequest answers or passes on a request (8.2.2). The target answers every copy, so that
// the initiator learns several routes.
func (d *router) receiveRequest(p protocols.Packet, h *request, from protocols.NodeID) {
	first := d.seen.First(d.node, from, h.record[0], h.id, requestMemory)
	if !first && (h.target != d.self || d.seen.Blacklisted(d.node, from)) || slices.Contains(h.record, d.self) {
		return
	}
	if h.broken != nil {
		d.cache.cut(d.self, *h.broken)
	}
	onward := *h
	onward.record = h.record.Extended(d.self)
	if h.target == d.self {
		d.holdAnswer(onward.record)
	} else if !d.replyFromCache(onward.record, h.target) && len(h.record) < h.maxHops {
		d.broadcast(p, onward)
	}
}

// answer is a target's reply, which waits out a jitter so as not to meet the flood that it answers (8.2.4).
type answer struct {
	route ondemand.Path
	due   kernel.Time
}

const answerTimer int32 = 0

func (d *router) holdAnswer(route ondemand.Path) {
	jitter := d.node.Rand().Between(0, ondemand.MaxJitter)
	d.answers = append(d.answers, answer{route, d.node.Now() + jitter})
	d.node.After(jitter, protocols.Timer{Kind: answerTimer})
}

func (d *router) sendAnswer() {
	i := slices.IndexFunc(d.answers, func(a answer) bool { return a.due <= d.node.Now() })
	route := d.answers[i].route
	d.answers = slices.Delete(d.answers, i, i+1)
	d.sendReply(route, route.Reversed())
}

// replyFromCache answers in the target's place, unless the route would visit a node twice (8.2.3).
func (d *router) replyFromCache(record ondemand.Path, target protocols.NodeID) bool {
	if !d.CacheReplies {
		return false
	}
	rest := d.cache.use(target, false)
	recorded := func(node protocols.NodeID) bool { return slices.Contains(record, node) }
	if rest == nil || len(record)-1+len(rest) > d.MaxHops || slices.ContainsFunc(rest, recorded) {
		return false
	}
	d.sendReply(slices.Concat(record, rest), record.Reversed())
	return true
}

// sendReply returns a route to its initiator. 802.11 needs links that work both ways, so back is
// the reverse of the way here (8.2.4).
func (d *router) sendReply(route, back ondemand.Path) {
	d.send(protocols.Control("rrep", nil, 0), routed{reply: route}, back)
	d.remember(&d.cache.primary, back[1:])
}
