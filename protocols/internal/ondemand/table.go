package ondemand

import (
	"iter"

	"github.com/terminode-sim/terminode/protocols"
)

// Table maps nodes to values. It is not a Go map because it keeps values
// in place, and iterates in an order that depends only on what was put in it.
//
// A pointer to a value is good until the next Put.
type Table[V any] struct {
	slots []slot[V] // open addressing; the length is a power of two
	used  int32
}

type slot[V any] struct {
	key   protocols.NodeID // the node plus 1; 0 in a free slot
	value V
}

// probe returns the slot that holds key, or the free one where it belongs.
func (t *Table[V]) probe(key protocols.NodeID) *slot[V] {
	size := uint64(len(t.slots))
	for i := uint64(uint32(key)*0x9e3779b1) * size >> 32; ; i = (i + 1) & (size - 1) {
		if s := &t.slots[i]; s.key == key || s.key == 0 {
			return s
		}
	}
}

// Get returns the node's value, or nil.
func (t *Table[V]) Get(node protocols.NodeID) *V {
	if t.used == 0 {
		return nil
	}
	if s := t.probe(node + 1); s.key != 0 {
		return &s.value
	}
	return nil
}

// Put returns the node's value, adding a zero one if there is none. Before
// the table grows it forgets the values that are stale, unless stale is nil.
func (t *Table[V]) Put(node protocols.NodeID, stale func(*V) bool) *V {
	if value := t.Get(node); value != nil {
		return value
	}
	if int(t.used) >= len(t.slots)*3/4 {
		t.rebuild(stale)
	}
	s := t.probe(node + 1)
	s.key = node + 1
	t.used++
	return &s.value
}

func (t *Table[V]) rebuild(stale func(*V) bool) {
	old := t.slots
	for i := range old {
		if s := &old[i]; s.key != 0 && stale != nil && stale(&s.value) {
			s.key = 0
			t.used--
		}
	}
	size := 4
	for size < 2*int(t.used) {
		size *= 2
	}
	t.slots = make([]slot[V], size)
	for i := range old {
		if s := &old[i]; s.key != 0 {
			*t.probe(s.key) = *s
		}
	}
}

// Len returns the number of values.
func (t *Table[V]) Len() int { return int(t.used) }

// All yields every node and its value. The loop must not call Put.
func (t *Table[V]) All() iter.Seq2[protocols.NodeID, *V] {
	return func(yield func(protocols.NodeID, *V) bool) {
		for i := range t.slots {
			if s := &t.slots[i]; s.key != 0 && !yield(s.key-1, &s.value) {
				return
			}
		}
	}
}
