// Package bench measures how a scenario scales over nodes and workers.
package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/engine/footprint"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// Plan lists what to measure. One worker is always measured, since speed-ups are relative to it.
type Plan struct {
	// Sizes holds the scenario at each number of nodes.
	Sizes []*scenario.Scenario
	// Workers are run for real, and Projected are rehearsed on one core.
	Workers, Projected []int
	Repeat             int
	// Dir takes the runs' tables while they are written, since writing is part of the work.
	Dir string
	// Progress is told the share that is done, and what is running.
	Progress func(share float64, running string)
	Warn     func([]string)
}

// Point is the median run of one size on one number of workers.
type Point struct {
	sim.Result
	Nodes     int
	Projected bool
	// SpeedUp is over one worker.
	SpeedUp float64
}

// Elapsed returns the event loop's time. A rehearsal leaves the writer more time than a real run would.
func (p Point) Elapsed() time.Duration {
	if p.Projected {
		return max(p.EventLoop, p.Recording)
	}
	return p.EventLoop
}

// Kind says how the point was obtained.
func (p Point) Kind() string {
	if p.Projected {
		return "projected"
	}
	return "measured"
}

// Usual returns 1, 2, 4 and so on, and the number of cores itself.
func Usual(cores int) (workers []int) {
	for n := 1; n < cores; n *= 2 {
		workers = append(workers, n)
	}
	return append(workers, cores)
}

type way struct {
	workers   int
	projected bool
}

func (p Plan) ways() (ways []way) {
	for _, workers := range slices.Compact(slices.Sorted(slices.Values(append([]int{1}, p.Workers...)))) {
		ways = append(ways, way{workers, false})
	}
	for _, workers := range slices.Compact(slices.Sorted(slices.Values(p.Projected))) {
		ways = append(ways, way{workers, true})
	}
	return ways
}

// Run measures the plan. With an error it returns the sizes that were finished.
func (p Plan) Run(ctx context.Context) (points []Point, err error) {
	scratch, err := os.MkdirTemp(p.Dir, "running-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)

	room := heap.Measure()
	var jobs []footprint.Job
	var done, total float64 // in nodes
	for _, size := range p.Sizes {
		job, warnings, err := footprint.Build(ctx, size, room)
		if err != nil {
			return nil, err
		}
		p.Warn(warnings)
		jobs, total = append(jobs, job), total+float64(job.Config.Movement.Nodes*len(p.ways())*p.Repeat)
	}
	for _, job := range jobs {
		nodes := job.Config.Movement.Nodes
		measured, err := p.measure(func(workers int, pace float64) (sim.Result, error) {
			p.Progress(done/total, fmt.Sprintf("%d nodes on %d", nodes, workers))
			done += float64(nodes)
			job.Config.Workers, job.Config.Pace = workers, pace
			debug.FreeOSMemory() // so that no run inherits another's heap
			room.Prepare(job.Need.Alive)
			var outcome results.Outcome
			err := room.Watch(ctx, func(ctx context.Context) (err error) {
				outcome, err = results.Run(ctx, job.Job, results.Output{Dir: scratch, Overwrite: true})
				return err
			})
			return outcome.Result, err
		}, nodes)
		if err != nil {
			return points, err
		}
		points = append(points, measured...)
	}
	return points, nil
}

// measure takes the ways in turn, so that a machine's slow spell falls on all of them.
func (p Plan) measure(run func(workers int, pace float64) (sim.Result, error), nodes int) (points []Point, err error) {
	ways := p.ways()
	runs := make([][]Point, len(ways))
	for round := range p.Repeat {
		for i, how := range ways {
			pace := 0.0
			if how.projected {
				pace = runs[0][round].Pace
			}
			result, err := run(how.workers, pace)
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], Point{Result: result, Nodes: nodes, Projected: how.projected})
			if result.Fingerprint != runs[0][0].Fingerprint {
				return nil, fmt.Errorf("%d nodes gave a different result on %d workers than on one; "+
					"if the protocol is your own, check it with protocoltest.Conform", nodes, how.workers)
			}
		}
	}
	for _, repeats := range runs {
		slices.SortFunc(repeats, func(a, b Point) int { return cmp.Compare(a.Elapsed(), b.Elapsed()) })
		points = append(points, repeats[len(repeats)/2])
	}
	for i := range points {
		points[i].SpeedUp = float64(points[0].Elapsed()) / float64(points[i].Elapsed())
	}
	return points, nil
}
