package results

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
)

// Job is a validated scenario, ready to run.
type Job struct {
	// Name is the built-in scenario's name, or that of the file.
	Name     string
	Protocol string
	// Program is set if a user's own program makes the run.
	Program string
	// Resolved is the text of scenario.yaml.
	Resolved []byte
	// Config needs no Sink. What it records follows from Tables.
	Config sim.Config
	// Format is "parquet" or "arrow".
	Format string
	// Tables are among TableNames.
	Tables []string
	// Started is when loading the scenario began, so that wall_s includes it. It may be zero.
	Started time.Time
}

// Output says where a run's files go.
type Output struct {
	// Dir is made if need be. If it is empty, nothing is written.
	Dir string
	// Overwrite allows a finished run in Dir to be replaced.
	Overwrite bool
	// RunID, if set, fills a first column "run" in every table.
	RunID string
}

// Outcome is what a run gives back.
type Outcome struct {
	Summary Summary
	// Result has the details of the execution, such as each partition's share.
	Result sim.Result
	// Dir holds the files. It is not Output.Dir if an interrupted run would have replaced a finished one.
	Dir string
}

// Run simulates a job. If ctx ends first, it returns ctx's error with the outcome so far, marked incomplete.
// After any other failure the folder holds what it held before.
func Run(ctx context.Context, job Job, out Output) (Outcome, error) {
	outcome, err := run(ctx, job, out, sim.Run)
	return outcome, disk.Explain(out.Dir, err)
}

func run(ctx context.Context, job Job, out Output, simulate func(context.Context, sim.Config) (sim.Result, error)) (Outcome, error) {
	if job.Started.IsZero() {
		job.Started = time.Now()
	}
	var files *folder
	if out.Dir == "" {
		job.Tables = nil
	} else {
		var err error
		if files, err = openFolder(&job, out); err != nil {
			return Outcome{}, err
		}
		defer files.release()
		if len(job.Tables) > 0 {
			job.Config.Sink = files.write
		}
	}
	job.Config.Record = recordFor(job.Tables, job.Config.Record)

	result, stopped := simulate(ctx, job.Config)
	if stopped != nil && (ctx.Err() == nil || !errors.Is(stopped, ctx.Err())) {
		return Outcome{}, stopped
	}
	complete := stopped == nil
	if files == nil {
		return Outcome{Summary: summarise(&job, result, complete, time.Since(job.Started)), Result: result}, stopped
	}
	if err := files.closeTables(complete); err != nil {
		return Outcome{}, err
	}
	summary := summarise(&job, result, complete, time.Since(job.Started))
	dir, err := files.publish(summary)
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{Summary: summary, Result: result, Dir: dir}, stopped
}

// recordFor makes the run pay for the rows of these tables and no others.
func recordFor(tables []string, record sim.Record) sim.Record {
	wanted := func(table string) bool { return slices.Contains(tables, table) }
	record.Hops, record.Frames = wanted("hops"), wanted("frames")
	record.Paths, record.Friends = wanted("paths"), wanted("friends")
	if wanted("log") {
		record.Log = &sim.LogFilter{}
	}
	record.ShortestHops = record.ShortestHops && wanted("packets")
	if record.Positions = cmp.Or(record.Positions, kernel.Second); !wanted("positions") {
		record.Positions = 0
	}
	return record
}
