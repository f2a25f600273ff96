package results

import (
	"context"
	"time"

	"github.com/terminode-sim/terminode/internal/sim"
)

// Job is a validated scenario, ready to run.
type Job struct {
	// Name is the built-in scenario's name, or that of the file.
	Name     string
	Protocol string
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
}

// TableNames lists the tables that a run can write.
func TableNames() []string {
	return []string{"packets", "flows", "nodes", "timeline", "hops", "positions", "frames", "paths", "friends"}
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
func Run(ctx context.Context, job Job, out Output) (Outcome, error) {
	if job.Started.IsZero() {
		job.Started = time.Now()
	}
	result, err := sim.Run(ctx, job.Config)
	return Outcome{Summary: summarise(&job, result, err == nil, time.Since(job.Started)), Result: result}, err
}
