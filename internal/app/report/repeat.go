package report

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/kernel"
)

const (
	// quick is the longest that a run may have taken to be repeated unasked.
	quick = 45 * time.Second
	// patience ends such a repeat on a machine that is much slower than the first.
	patience = 2 * quick
	// maxRepeatedHops bounds the temporary table.
	maxRepeatedHops = 3_000_000
)

// repeatIfNeeded runs the scenario again, in a temporary folder, for the tables that the page needs and the run lacks.
func (r *run) repeatIfNeeded(ctx context.Context) (cleanUp func(), err error) {
	cleanUp = func() {}
	needed := []string{"packets", "flows", "nodes", "timeline", "hops"}
	lacking := slices.DeleteFunc(slices.Clone(needed), r.Has)
	if len(lacking) == 0 || !r.ended || r.Summary.Sent == 0 && r.Has("timeline") || r.duration() == 0 {
		return cleanUp, nil
	}
	last := len(lacking) - 1
	lack := "The run has no " + strings.TrimPrefix(strings.Join(lacking[:last], ", ")+" or ", " or ") + lacking[last] + " table"
	offer := func(why string) {
		r.mapNotes = append(r.mapNotes, r.warn(
			lack+why+". The first command runs the scenario again for a sample; the second makes a run that keeps every hop.",
			r.Command("report", r.Dir, "--rerun", string(Always)),
			r.Command("run", filepath.Join(r.Dir, scenarioFile), "--set", "output.tables=["+strings.Join(needed, ",")+"]")))
	}
	limited := ctx
	switch {
	case r.Rerun == Never:
		offer("")
		return cleanUp, nil
	case r.Rerun != Always && r.Summary.WallSeconds > quick.Seconds():
		offer(", and took " + duration(r.Summary.WallSeconds) + ", too long to repeat unasked")
		return cleanUp, nil
	case r.Rerun != Always:
		var cancel func()
		limited, cancel = context.WithTimeout(ctx, patience)
		defer cancel()
	}

	r.Notify(lack + ", so the saved scenario runs again. The first time took " + duration(r.Summary.WallSeconds) + ".")
	dir, err := os.MkdirTemp("", "terminode-report-")
	if err == nil {
		cleanUp = func() { os.RemoveAll(dir) }
		err = r.runAgain(limited, dir, lacking)
	}
	switch {
	case ctx.Err() != nil:
		return cleanUp, ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		offer(", and repeating it was given up after " + duration(patience.Seconds()))
	case err != nil:
		r.mapNotes = append(r.mapNotes, r.warn(fmt.Sprintf("%s, and cannot be repeated: %v.", lack, err)))
	default:
		r.mapNotes = append(r.mapNotes, note{Text: lack + ", so the saved scenario was run again. It gave the same result."})
	}
	return cleanUp, nil
}

func (r *run) runAgain(ctx context.Context, dir string, tables []string) error {
	saved, err := r.scenario(r.Resolved)
	if err != nil {
		return err
	}
	job, _, err := saved.Job(ctx)
	if err != nil {
		return err
	}
	hopsEach := 1.0
	if r.Summary.HopsMean != nil {
		hopsEach = *r.Summary.HopsMean
	}
	every := 1 + int(float64(r.Summary.Sent)*hopsEach/maxRepeatedHops)
	job.Tables, job.Config.Duration = tables, r.duration()
	job.Config.Record.HopsEvery, job.Config.Record.ShortestHops = every, false
	job.Config.Progress = func(now kernel.Time) { r.Progress(float64(now) / float64(r.duration())) }
	outcome, err := results.Run(ctx, job, results.Output{Dir: dir})
	if err != nil {
		return err
	}
	if !sameRun(&r.Summary, &outcome.Summary) {
		return errors.New("it now gives another result, so the simulator or an input file has changed")
	}
	if !r.Has("hops") {
		r.hopsEvery = every
	}
	r.repeat, err = results.Open(dir)
	return err
}

// sameRun goes by counts for a run that was interrupted in mid-epoch, which has no fingerprint.
func sameRun(first, second *results.Summary) bool {
	if first.Complete || strings.Trim(first.Fingerprint, "0") != "" {
		return first.Fingerprint == second.Fingerprint
	}
	return first.Sent == second.Sent && first.Delivered == second.Delivered && first.Frames == second.Frames
}
