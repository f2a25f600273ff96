package study

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"

	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

const sweepsDir = "sweeps"

// Options says how much of a study runs, and where. Dir is the study's folder, and Progress covers all its sweeps.
type Options struct {
	sweep.Options
	Size Size
}

// execution is one call of Study.Run.
type execution struct {
	options Options
	parts   []part
	plans   []*sweep.Plan
	// missing counts the runs that each part lacked at the start.
	missing []int
}

// Run makes the runs that the folder lacks, draws the figures and judges the claims.
// With sweep.ErrRunsFailed it returns the findings from the other runs.
// If runs were left to Slurm, the findings are not Complete and hold no claims.
func (s Study) Run(ctx context.Context, catalog scenario.Catalog, options Options) (*Findings, error) {
	design := s.design(options.Size)
	e := &execution{options: options, parts: design.parts}
	if err := s.checkFolder(options); err != nil {
		return nil, err
	}
	if err := e.plan(ctx, catalog); err != nil {
		return nil, err
	}
	unlock, err := results.Claim(options.Dir, false)
	if err != nil {
		return nil, err
	}
	defer unlock()
	disk.RemoveDrafts(options.Dir)
	if !Is(options.Dir) {
		if err := s.newFindings(options.Size, design, false).save(options.Dir); err != nil {
			return nil, err
		}
	}
	sweeps, failed := e.run(ctx)
	if failed != nil && !errors.Is(failed, sweep.ErrRunsFailed) {
		return nil, failed
	}
	q := &inquiry{ctx: ctx, options: options, sweeps: sweeps, findings: s.newFindings(options.Size, design, failed == nil)}
	for _, stored := range sweeps {
		if stored.Pending > 0 {
			return s.newFindings(options.Size, design, false), failed
		}
	}
	if s.judge(q); q.err != nil {
		return nil, q.err
	}
	if err := q.findings.save(options.Dir); err != nil {
		return nil, err
	}
	return q.findings, failed
}

func (s Study) newFindings(size Size, design design, complete bool) *Findings {
	f := &Findings{
		FormatVersion: results.FormatVersion, ModelVersion: sim.ModelVersion,
		Name: s.Name, Title: s.Title, Source: s.Source, Size: size, Complete: complete, Departures: design.departures,
	}
	for _, part := range design.parts {
		f.Sweeps = append(f.Sweeps, path.Join(sweepsDir, part.name))
	}
	if size == Quick {
		f.Notes = append(f.Notes, "These verdicts are rough: --quick makes short runs with few seeds and points. Leave it out for verdicts to rely on.")
	}
	if !complete {
		f.Notes = append(f.Notes, "Some runs have not finished. The same command makes them.")
	}
	return f
}

// checkFolder refuses to replace other results unasked.
func (s Study) checkFolder(options Options) error {
	refuse := func(what, remedy string) error {
		return &problem.Error{File: options.Dir, What: "this folder holds " + what, Remedy: remedy}
	}
	if !Is(options.Dir) {
		if _, err := results.ReadSummary(options.Dir); err == nil || sweep.Is(options.Dir) {
			return refuse("a run or a sweep", "choose another --out")
		}
		return nil
	}
	earlier, err := Open(options.Dir)
	switch {
	case err != nil:
		return err
	case earlier.Name != s.Name:
		return refuse("the study "+earlier.Name, "choose another --out")
	case earlier.Size != options.Size && !options.Rerun:
		return refuse(fmt.Sprintf("this study at its %s size", earlier.Size), "choose another --out, or add --rerun to replace its findings and keep its runs")
	}
	return nil
}

// plan validates every part before any runs.
func (e *execution) plan(ctx context.Context, catalog scenario.Catalog) error {
	for i, part := range e.parts {
		plan, err := sweep.Parse(ctx, catalog, part.text, scenario.Origin{File: part.name + ".yaml"})
		if err != nil {
			return err
		}
		options := e.partOptions(i)
		options.Notify = nil // running the part says the same
		preview, err := plan.Preview(ctx, options)
		if err != nil {
			return err
		}
		e.plans, e.missing = append(e.plans, plan), append(e.missing, sum(preview.Missing))
	}
	return nil
}

func (e *execution) partOptions(i int) sweep.Options {
	options := e.options.Options
	options.Dir = filepath.Join(options.Dir, sweepsDir, e.parts[i].name)
	if notify := options.Notify; notify != nil {
		options.Notify = func(message string) { notify(e.parts[i].name + ": " + message) }
	}
	if progress := options.Progress; progress != nil {
		options.Progress = func(p sweep.Progress) {
			before, total := sum(e.missing[:i]), max(1, sum(e.missing))
			share := (float64(before) + p.Share*float64(e.missing[i])) / float64(total)
			progress(sweep.Progress{Ended: before + p.Ended, Total: total, Share: share})
		}
	}
	return options
}

// run returns each part as it then stands, also with sweep.ErrRunsFailed.
func (e *execution) run(ctx context.Context) (map[string]*sweep.Stored, error) {
	if slurm := e.options.Slurm; slurm != nil && !slurm.NoWait {
		// All parts enter the queue before any is waited for.
		submission, leave := *e, *slurm
		leave.NoWait = true
		submission.options.Slurm, submission.options.Progress = &leave, nil
		if sweeps, err := submission.run(ctx); err != nil {
			return sweeps, err
		}
	}
	sweeps := map[string]*sweep.Stored{}
	var failed error
	for i, part := range e.parts {
		options := e.partOptions(i)
		stored, err := e.plans[i].Run(ctx, options)
		if err != nil && !errors.Is(err, sweep.ErrRunsFailed) {
			return nil, err
		}
		sweeps[part.name], failed = stored, errors.Join(failed, err)
		if err := disk.WriteFile(options.Dir+".yaml", []byte(part.text)); err != nil {
			return nil, err
		}
	}
	return sweeps, failed
}

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}
