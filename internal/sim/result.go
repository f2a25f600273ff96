package sim

import (
	"time"

	"github.com/terminode-sim/terminode/kernel"
)

// ModelVersion changes whenever the results of some scenario and seed do.
const ModelVersion = 1

// Result sums up a run. Sent is Delivered plus all Drops plus InFlight. A figure without samples is NaN.
type Result struct {
	// Simulated is less than the duration if the run was interrupted.
	Simulated                     kernel.Time
	Sent, Delivered, InFlight     int64
	Drops                         map[string]int64
	DelayMean, DelayP50, DelayP95 float64 // seconds
	HopsMean                      float64
	Control                       Overhead
	ControlByKind                 map[string]Overhead
	Frames, BroadcastsReceived    int64
	Fingerprint                   uint64

	// The rest describes the execution.

	Workers   int
	Events    int64
	EventLoop time.Duration
	// Migrations counts the nodes that changed partition.
	Migrations int64
	Partitions []PartitionStats
}

// Overhead counts control packets, once for each hop.
type Overhead struct{ Packets, Bytes int64 }

// PartitionStats shows where one partition's time went.
type PartitionStats struct {
	Nodes  int // at the end
	Events int64
	// Transmissions and Promises count the messages sent to other partitions.
	Transmissions, Promises int64
	// Waiting is the time spent waiting for promises and at the end of epochs.
	Waiting time.Duration
}
