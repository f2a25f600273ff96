// Package mobility says where nodes are. The movement models here, and the
// readers of package tracefile, all give piecewise-linear tracks.
package mobility

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Leg is straight movement at constant velocity, from Start until the track's next leg.
// A leg need not begin where the one before it ended: that is a jump.
type Leg struct {
	Start    kernel.Time
	From     spatial.Point
	Velocity spatial.Point // metres a second
	Off      bool          // the radio is switched off
}

// At returns the position at time t.
func (l *Leg) At(t kernel.Time) spatial.Point {
	return l.From.Add(l.Velocity.Scale(float64(t-l.Start) * 1e-9))
}

// Track gives one node's legs in order. The first starts at time 0 and no leg
// starts before the one before it; of legs with equal starts the last counts.
// The last leg lasts for ever.
type Track interface {
	// Next returns the next leg, or false after the last.
	Next() (Leg, bool)
}

// Movement is the movement of all nodes of a run.
type Movement struct {
	Nodes int
	Area  spatial.Rect
	Towns spatial.TownMap
	// Names holds the id that a movement file gave each node. If nil, a node's id is its number.
	Names []string
	// Commuter tells the nodes that only travel between towns. Random flows avoid them.
	// If nil, there are none.
	Commuter func(node kernel.NodeID) bool
	// Track returns a node's track from its beginning. It may be called from
	// several goroutines, and again for the same node.
	Track func(node kernel.NodeID) Track
}
