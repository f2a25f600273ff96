// Package report shows a run, a sweep or a study as one HTML page that needs no other file.
package report

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/study"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// Options says how a report is made.
type Options struct {
	Catalog scenario.Catalog
	Rerun   Rerun
	// Selection applies to a sweep. Any other folder refuses one that is not empty.
	Selection Selection
	// Command writes a command line of this program, ready to paste.
	Command func(args ...string) string
	// Notify is told what the page lacks, and of a run that is repeated.
	Notify func(string)
	// Progress is told what share of such a run is done.
	Progress func(share float64)
}

// Rerun says when a run is repeated for the tables that it did not write.
type Rerun string

// The choices.
const (
	IfQuick Rerun = "auto"
	Always  Rerun = "always"
	Never   Rerun = "never"
)

func needsSweep(dir string) error {
	bad := &problem.Error{File: dir, What: "--metric, --x, --series, --paired and --table are for sweeps, and this is not one", Remedy: "name the folder of a sweep"}
	if study.Is(dir) {
		bad.Remedy = "name one of the folders in " + filepath.Join(dir, "sweeps")
	}
	return bad
}

// Report is a page and its figures.
type Report struct{ page *page }

// Make reads the run, sweep or study in dir.
func Make(ctx context.Context, dir string, options Options) (*Report, error) {
	const remedy = "name the folder of a run, a sweep or a study"
	info, err := os.Stat(dir)
	var p *page
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = &problem.Error{File: dir, What: "there is no such folder", Remedy: remedy}
	case err != nil:
	case !info.IsDir():
		err = &problem.Error{File: dir, What: "this is a file", Remedy: remedy}
	case !options.Selection.empty() && !sweep.Is(dir):
		err = needsSweep(dir)
	case study.Is(dir):
		p, err = studyPage(dir, options)
	case sweep.Is(dir):
		p, err = sweepPage(dir, options)
	case holdsRun(dir):
		p, err = runPage(ctx, dir, options)
	default:
		err = &problem.Error{File: dir, What: "there is no summary.json, sweep.json or study.json here", Remedy: remedy}
	}
	if err != nil {
		return nil, err
	}
	nameFigures(p.figures())
	nameFigures(p.exports)
	return &Report{p}, ctx.Err()
}

// WritePage writes the page to path, whole or not at all.
func (r *Report) WritePage(path string) error {
	return disk.Write(path, func(file *os.File) error { return r.page.write(file) })
}

// WriteFigures writes figures into dir in each format, with their points as CSV, and returns how many.
// They are all those of a run, a study's own, or the selected ones of a sweep.
func (r *Report) WriteFigures(ctx context.Context, dir string, formats []chart.Format) (figures int, err error) {
	for _, f := range r.page.exports {
		for _, format := range formats {
			if err := ctx.Err(); err != nil {
				return figures, err
			}
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return figures, disk.Explain(dir, err)
			}
			if err := f.Chart.Save(filepath.Join(dir, f.Name+"."+string(format))); err != nil {
				return figures, err
			}
		}
		figures++
	}
	return figures, nil
}
