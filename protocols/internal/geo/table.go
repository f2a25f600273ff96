// Package geo is what the geographic protocols share: the neighbour table,
// and greedy and perimeter forwarding.
package geo

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/model/hello"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// Sizes of header fields on the air.
const (
	IDBytes    = 4
	PlaceBytes = 8
	TimeBytes  = 4
)

// Nobody stands where a node's id would, if there is no such node.
const Nobody protocols.NodeID = -1

// Hello is what a node tells its neighbours.
type Hello = hello.Hello

const (
	inlineNeighbours = 48
	maxNeighbours    = 4096
)

// Table holds each neighbour's last Hello. It must not be copied.
//
// The entries lie inside the Table unless the node has unusually many neighbours, so that they
// are loaded together with the node. Put the Table first in its node.
type Table struct {
	inbox     *hello.Inbox
	ids       []protocols.NodeID
	hellos    []*Hello
	idRoom    [inlineNeighbours]protocols.NodeID
	helloRoom [inlineNeighbours]*Hello
}

// Listen makes the table take in whatever the inbox holds, before each use.
func (t *Table) Listen(inbox *hello.Inbox) { t.inbox = inbox }

func (t *Table) catchUp() {
	if t.inbox != nil {
		t.inbox.Drain(func(heard *Hello) { t.note(heard.ID, heard) })
	}
}

// Hear takes the latest Hello of a neighbour.
func (t *Table) Hear(from protocols.NodeID, heard *Hello) {
	t.catchUp()
	t.note(from, heard)
}

func (t *Table) note(from protocols.NodeID, heard *Hello) {
	if i := slices.Index(t.ids, from); i >= 0 {
		t.hellos[i] = heard
		return
	}
	if len(t.ids) == maxNeighbours {
		return
	}
	if len(t.ids) == cap(t.ids) {
		t.resize()
	}
	t.ids, t.hellos = append(t.ids, from), append(t.hellos, heard)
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
	t.catchUp()
	if i := slices.Index(t.ids, id); i >= 0 {
		return t.hellos[i]
	}
	return nil
}

// Remove forgets a neighbour.
func (t *Table) Remove(id protocols.NodeID) {
	t.catchUp()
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
	t.catchUp()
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
func (t *Table) IDs() []protocols.NodeID {
	t.catchUp()
	return t.ids
}

// Jittered returns a time within the given share of the interval, on either side.
func Jittered(rand *kernel.Rand, interval kernel.Time, share float64) kernel.Time {
	spread := kernel.Time(float64(interval) * share)
	return max(kernel.Microsecond, rand.Between(interval-spread, interval+spread))
}

// BroadcastJitter returns how long to hold a broadcast that other nodes may be about to make too.
func BroadcastJitter(rand *kernel.Rand) kernel.Time { return rand.Between(0, 10*kernel.Millisecond) }
