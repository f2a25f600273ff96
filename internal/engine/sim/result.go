package sim

import (
	"time"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/lp"
)

// ModelVersion changes whenever the results of some scenario and seed do.
const ModelVersion = 2

// Result sums up a run. Sent is Delivered plus all Drops plus InFlight. A figure without samples is NaN.
type Result struct {
	// Simulated is less than the duration if the run was interrupted.
	Simulated                     kernel.Time
	Sent, Delivered, InFlight     int64
	Drops, LinkCauses             map[string]int64
	DelayMean, DelayP50, DelayP95 float64 // seconds
	HopsMean                      float64
	JitterMean                    float64 // seconds
	Throughput                    float64 // bits a second
	HeaderBytes                   int64
	Control                       Overhead
	ControlByKind                 map[string]Overhead
	Frames, BroadcastsReceived    int64
	Energy                        Energy
	// Counters and Samples are the protocol's own metrics, by name.
	Counters map[string]int64
	Samples  map[string]Samples
	// Fingerprint is 0 if the run had to be stopped in mid-epoch.
	Fingerprint uint64

	// The rest describes the execution.

	Workers   int
	Events    int64
	EventLoop time.Duration
	// Pace is for Config.Pace.
	Pace float64
	// Recording is how long the goroutine that turns logs into tables was busy.
	Recording time.Duration
	// Migrations counts the nodes that changed partition.
	Migrations int64
	Partitions []PartitionStats
}

// Overhead counts control packets, once for each hop.
type Overhead struct{ Packets, Bytes int64 }

// PartitionStats shows where one partition's time went.
type PartitionStats = lp.Stats

func (o *Overhead) add(more Overhead) {
	o.Packets += more.Packets
	o.Bytes += more.Bytes
}
