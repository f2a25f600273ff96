// Package sim wires the layers into nodes and runs them on partitions.
package sim

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/energy"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Config is one run, already validated.
type Config struct {
	Duration kernel.Time
	Seed     uint64
	Movement mobility.Movement
	Groups   []Group // may be empty
	Flows    []traffic.Flow
	Radio    air.Radio
	MAC      mac.Config
	// Energy returns what a node's radio draws, or nil if that is not counted. If it is set, Radio must be Metered.
	Energy   func(kernel.NodeID) *energy.Radio
	Location protocols.Location
	// Protocol comes from preparing a definition with this configuration's World.
	Protocol protocols.Factory
	Record   Record
	// MeasureFrom ends the warm-up. The result and the flows count the data and control packets sent from then on.
	MeasureFrom kernel.Time

	// The rest changes how the run is executed, and no result.

	// Workers is the number of partitions; 0 chooses it.
	Workers int
	// Epoch is the time between barriers; 0 chooses it.
	Epoch kernel.Time
	// Pace, unless it is 0, rehearses the run on one core, as lp.Config.Pace does. Result.EventLoop is then the critical path.
	Pace float64
	// Sink takes the rows, if it is set. Calls come one at a time, and the batch is reused
	// afterwards. An error stops the run.
	Sink func(*rows.Batch) error
	// Progress, if set, is told the simulated time after each epoch.
	Progress func(kernel.Time)
}

// Record selects the rows that cost extra. Packets, flows, nodes and the timeline are always made.
type Record struct {
	Hops, Frames, Paths, Friends bool
	ShortestHops                 bool
	// HopsEvery keeps the hops of about one packet in this many, chosen by flow and number; 0 keeps all.
	HopsEvery int
	// HopsOf, if set, keeps only the hops of the packets that it accepts. Partitions call it at the same time.
	HopsOf func(flow, seq int32) bool
	// Positions is the time between samples of all positions; 0 takes none.
	Positions kernel.Time
	// Log, unless nil, keeps the lines that it allows.
	Log *LogFilter
	// Timeline is the width of a timeline row; 0 means a second.
	Timeline kernel.Time
}

// World returns what protocols are told. It needs Movement, Radio and Location.
func (c *Config) World() protocols.World {
	const samples = 4096
	world := protocols.World{
		Nodes: c.Movement.Nodes, Area: c.Movement.Area, Towns: c.Movement.Towns,
		Range: c.Radio.Range(), Location: c.Location,
	}
	for node := 0; node < world.Nodes; node += 1 + world.Nodes/samples {
		track := c.Movement.Track(kernel.NodeID(node))
		for leg, ok := track.Next(); ok && leg.Start <= c.Duration; leg, ok = track.Next() {
			if !leg.Off {
				world.Inhabited = append(world.Inhabited, leg.From)
				break
			}
		}
	}
	// In node order the sample would tell where each node starts.
	slices.SortFunc(world.Inhabited, func(a, b spatial.Point) int {
		return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
	})
	return world
}

// nodesPerWorker is the least share for which a further partition pays.
const nodesPerWorker = 2500

// BestWorkers returns how many partitions suit the run, given that many free cores.
func (c *Config) BestWorkers(cores int) int {
	// A partition needs an interior: room for a few hops behind the nodes that its neighbours hear.
	side, size := 6*c.Radio.Reach(), c.Movement.Area.Size()
	tiles := max(1, size.X/side) * max(1, size.Y/side)
	return max(1, min(cores, c.Movement.Nodes/nodesPerWorker, int(min(tiles, float64(cores)))))
}

func (c Config) withDefaults() Config {
	if c.Workers == 0 {
		c.Workers = c.BestWorkers(runtime.GOMAXPROCS(0))
	}
	c.Record.Timeline = cmp.Or(c.Record.Timeline, kernel.Second)
	return c
}
