package report

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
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
			lack+why+". The first command repeats the run to get a sample of the packets' paths. The second makes a new run that keeps every hop.",
			r.Command("report", r.Dir, "--rerun", string(Always)),
			r.Command("run", filepath.Join(r.Dir, scenarioFile), "--set", "output.tables=["+strings.Join(needed, ",")+"]")))
	}
	limited := ctx
	switch why, command := r.otherProgram("report", r.Dir); {
	case why != "":
		r.mapNotes = append(r.mapNotes, r.warn(
			lack+", and cannot be repeated, because "+why+". For the packets' paths, make the report with the program that made the run:", command))
		return cleanUp, nil
	case r.Rerun == Never:
		offer("")
		return cleanUp, nil
	case r.Rerun != Always && r.Summary.WallSeconds > quick.Seconds():
		offer(", and took " + duration(r.Summary.WallSeconds) + ", which is too long to repeat without being asked")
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
		err = r.repeatTables(limited, dir, lacking)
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

// otherProgram says why this program cannot repeat the run, if the run used a protocol or a movement model that
// another program added. It also returns a command line for whichever program can.
func (r *run) otherProgram(args ...string) (why, command string) {
	s := &r.Summary
	if !slices.ContainsFunc(r.Catalog.Protocols, func(p protocols.Definition) bool { return p.Name() == s.Protocol }) {
		why = fmt.Sprintf("this program does not have the protocol %.60q", s.Protocol)
	} else if _, err := r.scenario(r.Resolved); err != nil && s.Program != "" && s.Program != r.Catalog.Program {
		why = fmt.Sprintf("this program cannot load its scenario (%v)", err)
	}
	if why == "" {
		return "", r.Command(args...)
	}
	program := "YOUR-PROGRAM"
	if plainName.MatchString(s.Program) {
		program = s.Program
	}
	return why, program + strings.TrimPrefix(r.Command(args...), r.Command())
}

var plainName = regexp.MustCompile(`^\w[\w.+-]*$`)

var errOtherResult = errors.New("it now gives a different result, so the simulator or an input file has changed")

// repeatTables makes the tables that the page lacks, in dir.
func (r *run) repeatTables(ctx context.Context, dir string, tables []string) error {
	hopsEach := 1.0
	if r.Summary.HopsMean != nil {
		hopsEach = *r.Summary.HopsMean
	}
	every := 1 + int(float64(r.Summary.Sent)*hopsEach/maxRepeatedHops)
	repeat, err := r.runAgain(ctx, dir, tables, r.duration(), func(job *results.Job) { job.Config.Record.HopsEvery = every })
	if err != nil {
		return err
	}
	if !sameRun(&r.Summary, &repeat.Summary) {
		return errOtherResult
	}
	if !r.Has("hops") {
		r.hopsEvery = every
	}
	r.repeat = repeat
	return nil
}

// runAgain simulates the saved scenario up to a time. adjust says which hops to keep, if not all.
func (r *run) runAgain(ctx context.Context, dir string, tables []string, until kernel.Time, adjust func(*results.Job)) (*results.Stored, error) {
	saved, err := r.scenario(r.Resolved)
	if err != nil {
		return nil, err
	}
	job, _, err := saved.Job(ctx)
	if err != nil {
		return nil, err
	}
	job.Tables, job.Config.Duration = tables, until
	job.Config.Record.HopsEvery, job.Config.Record.ShortestHops = 1, false
	job.Config.Progress = func(now kernel.Time) { r.Progress(float64(now) / float64(until)) }
	adjust(&job)
	if _, err := results.Run(ctx, job, results.Output{Dir: dir}); err != nil {
		return nil, err
	}
	return results.Open(dir)
}

// sameRun goes by counts for a run that was interrupted in mid-epoch, which has no fingerprint.
func sameRun(first, second *results.Summary) bool {
	if first.Complete || strings.Trim(first.Fingerprint, "0") != "" {
		return first.Fingerprint == second.Fingerprint
	}
	return first.Sent == second.Sent && first.Delivered == second.Delivered && first.Frames == second.Frames
}
