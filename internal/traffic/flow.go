// Package traffic makes and reads the flows of data packets that a run carries.
package traffic

import "github.com/terminode-sim/terminode/kernel"

// Flow is a constant-bit-rate stream. It sends at Start and then once an
// Interval, while the time is before Stop.
type Flow struct {
	Src, Dst    kernel.NodeID
	Start, Stop kernel.Time
	Interval    kernel.Time
	Bytes       int
	// Jitter varies each interval by up to 50 % either way.
	Jitter bool
	// MaxPackets ends the flow early, unless it is 0.
	MaxPackets int
}
