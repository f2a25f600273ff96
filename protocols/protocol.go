// Package protocols is the contract between a routing protocol and its node.
// Each subfolder holds one protocol.
//
// A protocol is a state machine, one instance a node. It runs in parallel and
// gives the same result on any number of cores if it keeps three rules:
//
//   - It learns only from its Node and from packets, and shares nothing mutable with other instances.
//   - It never changes a header once that has been sent or received: it copies it.
//   - It does not depend on map order, the wall clock, or randomness other than Node.Rand.
package protocols

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// NodeID names a node.
type NodeID = kernel.NodeID

// Protocol is one node's routing. Its methods are never called concurrently,
// nor from inside a call that it makes to its Node.
//
// A data packet given to Originate, Receive or SendFailed belongs to the protocol, which must
// pass it, now or later, to exactly one of Unicast, Broadcast, BroadcastAfter, Deliver and Drop.
type Protocol interface {
	// Start is called once, at time 0.
	Start()
	// Originate takes a data packet from this node's application.
	Originate(p Packet)
	// Receive takes a packet that a neighbour broadcast, or sent to this node.
	Receive(p Packet, from NodeID)
	// SendFailed returns a unicast packet that the neighbour never acknowledged.
	SendFailed(p Packet, to NodeID)
	// Timer is called when a timer set by Node.After is due.
	Timer(t Timer)
}

// Overhearer is a Protocol that also listens to unicast packets meant for
// others. Those do not belong to it. Overhearing makes a run slower.
type Overhearer interface {
	Overhear(p Packet, from, to NodeID)
}

// Timer tells a protocol's timers apart; it chooses both fields. A timer
// cannot be cancelled: ignore one that is no longer wanted.
type Timer struct{ Kind, Arg int32 }

// Node is all that a protocol can see and do. Use it from Start on.
// HostOf adds signal strength, height, energy, metrics and a log.
type Node interface {
	ID() NodeID
	Now() kernel.Time
	Position() spatial.Point
	// Velocity is in metres a second.
	Velocity() spatial.Point
	// Rand is the protocol's random stream at this node.
	Rand() *kernel.Rand
	// After calls Protocol.Timer with t after the delay.
	After(delay kernel.Time, t Timer)

	// Unicast queues p for a neighbour. The node drops p if its queue is full or its radio is off.
	Unicast(to NodeID, p Packet)
	// Broadcast queues p for all neighbours, who do not acknowledge it.
	Broadcast(p Packet)
	// BroadcastAfter broadcasts p after the delay, which is usually jitter.
	BroadcastAfter(delay kernel.Time, p Packet)
	// Withdraw takes back the packets still queued for a neighbour. They belong to the protocol again.
	Withdraw(to NodeID) []Packet
	// Queued returns how many packets wait for the radio.
	Queued() int

	// Deliver hands a data packet to the application at its destination.
	Deliver(p Packet)
	// Drop discards p. It does nothing for a control packet.
	Drop(p Packet, why Reason)
	// Copy returns a further copy of a data packet, which belongs to the protocol too.
	Copy(p Packet) Packet

	// Locate asks the oracle location service where a node is. The answer has the scenario's
	// position error, and is repeated for the scenario's location lifetime.
	Locate(node NodeID) spatial.Point
	// RecordPath adds a row to the paths table, if the run writes it.
	RecordPath(dst NodeID, event, method string, anchors []spatial.Point)
}
