// Package footprint estimates the memory of a run before it starts.
package footprint

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// appetite is the bytes that a node keeps alive under a protocol, rounded up from measurements.
type appetite struct {
	// atStart is rounded down, since a run is refused on its word.
	atStart, own float64
	// A node keeps something for each neighbour, for each flow, and for each other node that it learns of.
	neighbour, flow, other float64
	// learning is the most other nodes that it learns of in a second.
	learning float64
}

var (
	geographic = appetite{atStart: 900, own: 1900, neighbour: 40}
	onDemand   = appetite{atStart: 600, own: 3000, neighbour: 40, flow: 130}
	// A protocol that is not listed, such as a user's own, counts as geographic but may start smaller.
	unknown   = appetite{atStart: 500, own: geographic.own, neighbour: geographic.neighbour}
	appetites = map[string]appetite{
		"none": {atStart: 500, own: 900}, "beacons": {atStart: 500, own: 1000},
		"gpsr": geographic, "terminode": {atStart: geographic.atStart, own: 3400, neighbour: geographic.neighbour},
		"aodv": onDemand, "dsr": onDemand, "lar1": onDemand, "lpar": onDemand, "lpar-s": onDemand, "lpar-psf": onDemand,
		"lgf":  {atStart: 600, own: 2000, neighbour: 450},
		"dsdv": {atStart: 600, own: 2000, other: 120, learning: 50},
		"olsr": {atStart: 600, own: 4000, neighbour: 200, other: 34, learning: 1000},
	}
)

const (
	perFlow = 350
	// perTable is what the writer holds before it writes a part of a table.
	perTable = 2 << 20
	// mostFlows is how many route discoveries a channel can carry while their traces last.
	mostFlows = 1000
)

// Job is a run that is ready to start, and the memory that it will take.
type Job struct {
	results.Job
	Need heap.Need
}

// Build is Scenario.Job for a run that has to fit in this room. It refuses one that cannot, and warns of one that may not.
func Build(ctx context.Context, s *scenario.Scenario, room heap.Room) (job Job, warnings []string, err error) {
	// Building takes memory for each node too, so their number is checked first where it is known.
	if value, _ := s.Get("nodes"); len(s.Inputs()) == 0 {
		nodes, _ := value.Data.(int64)
		if _, err := room.Admit(size{nodes: float64(nodes)}.need(s.Protocol())); err != nil {
			return job, nil, err
		}
	}
	if err := room.Watch(ctx, func(ctx context.Context) (err error) {
		job.Job, warnings, err = s.Job(ctx)
		return err
	}); err != nil {
		return job, warnings, err
	}
	config := &job.Config
	run := size{nodes: float64(config.Movement.Nodes), flows: float64(len(config.Flows)), seconds: config.Duration.Seconds()}
	run.present, run.neighbours = crowd(config)
	job.Need = run.need(job.Protocol)
	job.Need.Alive += heap.Bytes(len(job.Tables)) * perTable
	for _, path := range s.Inputs() {
		job.Need.Alive += loaded(path)
	}
	aboutMemory, err := room.Admit(job.Need)
	return job, append(warnings, aboutMemory...), err
}

type size struct{ nodes, flows, seconds, present, neighbours float64 }

// need takes the names of the run's protocols, joined by "+".
func (s size) need(protocols string) heap.Need {
	atStart, perNode := math.Inf(1), 0.0
	for protocol := range strings.SplitSeq(protocols, "+") {
		a, listed := appetites[protocol]
		if !listed {
			a = unknown
		}
		learnt := a.neighbour*s.neighbours + a.flow*min(s.flows, s.nodes, mostFlows) + a.other*min(s.present, a.learning*s.seconds)
		atStart, perNode = min(atStart, a.atStart), max(perNode, a.own+learnt)
	}
	return heap.Need{Least: heap.Bytes(s.nodes * atStart), Alive: heap.Bytes(s.nodes*perNode + s.flows*perFlow)}
}

// loaded guesses the memory of a file's content from the file's size.
func loaded(path string) heap.Bytes {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	if slices.Contains([]string{".gz", ".parquet"}, strings.ToLower(filepath.Ext(path))) {
		return 8 * heap.Bytes(info.Size())
	}
	return 2 * heap.Bytes(info.Size())
}

// crowd tells, from a sample at the middle of the run, how many nodes have their radios on, and how many neighbours each has.
func crowd(config *sim.Config) (present, neighbours float64) {
	const samples, mostLegs = 1000, 1000
	step, middle := 1+config.Movement.Nodes/samples, config.Duration/2
	var positions []spatial.Point
	for node := 0; node < config.Movement.Nodes; node += step {
		track := config.Movement.Track(kernel.NodeID(node))
		leg, _ := track.Next()
		at := middle
		for legs := 0; ; legs++ {
			next, more := track.Next()
			if !more || next.Start > middle {
				break
			}
			if leg = next; legs == mostLegs {
				at = leg.Start
				break
			}
		}
		if !leg.Off {
			positions = append(positions, leg.At(at))
		}
	}
	pairs, reach := 0, config.Radio.Range()
	for i, p := range positions {
		for _, q := range positions[:i] {
			if p.Dist2(q) <= reach*reach {
				pairs++
			}
		}
	}
	return float64(len(positions) * step), float64(2*pairs*step) / float64(max(1, len(positions)))
}
