package sweep

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// Stored is a sweep on disk, finished or not. Each of its Points holds its Runs.
type Stored struct {
	Design
	Dir      string
	Failures []Failure
	// Finished and Pending count runs; a pending one has neither finished nor failed.
	Finished, Pending int
}

// Run is a finished run. results.Open reads its tables from Dir.
type Run struct {
	ID, Dir string
	Summary results.Summary
}

// Failure is a run that failed when it was last tried.
type Failure struct {
	ID     string
	Point  int
	Seed   uint64
	Reason string
}

// Is reports whether dir holds a sweep.
func Is(dir string) bool { return disk.Exists(filepath.Join(dir, results.SweepFile)) }

// Open reads a sweep's design and the summaries of its runs.
func Open(dir string) (*Stored, error) {
	f := folder(dir)
	design, err := f.design()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &problem.Error{File: dir, What: "there is no " + results.SweepFile + " here", Remedy: "name the folder of a sweep"}
	}
	if err != nil {
		return nil, err
	}
	s := &Stored{Design: design, Dir: dir}
	first := map[string]int{}
	for i := range s.Points {
		point := &s.Points[i]
		if _, _, ok := splitRunID(runID(point.ID, 0)); !ok || len(point.Values) != len(s.Keys) {
			return nil, &problem.Error{File: f.path(results.SweepFile), What: "the file is damaged: a point lacks its id or a value"}
		}
		if same, shared := first[point.ID]; shared {
			point.Runs = s.Points[same].Runs
			continue
		}
		first[point.ID] = i
		if err := s.readRuns(i); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Stored) readRuns(index int) error {
	f, point := folder(s.Dir), &s.Points[index]
	for _, seed := range s.Seeds {
		id := runID(point.ID, seed)
		summary, err := results.ReadSummary(f.path(runsDir, id))
		switch {
		case err != nil && !errors.Is(err, fs.ErrNotExist):
			return err
		case err == nil && summary.Complete:
			point.Runs = append(point.Runs, Run{id, f.path(runsDir, id), summary})
			s.Finished++
		case f.failure(id) != "":
			s.Failures = append(s.Failures, Failure{id, index, seed, f.failure(id)})
		default:
			s.Pending++
		}
	}
	return nil
}

// Complete reports whether every run has finished.
func (s *Stored) Complete() bool { return s.Pending == 0 && len(s.Failures) == 0 }

// Estimate sums up one figure, named as in runs.parquet, over a point's runs.
func (p *Point) Estimate(figure string) Estimate {
	samples := make([]float64, len(p.Runs))
	for i := range p.Runs {
		samples[i] = p.Runs[i].Figure(figure)
	}
	return EstimateMean(samples)
}

// Difference estimates by how much a figure at p exceeds that at other, pairing their runs by seed.
func (p *Point) Difference(other *Point, figure string) Estimate {
	var samples []float64
	for _, run := range p.Runs {
		if i := slices.IndexFunc(other.Runs, func(r Run) bool { return r.Summary.Seed == run.Summary.Seed }); i >= 0 {
			samples = append(samples, run.Figure(figure)-other.Runs[i].Figure(figure))
		}
	}
	return EstimateMean(samples)
}
