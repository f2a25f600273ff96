package olsr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// Sizes on the air.
const (
	packetHeaderBytes = 4
	messageBytes      = 16 // a HELLO or TC that lists no one
	linkCodeBytes     = 4
	addressBytes      = 4
	maxPacketBytes    = protocols.MaxBytes - protocols.IPAndUDPBytes
)

// packet is an OLSR packet: any number of messages (section 3.3).
type packet struct {
	seq   uint32
	hello *hello // or nil
	tcs   []tcCopy
}

func (p *packet) kind() string {
	switch {
	case p.hello == nil:
		return "tc"
	case len(p.tcs) == 0:
		return "hello"
	}
	return "hello_tc"
}

func (p *packet) String() string {
	parts := []string{fmt.Sprintf("packet %d", p.seq)}
	if p.hello != nil {
		parts = append(parts, fmt.Sprintf("HELLO %v", p.hello.links))
	}
	for _, c := range p.tcs {
		parts = append(parts, fmt.Sprintf("TC %d of node %d %v", c.seq, c.originator, c.advertised))
	}
	return strings.Join(parts, "; ")
}

// fragment is one frame of a packet whose single message is too long for a frame.
type fragment struct {
	whole        *packet
	index, count int
}

func (f fragment) String() string {
	return fmt.Sprintf("fragment %d of %d of %v", f.index+1, f.count, f.whole)
}

// assembly counts the fragments that have come of a neighbour's latest long packet.
type assembly struct {
	seq      uint32
	received int
}

// relay holds a message back for a jitter, or until something else is sent (section 3.5).
func (r *router) relay(c tcCopy, now kernel.Time) {
	if len(r.outbox) == 0 {
		delay := r.jitter()
		r.sendAt = now + delay
		r.node.After(delay, protocols.Timer{Kind: outboxTimer})
	}
	r.outbox = append(r.outbox, c)
}

// send broadcasts the HELLO, if there is one, and the outbox, in as few packets as hold them.
func (r *router) send(h *hello) {
	for waiting := r.outbox; h != nil || len(waiting) > 0; h = nil {
		bytes, taken := packetHeaderBytes, 0
		if h != nil {
			bytes += h.bytes
		}
		for _, c := range waiting {
			if bytes > packetHeaderBytes && bytes+int(c.bytes) > maxPacketBytes {
				break
			}
			bytes += int(c.bytes)
			taken++
		}
		r.packetSeq++
		r.broadcast(&packet{seq: r.packetSeq, hello: h, tcs: slices.Clone(waiting[:taken])}, bytes)
		waiting = waiting[taken:]
	}
	r.outbox = r.outbox[:0]
}

func (r *router) broadcast(p *packet, bytes int) {
	if bytes <= maxPacketBytes {
		r.node.Broadcast(protocols.Control(p.kind(), p, bytes))
		return
	}
	count := (bytes + maxPacketBytes - 1) / maxPacketBytes
	for i := range count {
		r.node.Broadcast(protocols.Control(p.kind(), fragment{p, i, count}, min(maxPacketBytes, bytes-i*maxPacketBytes)))
	}
}

// receiveControl ignores the headers of other protocols, which other groups of nodes may run.
func (r *router) receiveControl(header any, from protocols.NodeID) {
	switch h := header.(type) {
	case *packet:
		r.receivePacket(h, from)
	case fragment:
		a := r.assembling.Put(from, nil)
		if a.seq != h.whole.seq {
			*a = assembly{seq: h.whole.seq}
		}
		if a.received++; a.received == h.count {
			r.receivePacket(h.whole, from)
		}
	}
}

func (r *router) receivePacket(p *packet, from protocols.NodeID) {
	now, l := r.node.Now(), r.links.find(from)
	if p.hello != nil {
		if l == nil {
			l = r.links.add(link{neighbour: from, pending: r.Hysteresis.Enabled})
		}
		r.receiveHello(p.hello, l, now)
	}
	if l == nil {
		return
	}
	if r.Hysteresis.Enabled {
		r.ratePacket(l, p.seq, now)
	}
	if len(p.tcs) > 0 && l.symmetric(now) {
		r.receiveTCs(p.tcs, l.selector(now), now)
	}
}
