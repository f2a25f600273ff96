// Package rows holds the rows of a run's tables, as the simulator hands them to a writer.
package rows

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Batch is the rows that became final together. Where batches are cut depends on
// the epoch length; the order of the rows across batches does not.
type Batch struct {
	Packets   []Packet
	Hops      []Hop
	Frames    []Frame
	Positions []Position
	Timeline  []Interval
	Paths     []Path
	Log       []LogLine
	Energy    []Energy
	// These come at the end of the run.
	Flows   []Flow
	Nodes   []Node
	Friends []Friend
}

// Fates that are not a drop reason.
const (
	Delivered = "delivered"
	InFlight  = "in_flight"
)

// Packet is the fate of one data packet.
type Packet struct {
	Flow, Seq int32
	Src, Dst  kernel.NodeID
	Sent      kernel.Time
	Fate      string
	// Ended is when the packet was first delivered, lost its last copy, or, if in flight, was last received.
	// Hops, LastNode and LastPlace describe that delivery, its last drop, or that reception.
	Ended     kernel.Time
	Hops      int32
	LastNode  kernel.NodeID
	LastPlace spatial.Point
	LastZ     float64
	// ShortestHops is the shortest path when the packet was sent; -1 if there was none or it was not asked for.
	ShortestHops int32
	// Link is set if the fate is LinkFailed.
	Link Link
}

// Hop is one forwarding step of a data packet, at the time it was received.
type Hop struct {
	Flow, Seq          int32
	Hop                int32 // 1 for the step that leaves the source
	At                 kernel.Time
	From, To           kernel.NodeID
	FromPlace, ToPlace spatial.Point
	FromZ, ToZ         float64
	Mode               string
	Anchor             spatial.Point
	HasAnchor          bool
}

// Frame is one transmission.
type Frame struct {
	Start, Airtime kernel.Time
	From           kernel.NodeID
	To             kernel.NodeID // -1 for a broadcast
	Place          spatial.Point
	Z              float64
	Type           string // rts, cts, ack, data or control
	Label          string // of the packet inside, if any
	Bytes          int32
}

// Position is where a node was at a sampling time.
type Position struct {
	At    kernel.Time
	Node  kernel.NodeID
	Place spatial.Point
	Z     float64
	On    bool
}

// Interval counts what happened from Start until End.
type Interval struct {
	Start, End                   kernel.Time
	Sent, Delivered, Dropped     int64
	DelayMean                    float64 // seconds, of those delivered; NaN if none
	ControlPackets, ControlBytes int64
	Frames                       int64
	// Energy is in joules, and NaN if it is not counted. EmptyBatteries counts all that are empty by End.
	Energy         float64
	EmptyBatteries int64
}

// Path is a change in the anchored paths that a source holds.
type Path struct {
	At            kernel.Time
	Src, Dst      kernel.NodeID
	Event, Method string
	Anchors       []spatial.Point
}

// Flow sums up one flow. A mean without samples is NaN.
type Flow struct {
	Flow                               int32
	Src, Dst                           kernel.NodeID
	Start, Stop, Interval              kernel.Time
	Bytes                              int32
	Sent, Delivered, Dropped, InFlight int64
	DelayMean                          float64 // seconds
	HopsMean                           float64
	Throughput                         float64 // bits a second
	JitterMean                         float64 // seconds
	HeaderBytes                        int64
}

// Node sums up one node.
type Node struct {
	Group string // empty if the run has none
	Node  kernel.NodeID
	Place spatial.Point // when its radio was last on
	Z     float64
	// Sent, Delivered and Dropped count the data packets that began, arrived and died here.
	Sent, Delivered, Dropped int64
	// Forwarded counts the data packets of other sources that it queued.
	Forwarded                    int64
	ControlPackets, ControlBytes int64
	Frames                       int64
	// Retries counts repeated attempts at a unicast, and LinkFailures the unicasts given up.
	Retries, LinkFailures int64
	Beans                 int64
	HasBeans              bool
	// Metrics has the same names, in the same order, at every node.
	Metrics []Metric
	Use     Use
}

// Metric is one of a protocol's own: a counter, or the count and mean of its samples.
type Metric struct {
	Name    string
	Sampled bool
	Count   int64
	Mean    float64
}

// LogLine is something that a node's protocol was given, did or noted.
type LogLine struct {
	At    kernel.Time
	Node  kernel.NodeID
	Event string
	// Peer is the neighbour, and Flow and Seq name the data packet. Each is -1 if there is none.
	Peer      kernel.NodeID
	Flow, Seq int32
	Text      string
}

// Friend says that Node kept Friend as a friend when the run ended.
type Friend struct{ Node, Friend kernel.NodeID }
