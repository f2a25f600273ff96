package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// TaskCommand is the command that a cluster job calls with a sweep's folder and a run's id. It calls RunTask.
const TaskCommand = "sweep-task"

// RunTask makes one run of a submitted sweep. A requeued job may call it again at any time.
func RunTask(ctx context.Context, catalog scenario.Catalog, dir, id string) error {
	f := folder(dir)
	point, seed, ok := splitRunID(id)
	if !ok {
		return &problem.Error{What: fmt.Sprintf("%q is not a run's id", id)}
	}
	record, err := f.record(point)
	if err != nil {
		return err
	}
	// The sweep may have been edited while the job waited.
	wanted := func() bool {
		design, err := f.design()
		return err != nil || slices.Contains(design.Seeds, seed) && slices.ContainsFunc(design.Points, func(p Point) bool { return p.ID == point })
	}
	if f.finished(id) || !wanted() {
		return nil
	}
	os.Remove(f.failurePath(id))
	os.Remove(f.stoppedPath(id))
	started := time.Now()
	cores, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	a := attempt{folder: f, id: id, identity: newIdentifier(), cores: max(1, cores), room: heap.Measure(), alone: true, wanted: wanted}
	source, err := scenario.Parse(catalog, record.Resolved, scenario.Origin{File: record.Scenario + ".yaml"})
	if err == nil {
		a.scenario, err = source.With(withSeed(seed))
	}
	if err == nil {
		err = a.run(ctx)
	}
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil: // a signal is no failure of the run, since Slurm may requeue it
		return errors.Join(err, save(f.stoppedPath(id), []byte(time.Since(started).Round(time.Second).String())))
	}
	return errors.Join(err, f.noteFailure(id, err.Error()))
}
