// Package traffic makes and reads the flows of data packets that a run carries.
package traffic

import "github.com/terminode-sim/terminode/kernel"

// Flow is a stream of packets. Unless its Pacing says otherwise, it sends at
// Start and then once an Interval, while the time is before Stop.
type Flow struct {
	Src, Dst    kernel.NodeID
	Start, Stop kernel.Time
	Interval    kernel.Time
	Bytes       int
	// Jitter varies each interval by up to 50 % either way.
	Jitter bool
	// MaxPackets ends the flow early, unless it is 0.
	MaxPackets int
	Pacing
	// NamesAbsence gives a lost packet the fate DestinationOff if its destination's radio was off when it was sent or dropped.
	NamesAbsence bool
}

// DestinationOff takes the place of a protocol's reason for a drop, since no routing could have delivered the packet.
const DestinationOff = "destination_off"

// Limits on a flow.
const (
	// MaxBytes is the most that UDP carries.
	MaxBytes = 65507
	// MinInterval allows far more packets than a radio can send.
	MinInterval = 10 * kernel.Microsecond
	// MaxFlows bounds the flows of a run.
	MaxFlows = 5_000_000
)
