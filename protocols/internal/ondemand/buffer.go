package ondemand

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// BufferLimits bounds a Buffer. Its fields are settings, for a protocol to keep under the key "buffer".
type BufferLimits struct {
	Packets int         `key:"packets" min:"1" max:"65536" doc:"How many packets may wait for routes at one node; the oldest makes room."`
	Timeout kernel.Time `key:"timeout" min:"1ms" doc:"How long a packet may wait for a route."`
}

// DefaultBuffer returns the limits that ns-2 gives AODV and DSR.
func DefaultBuffer() BufferLimits { return BufferLimits{Packets: 64, Timeout: 30 * kernel.Second} }

// Buffer holds data packets that wait for a route, oldest first.
type Buffer struct {
	held []heldPacket
	// firstStays remembers the latest packets. One that returns again and again from a
	// link that can be found but not used, such as a one-way link, must not live for ever.
	firstStays []stay
}

type stay struct {
	packet uint64
	ends   kernel.Time
}

type heldPacket struct {
	protocols.Packet
	deadline kernel.Time
}

// Add keeps p, and drops the oldest packet if there is no room. If p was
// first here longer ago than the timeout, it drops p instead.
func (b *Buffer) Add(node protocols.Node, p protocols.Packet, limits BufferLimits) {
	b.Expire(node)
	if i := slices.IndexFunc(b.firstStays, func(s stay) bool { return s.packet == p.ID() }); i < 0 {
		b.firstStays = append(b.firstStays[max(0, len(b.firstStays)+1-limits.Packets):], stay{p.ID(), node.Now() + limits.Timeout})
	} else if b.firstStays[i].ends <= node.Now() {
		node.Drop(p, protocols.BufferTimeout)
		return
	}
	if len(b.held) >= limits.Packets {
		node.Drop(b.held[0].Packet, protocols.BufferFull)
		b.held = slices.Delete(b.held, 0, 1)
	}
	b.held = append(b.held, heldPacket{p, node.Now() + limits.Timeout})
}

// Expire drops the packets that have waited too long.
func (b *Buffer) Expire(node protocols.Node) {
	late := 0
	for ; late < len(b.held) && b.held[late].deadline <= node.Now(); late++ {
		node.Drop(b.held[late].Packet, protocols.BufferTimeout)
	}
	b.held = slices.Delete(b.held, 0, late)
}

// Trim drops the oldest packets for dst until no more than keep are left.
func (b *Buffer) Trim(node protocols.Node, dst protocols.NodeID, keep int) {
	for i := len(b.held) - 1; i >= 0; i-- {
		if b.held[i].Dst() != dst {
			continue
		}
		if keep--; keep < 0 {
			node.Drop(b.held[i].Packet, protocols.BufferFull)
			b.held = slices.Delete(b.held, i, i+1)
		}
	}
}

// Has reports whether a packet waits for dst.
func (b *Buffer) Has(dst protocols.NodeID) bool {
	for i := range b.held {
		if b.held[i].Dst() == dst {
			return true
		}
	}
	return false
}

// Take removes and returns the packets for dst that have not waited too long, oldest first.
func (b *Buffer) Take(node protocols.Node, dst protocols.NodeID) []protocols.Packet {
	b.Expire(node)
	var taken []protocols.Packet
	b.held = slices.DeleteFunc(b.held, func(h heldPacket) bool {
		if h.Dst() == dst {
			taken = append(taken, h.Packet)
		}
		return h.Dst() == dst
	})
	return taken
}
