// Package olsr is Optimized Link State Routing, RFC 3626, for nodes with one interface.
// Section numbers in comments are the RFC's. See docs/protocols/olsr.md.
//
// The RFC's sets of tuples are not copied out of messages. A router points at the latest HELLO
// of each neighbour and the latest TC of each originator, which all receivers share, and checks
// expiry when it reads them. It selects relays when it sends a HELLO, and searches for a route
// when a packet needs one.
package olsr

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

type router struct {
	node protocols.Node
	id   protocols.NodeID
	*shared

	links    linkSet
	topology topology
	// version counts the changes to links and topology, other than expiry, that may alter a route.
	version uint64
	routes  ondemand.Table[route]

	hello *hello // the last one sent
	tc    *tc    // the last one sent
	tcSeq uint32
	// advertiseUntil is when the last TC that listed anyone expires.
	advertiseUntil kernel.Time

	outbox     []tcCopy
	sendAt     kernel.Time // when the outbox is due
	packetSeq  uint32
	assembling ondemand.Table[assembly]
}

// Kinds of timer.
const (
	helloTimer int32 = iota
	tcTimer
	outboxTimer
	silenceTimer // its Arg is a neighbour
)

// Start gives each timer a random phase, as on nodes that were not switched on together.
func (r *router) Start() {
	r.node.After(r.node.Rand().Between(0, r.HelloInterval), protocols.Timer{Kind: helloTimer})
	r.node.After(r.node.Rand().Between(0, r.TCInterval), protocols.Timer{Kind: tcTimer})
}

func (r *router) Timer(t protocols.Timer) {
	now := r.node.Now()
	switch t.Kind {
	case helloTimer:
		hello := r.makeHello(now)
		if r.TriggeredTC && r.advertisedLinkBroke(now) {
			r.originateTC(now)
		}
		r.send(hello)
		r.node.After(r.HelloInterval-r.jitter(), t)
	case tcTimer:
		if r.originateTC(now) {
			r.send(nil)
		}
		r.topology.forget(now)
		r.node.After(r.TCInterval-r.jitter(), t)
	case outboxTimer:
		if now == r.sendAt {
			r.send(nil)
		}
	case silenceTimer:
		r.checkSilence(protocols.NodeID(t.Arg), now)
	}
}

func (r *router) jitter() kernel.Time { return r.node.Rand().Between(0, r.maxJitter) }

func (r *router) Originate(p protocols.Packet) {
	p.Label = "table"
	r.forward(p)
}

func (r *router) Receive(p protocols.Packet, from protocols.NodeID) {
	switch {
	case !p.IsData():
		r.receiveControl(p.Header, from)
	case p.Dst() == r.id:
		r.node.Deliver(p)
	case p.Hops() >= r.MaxHops:
		r.node.Drop(p, protocols.TTLExpired)
	default:
		r.forward(p)
	}
}

func (r *router) forward(p protocols.Packet) {
	if next := r.nextHop(p.Dst(), r.node.Now()); next != nobody {
		r.node.Unicast(next, p)
	} else {
		r.node.Drop(p, protocols.NoRoute)
	}
}

// SendFailed is the link layer notification of section 13.
func (r *router) SendFailed(p protocols.Packet, to protocols.NodeID) {
	if !r.LinkLayerDetection {
		r.node.Drop(p, protocols.LinkFailed)
		return
	}
	if l := r.links.find(to); l != nil {
		r.lose(l, r.node.Now()+r.NeighbourHoldTime)
	}
	stranded := r.node.Withdraw(to)
	r.forward(p)
	for _, p := range stranded {
		r.forward(p)
	}
}
