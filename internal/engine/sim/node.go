package sim

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/engine/ledger"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// node implements protocols.Node. It holds only what a reception needs, two nodes to a cache line.
type node struct {
	agent     protocols.Protocol
	partition *partition
	id        kernel.NodeID
	// counter orders the node's timers that fall on one instant.
	counter uint32
}

// nodeState is the rest of a node.
type nodeState struct {
	rand   kernel.Rand
	hash   uint64
	extras *extras

	frames, controlPackets, controlBytes int64
	forwarded, retries, linkFailures     uint32
}

// extras is what few nodes need.
type extras struct {
	parked  []packet.Packet // waiting for a delayed broadcast
	vacant  []uint64
	located []location
	metrics []metric
	failed  failedLink
}

func (n *node) state() *nodeState { return &n.partition.sim.states[n.id] }

func (n *node) extras() *extras {
	state := n.state()
	if state.extras == nil {
		state.extras = new(extras)
	}
	return state.extras
}

func (e *extras) park(p *packet.Packet) uint64 {
	if len(e.vacant) == 0 {
		e.parked = append(e.parked, *p)
		return uint64(len(e.parked) - 1)
	}
	index := e.vacant[len(e.vacant)-1]
	e.parked[index], e.vacant = *p, e.vacant[:len(e.vacant)-1]
	return index
}

func (e *extras) unpark(index uint64) packet.Packet {
	p := e.parked[index]
	e.parked[index].Header, e.vacant = nil, append(e.vacant, index)
	return p
}

func (n *node) ID() kernel.NodeID { return n.id }

func (n *node) Now() kernel.Time { return n.partition.now }

func (n *node) Position() spatial.Point { return n.partition.place(n.id) }

func (n *node) Velocity() spatial.Point {
	return n.partition.sim.tracks.Leg(n.id, n.Now()).Velocity
}

func (n *node) Rand() *kernel.Rand { return &n.state().rand }

func (n *node) After(delay kernel.Time, t protocols.Timer) {
	n.schedule(delay, timerKind, uint64(t.Kind)<<32|uint64(uint32(t.Arg)))
}

func (n *node) schedule(delay kernel.Time, kind uint8, arg uint64) {
	if delay < 0 {
		panic(misuse(fmt.Sprintf("asked for a delay of %v, which is in the past", delay)))
	}
	p := n.partition
	n.counter++
	p.process.Schedule(&kernel.Event{
		Time: p.now + min(delay, kernel.Never), Kind: kind, Origin: n.id, Node: n.id, Counter: n.counter, Arg: arg,
	})
}

func (n *node) Unicast(to kernel.NodeID, p packet.Packet) {
	if n.check(to, "sent a packet to"); to == n.id {
		panic(misuse("sent a packet to its own node"))
	}
	n.send(to, &p)
}

func (n *node) check(other kernel.NodeID, action string) {
	if other < 0 || int(other) >= len(n.partition.sim.nodes) {
		panic(misuse(fmt.Sprintf("%s node %d, which does not exist", action, other)))
	}
}

func (n *node) Broadcast(p packet.Packet) { n.send(mac.Broadcast, &p) }

func (n *node) BroadcastAfter(delay kernel.Time, p packet.Packet) {
	n.schedule(delay, broadcastKind, n.extras().park(&p))
}

func (n *node) send(to kernel.NodeID, sent *packet.Packet) {
	p := n.partition
	if p.sim.Record.Log != nil {
		n.logSend(to, *sent)
	}
	switch bytes := sent.Bytes(); {
	case sent.HeaderBytes < 0:
		panic(misuse(fmt.Sprintf("sent a header of %d bytes", sent.HeaderBytes)))
	case bytes > packet.MaxBytes && !sent.IsData():
		panic(misuse(fmt.Sprintf("sent a %q packet of %d bytes; split it, since a frame carries %d", sent.Label, bytes, packet.MaxBytes)))
	case bytes > packet.MaxBytes:
		n.Drop(*sent, protocols.TooBig)
		return
	case p.sim.tracks.Leg(n.id, p.now).Off || !p.charged(n.id):
		n.Drop(*sent, protocols.RadioOff)
		return
	case !sent.IsData():
		p.noteControl(n, sent.Label, bytes)
	case sent.Src() != n.id:
		n.state().forwarded++
	}
	p.mac.Send(n.id, to, sent, p.now)
}

func (n *node) Withdraw(to kernel.NodeID) []packet.Packet {
	withdrawn := n.partition.sim.stations[n.id].Withdraw(to)
	if len(withdrawn) > 0 {
		n.partition.noteWithdrawal(n, to)
	}
	return withdrawn
}

func (n *node) Queued() int { return n.partition.sim.stations[n.id].Queued() }

func (n *node) Deliver(p packet.Packet) {
	if !p.IsData() || p.Dst() != n.id {
		panic(misuse("delivered a packet that is not data for this node"))
	}
	if n.partition.sim.Record.Log != nil {
		n.logDelivery(p)
	}
	n.partition.note(n.id, &p, ledger.Delivered, "")
}

func (n *node) Drop(p packet.Packet, why protocols.Reason) {
	if !p.IsData() {
		return
	}
	if why == "" || why == rows.Delivered || why == rows.InFlight {
		panic(misuse(fmt.Sprintf("dropped a packet for the reason %q, which cannot be told from other fates", why)))
	}
	if n.partition.sim.Record.Log != nil {
		n.logLine("drop", nobody, &p, func() string { return string(why) })
	}
	if flow, _ := packet.Identity(&p); n.partition.isAbsent(&n.partition.sim.Flows[flow]) {
		why = traffic.DestinationOff
	}
	n.partition.note(n.id, &p, ledger.Dropped, string(why))
}

func (n *node) Copy(p packet.Packet) packet.Packet {
	if p.IsData() {
		n.partition.note(n.id, &p, ledger.Copied, "")
	}
	return p
}

func (n *node) RecordPath(dst kernel.NodeID, event, method string, anchors []spatial.Point) {
	n.check(dst, "recorded a path to")
	if p := n.partition; p.sim.Record.Paths {
		p.log.Paths = append(p.log.Paths, rows.Path{
			At: p.now, Src: n.id, Dst: dst, Event: event, Method: method, Anchors: slices.Clone(anchors),
		})
	}
}
