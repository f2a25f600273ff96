package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/footprint"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/kernel"
)

// execution is one call of Plan.Run.
type execution struct {
	plan    *Plan
	options Options
	folder  folder
	tasks   []task
	// cost guesses the work in each point's runs, as nodes times seconds.
	cost []float64
	// need is the memory of each point's runs, and room is what the machine that makes them has.
	need []heap.Need
	room heap.Room
	// idle holds the varied keys that have been warned of.
	idle []string

	mutex           sync.Mutex // for the callbacks, and for the fields below
	ended           int
	done, totalCost float64
}

func (e *execution) notify(message string) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.options.Notify != nil {
		e.options.Notify(message)
	}
}

// advance counts a share of a run as done, and the run itself if it has ended.
func (e *execution) advance(t task, share float64, ended bool) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if ended {
		e.ended++
	}
	e.done += share * e.cost[t.point]
	if e.options.Progress != nil {
		e.options.Progress(Progress{Ended: e.ended, Total: len(e.tasks), Share: min(1, e.done/e.totalCost)})
	}
}

// begin records the points that are about to run, and starts the progress.
func (e *execution) begin() error {
	recorded := map[int]bool{}
	for _, t := range e.tasks {
		e.cost[t.point] = max(e.cost[t.point], 1)
		e.totalCost += e.cost[t.point]
		if !recorded[t.point] {
			recorded[t.point] = true
			if err := e.record(t.point); err != nil {
				return err
			}
		}
	}
	if len(e.tasks) > 0 {
		e.advance(e.tasks[0], 0, false)
	}
	return nil
}

// forgetFailures clears what earlier tries at these runs left.
func (e *execution) forgetFailures(tasks []task) {
	failed := 0
	for _, t := range tasks {
		if os.Remove(e.folder.failurePath(t.id)) == nil {
			os.Remove(e.folder.stoppedPath(t.id))
			failed++
		}
	}
	if failed > 0 {
		e.notify(fmt.Sprintf("trying again %s that failed before", countRuns(failed)))
	}
}

func (e *execution) record(point int) error {
	choice := e.plan.choices[point]
	s, err := e.plan.scenario(choice)
	if err != nil {
		return err
	}
	record := pointRecord{FormatVersion: results.FormatVersion, Scenario: s.Name(), Resolved: string(s.YAML())}
	for _, o := range choice {
		record.Varied = append(record.Varied, [2]string{o.Key, o.Value})
	}
	if record.Basis, err = e.plan.identity.of(s); err != nil {
		return err
	}
	if record.Basis.id() != e.plan.Points[point].ID {
		return errChanged
	}
	return saveJSON(e.folder.recordPath(e.plan.Points[point].ID), record)
}

func (e *execution) describe(t task) string {
	return fmt.Sprintf("%s seed=%d", e.plan.Label(&e.plan.Points[t.point]), t.seed)
}

func (e *execution) reportFailure(t task, reason string) {
	e.notify(fmt.Sprintf("run %s (%s) failed: %s", t.id, e.describe(t), firstLine(reason)))
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// validate builds one run of each point that has runs to make. That reads its files and lets its protocol object.
func (e *execution) validate(ctx context.Context) error {
	errs, warnings := make([]error, len(e.plan.Points)), make([][]string, len(e.plan.Points))
	group, stop := errgroup.WithContext(ctx)
	group.SetLimit(e.options.Jobs)
	for i, t := range e.tasks {
		if i > 0 && e.tasks[i-1].point == t.point || stop.Err() != nil {
			continue
		}
		group.Go(func() error {
			s, err := e.plan.scenario(e.plan.choices[t.point], withSeed(t.seed))
			if err == nil {
				var job footprint.Job
				job, warnings[t.point], err = footprint.Build(ctx, s, e.room)
				e.cost[t.point], e.need[t.point] = float64(job.Config.Movement.Nodes)*s.Duration().Seconds(), job.Need
			}
			// Any other fault is not in the input, and is left to fail this point's runs alone.
			if problem.Is(err) {
				errs[t.point] = fmt.Errorf("%w (at the point %s)", err, e.describe(t))
			}
			return errs[t.point]
		})
	}
	if group.Wait() != nil {
		for _, err := range errs {
			if err != nil {
				return err
			}
		}
	}
	e.warn(warnings)
	return ctx.Err()
}

// warn gives each warning once, and only the first few.
func (e *execution) warn(byPoint [][]string) {
	const shown = 10
	given := map[string]bool{}
	for point, warnings := range byPoint {
		for _, warning := range warnings {
			if !given[warning] && len(given) < shown {
				e.notify(fmt.Sprintf("warning: %s (at the point %s)", warning, e.plan.Label(&e.plan.Points[point])))
			}
			given[warning] = true
		}
	}
	if len(given) > shown {
		e.notify(fmt.Sprintf("warning: %d more warnings are not shown", len(given)-shown))
	}
}

var errChanged = errors.New("an input file or the program has changed since the sweep began")

// attempt is one try at one run, here or in a cluster job.
type attempt struct {
	folder   folder
	id       string
	scenario *scenario.Scenario
	identity *identifier
	cores    int
	room     heap.Room
	// alone is true if the process makes no other run, so that the heap can be prepared for this one.
	alone    bool
	progress func(kernel.Time)
	// wanted, if set, may withhold the finished run from the folder.
	wanted func() bool
}

func (a attempt) run(ctx context.Context) error {
	job, _, err := footprint.Build(ctx, a.scenario, a.room)
	if err != nil {
		return err
	}
	if a.alone {
		a.room.Prepare(job.Need.Alive)
	}
	// Checked after the files were read, so that a run is never stored under another's name.
	if basis, err := a.identity.of(a.scenario); err != nil || runID(basis.id(), a.scenario.Seed()) != a.id {
		return errors.Join(errChanged, err)
	}
	job.Config.Workers, job.Config.Progress = job.Config.BestWorkers(a.cores), a.progress
	work, err := results.NewDir(a.folder.path(workDir), a.id)
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	err = a.room.Watch(ctx, func(ctx context.Context) error {
		_, err := results.Run(ctx, job.Job, results.Output{Dir: work, RunID: a.id})
		return err
	})
	if err == nil {
		if a.wanted != nil && !a.wanted() {
			return nil
		}
		err = move(work, a.folder.path(runsDir, a.id))
	}
	// If another process got there first, its run is the same.
	if err != nil && !a.folder.finished(a.id) {
		return disk.Explain(work, err)
	}
	os.Remove(a.folder.failurePath(a.id))
	return nil
}
