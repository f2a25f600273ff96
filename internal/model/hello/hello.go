// Package hello is the broadcast by which geographic protocols keep their neighbour tables, and a cheap way to deliver it.
package hello

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Hello is what a node tells its neighbours. It is immutable once sent, so all their tables share it.
type Hello struct {
	At    kernel.Time
	Place spatial.Point
	ID    kernel.NodeID
	// absent has a bit set for each class of ids that Neighbours lacks, which mostly spares loading them.
	absent uint32
	// Neighbours are the sender's, if its protocol lists them.
	Neighbours []kernel.NodeID
	// Places, if set, says where each of the Neighbours is. A pointer keeps Hello to one cache line.
	Places *[]spatial.Point
}

// List sets Neighbours to a copy of ids.
func (h *Hello) List(ids []kernel.NodeID) {
	h.Neighbours, h.absent = slices.Clone(ids), ^uint32(0)
	for _, id := range ids {
		h.absent &^= class(id)
	}
}

// MayList is true if Neighbours holds id, and usually false if not.
func (h *Hello) MayList(id kernel.NodeID) bool { return h.absent&class(id) == 0 }

// class keeps near numbers together, since large movement models number their nodes by place.
func class(id kernel.NodeID) uint32 { return 1 << (uint32(id) >> 6 * 0x9e3779b1 >> 27) }
