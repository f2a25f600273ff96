package rows

import "github.com/terminode-sim/terminode/kernel"

// LinkFailed is the fate that has a Link.
const LinkFailed = "link_failed"

// Link is a next hop that did not answer, and why.
type Link struct {
	NextHop kernel.NodeID
	Cause   Cause
}

// Cause says why a next hop did not answer.
type Cause uint8

// The causes.
const (
	// Unknown, which has no NextHop, is for a packet that its protocol did not drop straight after a failed unicast.
	Unknown Cause = iota
	NextHopOff
	OutOfRange
	Obstructed // in range but for shadowing or buildings
	WeakSignal // in range on average, but fading or noise spoiled the last attempt
	Interference
)

func (c Cause) String() string {
	return [...]string{"unknown", "radio_off", "out_of_range", "obstructed", "weak_signal", "interference"}[c]
}
