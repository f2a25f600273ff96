package phy

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Delay is the time from deciding to send until everyone hears it: the radio's
// turnaround plus propagation. Decisions closer together than this collide.
const Delay = 5 * kernel.Microsecond

// Signal is a transmission as the channel sees it.
type Signal struct {
	// Start and End bound the time in which others hear it.
	Start, End kernel.Time
	// Reserved is the time, End or later, until which it claims the channel.
	Reserved kernel.Time
	// Origin is where the sender was when it decided to send.
	Origin   spatial.Point
	From, To kernel.NodeID
}

// decided is the time whose positions and radio switches settle how strong the signal is everywhere.
func (s *Signal) decided() kernel.Time { return s.Start - Delay }
