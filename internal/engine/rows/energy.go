package rows

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
)

// Use is the energy that a node's radio has used so far, in joules.
type Use struct {
	// Metered is false for a node without an energy model.
	Metered                   bool
	Total, Sending, Receiving float64
	// Left is +Inf without a battery.
	Left float64
	// Emptied is when the battery ran out, or kernel.Never.
	Emptied kernel.Time
}

// Idle returns the part of the total that went on neither sending nor receiving.
func (u *Use) Idle() float64 { return u.Total - u.Sending - u.Receiving }

// HasBattery reports whether the node can run out.
func (u *Use) HasBattery() bool { return u.Metered && !math.IsInf(u.Left, 1) }

// Energy is a node's use at the end of a row of the timeline.
type Energy struct {
	At   kernel.Time
	Node kernel.NodeID
	Use  Use
}
