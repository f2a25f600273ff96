package hello

import (
	"sync"

	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/kernel"
)

// Listener is a protocol that does nothing with a Hello but note it in a table, and that empties
// its inbox into the table before each use. It is then given a Hello directly only if the inbox is full.
//
// Hearing a Hello is the most frequent thing that a large network does, and its cost is that of
// loading the receiver's table from memory. With an inbox the table is loaded once for many Hellos.
type Listener interface{ Listen(*Inbox) }

// Inbox holds the Hellos that a node has received since it last looked, in four cache lines.
type Inbox struct {
	count, room int32
	hellos      [31]*Hello
}

// Drain empties the inbox into note, oldest first.
func (in *Inbox) Drain(note func(*Hello)) {
	taken := in.hellos[:in.count]
	in.count = 0
	for _, h := range taken {
		prefetch.Value(h)
	}
	for _, h := range taken {
		note(h)
	}
	clear(taken) // or a slot that is seldom used would keep an old Hello alive
}

// Inboxes holds the inboxes of a run. It takes no memory until one is opened.
type Inboxes struct {
	once   sync.Once
	byNode []Inbox
}

// Open returns the inbox of one of so many nodes. Different nodes' may be opened at once.
func (b *Inboxes) Open(node kernel.NodeID, nodes int) *Inbox {
	b.once.Do(func() { b.byNode = make([]Inbox, nodes) })
	in := &b.byNode[node]
	in.room = int32(len(in.hellos))
	return in
}

// Post puts h in the receivers' inboxes, and returns those that have none or no room, in the same slice.
func (b *Inboxes) Post(h *Hello, receivers []kernel.NodeID) []kernel.NodeID {
	if b.byNode == nil {
		return receivers
	}
	for _, node := range receivers {
		prefetch.Value(&b.byNode[node].count)
	}
	rest := receivers[:0]
	for _, node := range receivers {
		if in := &b.byNode[node]; in.count < in.room {
			in.hellos[in.count] = h
			in.count++
		} else {
			rest = append(rest, node)
		}
	}
	return rest
}

// Warm starts loading a node's inbox.
func (b *Inboxes) Warm(node kernel.NodeID) {
	if b.byNode != nil {
		prefetch.Value(&b.byNode[node])
	}
}

// WarmContents starts loading the Hellos in a node's inbox.
func (b *Inboxes) WarmContents(node kernel.NodeID) {
	if b.byNode != nil {
		in := &b.byNode[node]
		for _, h := range in.hellos[:in.count] {
			prefetch.Value(h)
		}
	}
}
