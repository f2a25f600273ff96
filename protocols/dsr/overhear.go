package dsr

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// overhearer is a router that listens to packets meant for others. It is a
// type of its own so that a router that does not listen costs the radio nothing.
type overhearer struct{ *router }

// Overhear caches what the packet shows (3.3.1), and offers a short cut if there is one.
func (d overhearer) Overhear(p protocols.Packet, from, _ protocols.NodeID) {
	h := p.Header.(*routed)
	if d.OverhearOnce && !d.firstOverheard(h.packet) {
		return
	}
	if h.broken != nil {
		d.cache.cut(d.self, *h.broken)
	}
	sender, here := slices.Index(h.Path, from), slices.Index(h.Path, d.self)
	if here < 0 {
		d.remember(&d.cache.secondary, h.Path[sender:])
	} else if here > sender {
		// A node that the packet has passed knows the path, and may since have heard that it broke.
		d.snoop(h.Path)
		d.snoop(h.reply)
		if p.IsData() && d.ShortenRoutes {
			d.shorten(h.Path[:sender+1], h.Path[here:])
		}
	}
}

// recentPackets is a hash table in which a newcomer takes the place of whatever is there.
type recentPackets [64]uint64

func (d *router) firstOverheard(packet uint64) bool {
	if d.overheard == nil {
		d.overheard = new(recentPackets)
	}
	slot := &d.overheard[kernel.Mix(0, packet)%uint64(len(d.overheard))]
	first := *slot != packet
	*slot = packet
	return first
}

// shortening is a row of the Gratuitous Route Reply Table (4.4).
type shortening struct {
	source, sender protocols.NodeID
	expires        kernel.Time
}

const (
	shorteningHoldoff = kernel.Second
	maxShortenings    = 16
)

// shorten tells a source that the nodes between two parts of its route are not needed (8.1.5).
func (d *router) shorten(head, tail ondemand.Path) {
	now := d.node.Now()
	d.shortened = slices.DeleteFunc(d.shortened, func(s shortening) bool { return s.expires <= now })
	told := slices.ContainsFunc(d.shortened, func(s shortening) bool { return s.source == head[0] && s.sender == head.Last() })
	if told || len(d.shortened) == maxShortenings {
		return
	}
	d.shortened = append(d.shortened, shortening{head[0], head.Last(), now + shorteningHoldoff})
	d.sendReply(slices.Concat(head, tail), head.Extended(d.self).Reversed())
}
