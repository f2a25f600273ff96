// Package geo is what the geographic protocols share: the neighbour table,
// and greedy and perimeter forwarding.
package geo

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Sizes of header fields on the air.
const (
	IDBytes    = 4
	PlaceBytes = 8
	TimeBytes  = 4
)

// Nobody stands where a node's id would, if there is no such node.
const Nobody protocols.NodeID = -1

// Hello is what a node tells its neighbours. It is immutable once sent, so all their tables share it.
type Hello struct {
	At    kernel.Time
	Place spatial.Point
	ID    protocols.NodeID
	// absent has a bit set for each class of ids that Neighbours lacks, which mostly spares loading them.
	absent uint32
	// Neighbours are the sender's, if its protocol lists them.
	Neighbours []protocols.NodeID
	// Places, if set, says where each of the Neighbours is. A pointer keeps Hello to one cache line.
	Places *[]spatial.Point
}

// List sets Neighbours to a copy of ids.
func (h *Hello) List(ids []protocols.NodeID) {
	h.Neighbours, h.absent = slices.Clone(ids), ^uint32(0)
	for _, id := range ids {
		h.absent &^= class(id)
	}
}

// MayList is true if Neighbours holds id, and usually false if not.
func (h *Hello) MayList(id protocols.NodeID) bool { return h.absent&class(id) == 0 }

// class keeps near numbers together, since large movement models number their nodes by place.
func class(id protocols.NodeID) uint32 { return 1 << (uint32(id) >> 6 * 0x9e3779b1 >> 27) }

const (
	inlineNeighbours = 48
	maxNeighbours    = 4096
)

// Table holds each neighbour's last Hello. It must not be copied.
//
// Hearing a Hello is the most frequent thing a large network does, and costs what its cache misses
// cost. So Hear reads only the ids, which lie next to the slice headers unless the node has unusually
// many neighbours, and neither allocates nor follows a pointer. Put the Table first in its node.
type Table struct {
	ids       []protocols.NodeID
	hellos    []*Hello
	idRoom    [inlineNeighbours]protocols.NodeID
	helloRoom [inlineNeighbours]*Hello
}

// Hear takes the latest Hello of a neighbour.
func (t *Table) Hear(from protocols.NodeID, hello *Hello) {
	if i := slices.Index(t.ids, from); i >= 0 {
		t.hellos[i] = hello
		return
	}
	if len(t.ids) == maxNeighbours {
		return
	}
	if len(t.ids) == cap(t.ids) {
		t.resize()
	}
	t.ids, t.hellos = append(t.ids, from), append(t.hellos, hello)
}

// resize moves the entries to where they have some room to spare.
func (t *Table) resize() {
	if len(t.ids) < inlineNeighbours {
		t.ids, t.hellos = append(t.idRoom[:0], t.ids...), append(t.helloRoom[:0], t.hellos...)
		return
	}
	room := len(t.ids) * 3 / 2
	t.ids = append(make([]protocols.NodeID, 0, room), t.ids...)
	t.hellos = append(make([]*Hello, 0, room), t.hellos...)
	clear(t.helloRoom[:])
}

// Find returns a neighbour's last Hello, however old, or nil.
func (t *Table) Find(id protocols.NodeID) *Hello {
	if i := slices.Index(t.ids, id); i >= 0 {
		return t.hellos[i]
	}
	return nil
}

// Remove forgets a neighbour.
func (t *Table) Remove(id protocols.NodeID) {
	if i := slices.Index(t.ids, id); i >= 0 {
		t.removeAt(i)
	}
}

func (t *Table) removeAt(i int) {
	last := len(t.ids) - 1
	t.ids[i], t.hellos[i] = t.ids[last], t.hellos[last]
	t.hellos[last] = nil
	t.ids, t.hellos = t.ids[:last], t.hellos[:last]
}

// Since forgets every Hello made before the given time, and returns the rest.
// The slice is valid until the table changes.
func (t *Table) Since(oldest kernel.Time) []*Hello {
	for i := len(t.hellos) - 1; i >= 0; i-- {
		if t.hellos[i].At < oldest {
			t.removeAt(i)
		}
	}
	if cap(t.ids) > inlineNeighbours && len(t.ids) < inlineNeighbours*3/4 {
		t.resize()
	}
	return t.hellos
}

// IDs lists the neighbours in the order of Since. The slice is valid until the table changes.
func (t *Table) IDs() []protocols.NodeID { return t.ids }

// Jittered returns a time within the given share of the interval, on either side.
func Jittered(rand *kernel.Rand, interval kernel.Time, share float64) kernel.Time {
	spread := kernel.Time(float64(interval) * share)
	return max(kernel.Microsecond, rand.Between(interval-spread, interval+spread))
}

// BroadcastJitter returns how long to hold a broadcast that other nodes may be about to make too.
func BroadcastJitter(rand *kernel.Rand) kernel.Time { return rand.Between(0, 10*kernel.Millisecond) }
