// Package dsdv is Destination-Sequenced Distance Vector routing, after Perkins and Bhagwat (1994).
// Where the paper leaves a choice it follows ns-2: see docs/protocols/dsdv.md.
package dsdv

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

type router struct {
	node protocols.Node
	*settings
	// seq is even. Another node makes a number odd when it loses its route.
	seq    ondemand.Seq
	routes ondemand.Table[route]
	// neighbours holds when each link lapses, or 0 once it has.
	neighbours ondemand.Table[kernel.Time]
	buffer     ondemand.Buffer

	alarms     [timers]kernel.Time // when each kind of timer is wanted, or Never
	quietUntil kernel.Time         // no triggered update goes out sooner
	declared   bool                // a neighbour has declared this node unreachable
}

// Kinds of timer.
const (
	dumpTimer int32 = iota
	triggerTimer
	linkTimer
	timers
)

// startSpread is the span over which the nodes send their first dumps.
const startSpread = 2 * kernel.Second

func (d *router) Start() {
	d.alarms = [timers]kernel.Time{kernel.Never, kernel.Never, kernel.Never}
	d.wakeBy(dumpTimer, d.node.Rand().Between(0, min(startSpread, d.UpdateInterval)))
}

// wakeBy makes sure that a timer fires no later than at.
func (d *router) wakeBy(kind int32, at kernel.Time) {
	if at < d.alarms[kind] {
		d.alarms[kind] = at
		d.node.After(at-d.node.Now(), protocols.Timer{Kind: kind})
	}
}

func (d *router) Timer(t protocols.Timer) {
	if d.alarms[t.Kind] != d.node.Now() {
		return
	}
	d.alarms[t.Kind] = kernel.Never
	switch t.Kind {
	case dumpTimer:
		d.sendFullDump()
		d.buffer.Expire(d.node)
	case triggerTimer:
		d.sendTriggered()
	case linkTimer:
		d.checkLinks()
	}
}

func (d *router) Originate(p protocols.Packet) {
	p.Label = "table"
	d.forward(p)
}

func (d *router) Receive(p protocols.Packet, from protocols.NodeID) {
	switch {
	case !p.IsData():
		d.receiveUpdate(p.Header.(*update), from)
	case p.Dst() == d.node.ID():
		d.node.Deliver(p)
	case p.Hops() >= d.MaxHops:
		d.node.Drop(p, protocols.TTLExpired)
	default:
		d.forward(p)
	}
}

func (d *router) forward(p protocols.Packet) {
	if r := d.routes.Get(p.Dst()); r != nil && r.metric != infinite {
		d.node.Unicast(r.next, p)
		return
	}
	d.buffer.Add(d.node, p, d.Buffer)
	d.buffer.Trim(d.node, p.Dst(), d.PerDestination)
}

func (d *router) SendFailed(p protocols.Packet, to protocols.NodeID) {
	if !d.LinkLayerDetection {
		d.node.Drop(p, protocols.LinkFailed)
		return
	}
	d.linkBroke(to)
	stranded := d.node.Withdraw(to)
	d.forward(p)
	for _, p := range stranded {
		d.forward(p)
	}
}

// checkLinks breaks the links to neighbours whose updates have stopped.
func (d *router) checkLinks() {
	next := kernel.Never
	for neighbour, lapses := range d.neighbours.All() {
		if *lapses > d.node.Now() {
			next = min(next, *lapses)
		} else if *lapses != 0 {
			*lapses = 0
			d.linkBroke(neighbour)
		}
	}
	d.wakeBy(linkTimer, next)
}

func (d *router) linkBroke(neighbour protocols.NodeID) {
	for _, r := range d.routes.All() {
		if r.next == neighbour && r.metric != infinite {
			r.metric, r.seq = infinite, r.seq.Next()
			d.announce(r)
		}
	}
}
