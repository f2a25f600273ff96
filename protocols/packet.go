package protocols

import "github.com/terminode-sim/terminode/internal/base/packet"

// Packet is a data packet or a control packet. It is passed by value.
//
// A protocol sets these fields:
//
//	Header      any     its own header; immutable once sent
//	HeaderBytes int32   that header's size on the air, without IP and UDP
//	Label       string  in the output: a control packet's kind, or how a data packet is forwarded
//
// and reads these methods:
//
//	IsData() bool
//	Src(), Dst() NodeID   a data packet's ends
//	Flow(), Seq() int     its flow, and its number in that flow
//	Age(now) kernel.Time  how long ago its source sent it
//	Hops() int            how often this packet has been received
//	Bytes() int           its whole size: payload, header, IP and UDP
//	ID() uint64           the same for all copies of one data packet, and for no other
type Packet = packet.Packet

// MaxBytes is the largest Packet.Bytes that a frame carries. A larger data
// packet is dropped as TooBig; a larger control packet stops the run.
const MaxBytes = packet.MaxBytes

// IPAndUDPBytes is the part of Packet.Bytes that every packet carries.
const IPAndUDPBytes = packet.IPAndUDPBytes

// Control makes a control packet. Overhead is counted under its kind, such as "hello".
func Control(kind string, header any, headerBytes int) Packet {
	return Packet{Label: kind, Header: header, HeaderBytes: int32(headerBytes)}
}

// Reason says why a data packet was dropped. A protocol may add its own, in snake_case.
type Reason string

// Reasons that the node itself gives.
const (
	QueueFull    Reason = "queue_full"    // the interface queue had no room
	QueueTimeout Reason = "queue_timeout" // it waited in the interface queue for longer than mac.queue_lifetime
	RadioOff     Reason = "radio_off"     // the radio was off when the packet's turn came
	TooBig       Reason = "too_big"       // larger than MaxBytes
	Unheard      Reason = "unheard"       // broadcast, and received by no one
)

// Reasons that protocols share.
const (
	NoRoute       Reason = "no_route"       // no way onward is known
	LinkFailed    Reason = "link_failed"    // the next hop never acknowledged
	TTLExpired    Reason = "ttl_expired"    // the hop limit was reached
	BufferFull    Reason = "buffer_full"    // no room to wait for a route
	BufferTimeout Reason = "buffer_timeout" // waited too long for a route
	Duplicate     Reason = "duplicate"      // a copy was seen before
)
