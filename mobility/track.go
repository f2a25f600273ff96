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
	// Z is the height at Start in metres, and Climb how many metres it gains a second.
	Z, Climb float64
}

// At returns the position on the ground at time t.
func (l *Leg) At(t kernel.Time) spatial.Point {
	return l.From.Add(l.Velocity.Scale(float64(t-l.Start) * 1e-9))
}

// HeightAt returns the height at time t.
func (l *Leg) HeightAt(t kernel.Time) float64 {
	return l.Z + float64(l.Climb*float64(float64(t-l.Start)*1e-9))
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
	// Heights says that legs have heights, so that the tables show them.
	Heights bool
	// Names holds the id that a movement file gave each node. If nil, a node's id is its number.
	Names []string
	// Commuter tells the nodes that only travel between towns. Random flows avoid them.
	// If nil, there are none.
	Commuter func(node kernel.NodeID) bool
	// Track returns a node's track from its beginning. It may be called from
	// several goroutines, and again for the same node.
	Track func(node kernel.NodeID) Track
}
