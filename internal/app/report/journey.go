package report

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

// Journey is what happened to one packet.
type Journey struct {
	scene.Fate
	// Steps includes those of the packet's copies, up to when it ended.
	Steps []scene.Step
}

// FindJourney follows a packet of the run in dir. If the run's tables lack its path, it repeats the run as far as
// the packet's end. An error about that comes with what the tables do tell, if they tell anything.
func FindJourney(ctx context.Context, dir string, flow, seq int64, options Options) (*Journey, error) {
	stored, err := results.Open(dir)
	if err != nil {
		return nil, err
	}
	r := &run{Options: options, Stored: stored}
	var known *Journey
	if r.Has("packets") {
		if known, err = r.readJourney(stored, flow, seq); err != nil || len(known.Steps) > 0 || known.Hops == 0 {
			return known, err
		}
	}
	repeated, err := r.repeatJourney(ctx, flow, seq, known)
	if err != nil {
		return known, err
	}
	return repeated, nil
}

func (r *run) repeatJourney(ctx context.Context, flow, seq int64, known *Journey) (*Journey, error) {
	const lack = "the run did not keep this packet's path"
	if why, command := r.otherProgram("journey", r.Dir, "--flow", fmt.Sprint(flow), "--packet", fmt.Sprint(seq)); why != "" {
		return nil, &problem.Error{File: r.Dir, What: lack + ", and " + why, Remedy: "use the program that made the run: " + command}
	}
	until := r.duration()
	if known != nil && known.Name != rows.InFlight {
		until = min(until, kernel.Seconds(known.Ended)+kernel.Second)
	}
	r.Notify(fmt.Sprintf("The run did not keep this packet's path, so its first %s are simulated again.", duration(until.Seconds())))
	dir, err := os.MkdirTemp("", "terminode-journey-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	repeat, err := r.runAgain(ctx, dir, []string{"packets", "hops"}, until, func(job *results.Job) {
		job.Config.Record.HopsOf = func(f, s int32) bool { return int64(f) == flow && int64(s) == seq }
	})
	if err != nil {
		return nil, err
	}
	j, err := r.readJourney(repeat, flow, seq)
	if known != nil && (problem.Is(err) || err == nil && j.Fate != known.Fate) || known == nil && !sameRun(&r.Summary, &repeat.Summary) {
		return nil, &problem.Error{File: r.Dir, What: lack + ", and " + errOtherResult.Error(), Remedy: "run the scenario again, with hops among output.tables"}
	}
	return j, err
}

var errFound = errors.New("found")

func (r *run) readJourney(from *results.Stored, flow, seq int64) (*Journey, error) {
	j, packets := &Journey{}, int64(0)
	columns, read := scene.FateReader(from)
	err := from.Scan("packets", columns, func(row export.Row) error {
		if row.Int(0) != flow {
			return nil
		}
		if packets++; row.Int(1) != seq {
			return nil
		}
		j.Fate = read(row)
		return errFound
	})
	switch {
	case err == nil:
		what := fmt.Sprintf("flow %d has no packet %d; it sent %s, numbered from 0", flow, seq, chart.Count(packets))
		if packets == 0 {
			what = fmt.Sprintf("the run has no packet of flow %d", flow)
		}
		return nil, &problem.Error{File: r.Dir, What: what, Remedy: "list the lost packets with " + r.Command("journey", r.Dir)}
	case !errors.Is(err, errFound):
		return nil, err
	case !from.Has("hops"):
		return j, nil
	}
	columns, readStep := scene.StepReader(from)
	return j, from.Scan("hops", columns, func(row export.Row) error {
		if row.Int(0) == flow && row.Int(1) == seq {
			if step := readStep(row); step.At <= j.Ended {
				j.Steps = append(j.Steps, step)
			}
		}
		return nil
	})
}

// LostPackets calls visit for each dropped packet of the run in dir, in the order in which they were dropped.
func LostPackets(dir string, visit func(scene.Fate)) error {
	stored, err := results.Open(dir)
	if err != nil {
		return err
	}
	columns, read := scene.FateReader(stored)
	return stored.Scan("packets", columns, func(row export.Row) error {
		if fate := read(row); fate.Lost() {
			visit(fate)
		}
		return nil
	})
}
