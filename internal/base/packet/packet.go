// Package packet defines the packet that protocols, the MAC and the simulator
// pass around. Protocols know it as protocols.Packet, and cannot forge data.
package packet

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
)

// Sizes in bytes.
const (
	// MaxBytes is 802.11's largest MSDU.
	MaxBytes = 2304
	// IPAndUDPBytes is carried by every packet.
	IPAndUDPBytes = 28
)

// Packet is a data packet or a control packet.
type Packet struct {
	// Header is the protocol's own header. It is immutable once sent.
	Header any
	// Label is a control packet's kind, or how a data packet is being forwarded.
	Label string
	// HeaderBytes is the size of Header on the air.
	HeaderBytes int32

	// These two are short so that a packet fills one cache line and no more.
	payload, hops uint16
	src, dst      kernel.NodeID
	flow          int32 // counted from 1; 0 in a control packet
	seq           int32
	sent          kernel.Time
}

// NewData makes the seq-th packet of a flow.
func NewData(flow, seq int32, src, dst kernel.NodeID, payloadBytes int) Packet {
	return Packet{flow: flow + 1, seq: seq, src: src, dst: dst, payload: uint16(min(payloadBytes, math.MaxUint16))}
}

// Stamp notes when the application sent p.
func Stamp(p *Packet, sent kernel.Time) { p.sent = sent }

// Identity returns what NewData was given.
func Identity(p *Packet) (flow, seq int32) { return p.flow - 1, p.seq }

// CountHop notes that p has crossed a link.
func CountHop(p *Packet) { p.hops = min(p.hops, math.MaxUint16-1) + 1 }

// IsData reports whether p carries an application's data.
func (p *Packet) IsData() bool { return p.flow != 0 }

// Src returns the node where a data packet began.
func (p *Packet) Src() kernel.NodeID { return p.src }

// Dst returns the node that a data packet is for.
func (p *Packet) Dst() kernel.NodeID { return p.dst }

// Flow returns the number of a data packet's flow, as the tables show it.
func (p *Packet) Flow() int { return int(p.flow) - 1 }

// Seq returns a data packet's number within its flow, from 0.
func (p *Packet) Seq() int { return int(p.seq) }

// Age returns how long before now the application sent a data packet.
func (p *Packet) Age(now kernel.Time) kernel.Time { return now - p.sent }

// Hops returns how many links p has crossed.
func (p *Packet) Hops() int { return int(p.hops) }

// Bytes returns the whole size: payload, header, IP and UDP.
func (p *Packet) Bytes() int { return int(p.payload) + int(p.HeaderBytes) + IPAndUDPBytes }

// ID is the same for all copies of one data packet, and for no other.
func (p *Packet) ID() uint64 { return uint64(p.flow)<<32 | uint64(p.seq) }
