package aodv

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// hello is a reply that a node broadcasts about itself (6.9).
type hello struct{ seq ondemand.Seq }

// sendHello also breaks the links to neighbours that have fallen silent.
func (a *router) sendHello() {
	for neighbour, lapses := range a.neighbours.All() {
		if *lapses != 0 && *lapses <= a.node.Now() {
			*lapses = 0
			a.linkBroke(neighbour, a.node.Withdraw(neighbour))
		}
	}
	a.seq = max(a.seq, 1)
	ondemand.Flood(a.node, protocols.Control("hello", &hello{a.seq}, replyBytes))
	a.node.After(a.HelloInterval, protocols.Timer{Kind: helloTimer})
}

func (a *router) receiveHello(h *hello, from protocols.NodeID) {
	a.watch(from)
	// A HELLO restores a broken route under the neighbour's own number, since a direct route cannot be part of
	// a loop. To keep what the break added would put this node ahead of the neighbour, whose requests would look stale.
	known := a.entry(from)
	if !known.Active(a.node.Now()) && known.Seq.After(h.seq) {
		known.Seq = known.Seq.Previous()
	}
	r, _ := a.learn(from, from, known.Seq.Latest(h.seq), 1, a.helloTimeout())
	r.Expires = max(r.Expires, a.node.Now()+a.helloTimeout())
}

// watch expects HELLOs from a neighbour, from now on.
func (a *router) watch(neighbour protocols.NodeID) {
	*a.neighbours.Put(neighbour, func(lapses *kernel.Time) bool { return *lapses == 0 }) = a.node.Now() + a.helloTimeout()
}
