// Package dsr is Dynamic Source Routing, after RFC 4728, whose sections the comments
// cite. Where the RFC leaves a choice it follows ns-2: see docs/protocols/dsr.md.
package dsr

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

type router struct {
	seen ondemand.Seen
	node protocols.Node
	*settings
	self      protocols.NodeID
	requests  uint32
	unicasts  uint32 // the replies and errors begun here
	cache     cache
	discovery ondemand.Discovery
	answers   []answer

	// lastError goes out with the requests sent before spreadUntil.
	lastError   *ondemand.BrokenLink
	spreadUntil kernel.Time
	shortened   []shortening
	overheard   *recentPackets // nil until the first
}

// routed is the header of every unicast packet: a source route, and at most one other option.
type routed struct {
	ondemand.SourceRoute
	// packet stands for the IP source and identification, which stay the same from hop to hop.
	packet   uint64
	salvages int
	// reply is the route that a Route Reply carries, from the initiator to the target.
	reply ondemand.Path
	// broken is the link that a Route Error reports.
	broken *ondemand.BrokenLink
}

// Sizes on the air, without their lists of addresses (section 6).
const (
	optionsBytes     = 4
	sourceRouteBytes = 4
	requestBytes     = 8
	replyBytes       = 3
	errorBytes       = 16
)

func (h *routed) bytes() int {
	size := optionsBytes
	// The IP header holds the two ends, but a salvaged route lists its start.
	if listed := h.Path[1-min(1, h.salvages) : len(h.Path)-1]; len(listed) > 0 {
		size += sourceRouteBytes + listed.Bytes()
	}
	if h.reply != nil {
		size += replyBytes + h.reply[1:].Bytes()
	}
	if h.broken != nil {
		size += errorBytes
	}
	return size
}

func (d *router) Start() { d.self = d.node.ID() }

func (d *router) Timer(t protocols.Timer) {
	if t.Kind == answerTimer {
		d.sendAnswer()
	} else {
		d.discovery.Timer(t)
	}
}

func (d *router) Originate(p protocols.Packet) { d.route(p) }

// route sends a data packet along the best cached path, or holds it until there is one.
func (d *router) route(p protocols.Packet) {
	onward := d.cache.use(p.Dst(), p.Src() == d.self)
	if onward == nil {
		if d.SalvageRequest || p.Src() == d.self {
			d.discovery.Hold(p)
		} else {
			d.node.Drop(p, protocols.NoRoute)
		}
		return
	}
	var h routed
	p.Label = "source_route"
	if old, ok := p.Header.(*routed); ok && p.Hops() > 0 {
		p.Label, h.salvages = "salvaged", old.salvages+1
	}
	d.send(p, h, d.fromHere(onward))
}

// fromHere turns a cached path into a source route.
func (d *router) fromHere(onward ondemand.Path) ondemand.Path {
	return slices.Concat(ondemand.Path{d.self}, onward)
}

// send starts p on a path that begins at this node.
func (d *router) send(p protocols.Packet, h routed, path ondemand.Path) {
	h.Path, h.packet = path, p.ID()
	if !p.IsData() {
		d.unicasts++
		h.packet = 1<<63 | uint64(d.self)<<32 | uint64(d.unicasts)
	}
	p.Header, p.HeaderBytes = &h, int32(h.bytes())
	d.node.Unicast(path[1], p)
}

func (d *router) Receive(p protocols.Packet, from protocols.NodeID) {
	switch h := p.Header.(type) {
	case *request:
		d.receiveRequest(p, h, from)
	case *routed:
		if h.broken != nil {
			d.cache.cut(d.self, *h.broken)
		}
		if h.Forward(d.node, p) {
			d.snoop(h.Path)
			d.snoop(h.reply)
		} else {
			d.arrive(p, h)
		}
	}
}

// arrive takes a packet at the end of its route.
func (d *router) arrive(p protocols.Packet, h *routed) {
	switch {
	case h.reply != nil:
		d.remember(&d.cache.primary, h.reply[1:])
	case h.broken != nil:
		d.lastError, d.spreadUntil = h.broken, d.node.Now()+spreadTime
	default:
		d.node.Deliver(p)
	}
}

// snoop caches the part of a path that leads on from this node.
func (d *router) snoop(path ondemand.Path) {
	if i := slices.Index(path, d.self); i >= 0 {
		d.remember(&d.cache.secondary, path[i+1:])
	}
}

// remember caches a path that starts at a neighbour, and sends the packets that were waiting for it.
func (d *router) remember(in *paths, onward ondemand.Path) {
	onward = onward[:min(len(onward), d.MaxHops)]
	if len(onward) == 0 || !in.add(onward) {
		return
	}
	for dst := range d.discovery.Sought() {
		if slices.Contains(onward, dst) {
			for _, p := range d.discovery.Found(dst) {
				d.route(p)
			}
		}
	}
}
