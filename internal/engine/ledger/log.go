package ledger

import (
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Log is what one partition noted during one epoch, in order of time.
type Log struct {
	Sent  []Origination
	Notes []Note
	// Reasons has an entry for each note of a drop. Kept apart, they leave the many notes small and free of pointers.
	Reasons []string
	// Links has one for each reason that is rows.LinkFailed.
	Links   []rows.Link
	Tallies []Tally
	Hops    []rows.Hop
	Frames  []rows.Frame
	Paths   []rows.Path
	Lines   []rows.LogLine
	// Positions may stand in any one log of an epoch.
	Positions []rows.Position
	// Energy and Deaths are in no order.
	Energy []rows.Energy
	Deaths []Death
}

// Reset empties the log and keeps its memory.
func (l *Log) Reset() {
	*l = Log{l.Sent[:0], l.Notes[:0], l.Reasons[:0], l.Links[:0], l.Tallies[:0], l.Hops[:0], l.Frames[:0], l.Paths[:0], l.Lines[:0], l.Positions[:0], l.Energy[:0], l.Deaths[:0]}
}

// Death says when a node's battery ran out.
type Death struct {
	Node kernel.NodeID
	At   kernel.Time
}

// Origination is the birth of a data packet's first copy.
type Origination struct {
	At           kernel.Time
	Place        spatial.Point
	Z            float64
	Flow, Seq    int32
	ShortestHops int32
	// DestinationOff gives the packet that fate, unless it is delivered.
	DestinationOff bool
}

// Change is what happened to a copy of a data packet.
type Change uint8

// The first two make a copy, and the others end one.
const (
	Received Change = iota
	Copied
	Released // the MAC has sent it
	Delivered
	Dropped
)

// Note records a Change.
type Note struct {
	At        kernel.Time
	Place     spatial.Point
	Z         float64
	Flow, Seq int32
	Node      kernel.NodeID
	Hops      int32
	Change    Change
	// HeaderBytes is the size of the routing header.
	HeaderBytes uint16
}

// Tally counts a partition's transmissions within one row of the timeline.
type Tally struct {
	At                                   kernel.Time // any time in that row
	Frames, ControlPackets, ControlBytes int64
}
