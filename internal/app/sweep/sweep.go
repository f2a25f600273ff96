// Package sweep runs a scenario over many settings and seeds, on this machine or through Slurm,
// and sums the runs up.
//
// A run's folder is named by a hash of all that decides its results. So the folder of a sweep is
// its only state: resuming, extending, sharding and cluster jobs all mean making the missing runs.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// Options says where and how a plan runs.
type Options struct {
	Dir string
	// Jobs is the number of cores to use on this machine; 0 uses all.
	Jobs int
	// Slurm, if set, sends the runs to a cluster.
	Slurm *Slurm
	Shard Shard
	// Rerun allows finished runs whose settings, inputs or model have changed to be set aside and run again.
	Rerun bool
	// Progress and Notify may be nil. Calls to them come one at a time.
	Progress func(Progress)
	// Notify is told of warnings, failed runs, and what is reused, moved or submitted.
	Notify func(string)
}

// Progress covers the runs that were missing at the start.
type Progress struct {
	Ended, Total int
	// Share is how much of the work is done, from 0 to 1.
	Share float64
}

// Shard selects one of Count equal parts of a sweep's runs. The zero Shard selects all.
type Shard struct{ Index, Count int }

// ParseShard reads I/N. Schedulers count from 0 or from 1, so 0/N is the same as N/N.
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(strings.TrimSpace(i))
	count, badCount := strconv.Atoi(strings.TrimSpace(n))
	if badIndex != nil || badCount != nil || count < 1 || index < 0 || index > count {
		return Shard{}, &problem.Error{File: "--shard", What: fmt.Sprintf("%q is not a shard", text), Remedy: "write I/N with I from 1 to N, such as 2/8"}
	}
	return Shard{index, count}, nil
}

func (s Shard) excludes(t task) bool { return s.Count > 0 && (t.rank+1)%s.Count != s.Index%s.Count }

// ErrRunsFailed is in the error of a sweep that has run all it could, but not all.
var ErrRunsFailed = errors.New("failed")

// Run makes the runs that the folder lacks and writes the sweep's tables. It returns the sweep as it
// then stands, also with ErrRunsFailed. Runs that belong to other shards, or were left to Slurm, are Pending in it.
func (p *Plan) Run(ctx context.Context, options Options) (*Stored, error) {
	room := heap.Unlimited()
	if options.Slurm == nil {
		room = heap.Measure()
	}
	e, _, err := p.prepare(ctx, options, room)
	if err != nil {
		return nil, err
	}
	shared := options.Shard.Count > 0
	unlock, err := results.Claim(options.Dir, shared)
	if err != nil {
		return nil, err
	}
	defer unlock()
	// Another sweep may have ended while the points were validated.
	survey, err := e.survey()
	if err != nil {
		return nil, err
	}
	if err := survey.conflict(e.folder); err != nil && !options.Rerun {
		return nil, err
	}
	if !shared {
		e.folder.clearLeftovers()
	}
	if err := p.arrange(e.folder, survey, e.notify); err != nil {
		return nil, err
	}
	if reused := survey.total - len(survey.missing); reused > 0 {
		e.notify(fmt.Sprintf("reusing %d of %s; %d to run", reused, countRuns(survey.total), len(e.tasks)))
	}
	if options.Slurm != nil {
		err = e.runOnSlurm(ctx)
	} else {
		err = e.runLocally(ctx)
	}
	if err != nil {
		return nil, err
	}
	return e.gather()
}

// Preview has, for each point, the number of its missing runs and the memory that one of them needs.
type Preview struct {
	Missing []int
	Memory  []heap.Bytes
}

// Preview validates the plan as Run does, and writes nothing. Without a Dir all runs are missing.
func (p *Plan) Preview(ctx context.Context, options Options) (Preview, error) {
	// A run that is too large for this machine may be meant for another.
	e, survey, err := p.prepare(ctx, options, heap.Unlimited())
	if err != nil {
		return Preview{}, err
	}
	if err := survey.conflict(e.folder); err != nil && !options.Rerun {
		e.notify(err.Error())
	}
	preview := Preview{make([]int, len(p.Points)), make([]heap.Bytes, len(p.Points))}
	for _, t := range e.tasks {
		preview.Missing[t.point]++
		preview.Memory[t.point] = e.need[t.point].Peak()
	}
	if room, largest := heap.Measure(), slices.Max(preview.Memory); options.Slurm == nil && largest > room.Limit {
		e.notify(fmt.Sprintf("warning: the largest run needs about %s of memory, and %s allows %s", largest, room.Setter, room.Limit))
	}
	return preview, nil
}

// prepare finds the missing runs and validates their points, before anything is written.
func (p *Plan) prepare(ctx context.Context, options Options, room heap.Room) (*execution, *survey, error) {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	if options.Slurm != nil {
		if err := options.Slurm.check(options.Shard); err != nil {
			return nil, nil, err
		}
	}
	e := &execution{
		plan: p, options: options, folder: folder(options.Dir), room: room,
		cost: make([]float64, len(p.Points)), need: make([]heap.Need, len(p.Points)),
	}
	survey, err := e.survey()
	if err != nil {
		return nil, nil, err
	}
	e.warnOfIdleKeys()
	return e, survey, e.validate(ctx)
}

func (e *execution) survey() (*survey, error) {
	survey, err := e.plan.survey(e.folder)
	if err != nil {
		return nil, err
	}
	e.tasks = slices.DeleteFunc(slices.Clone(survey.missing), e.options.Shard.excludes)
	return survey, nil
}

// clearLeftovers removes what killed processes left, unless cluster jobs may be at work.
func (f folder) clearLeftovers() {
	disk.RemoveDrafts(string(f))
	if len(f.submissions()) == 0 {
		os.RemoveAll(f.path(workDir))
	}
}

// gather writes the tables once no run is pending; of shards, the last to end does so.
func (e *execution) gather() (*Stored, error) {
	stored, err := Open(e.options.Dir)
	if err != nil {
		return nil, err
	}
	if !e.folder.follows(&e.plan.Design) {
		return nil, &problem.Error{File: e.options.Dir, What: "a different sweep has taken over this folder", Remedy: "give each sweep its own --out"}
	}
	if stored.Pending == 0 {
		if err := stored.writeTables(); err != nil {
			return nil, err
		}
		os.Remove(e.folder.path(workDir))
		os.Remove(e.folder.path(failedDir))
	}
	e.warn(stored.warnings())
	e.warnOfEqualResults(stored)
	failed := 0
	for _, t := range e.tasks {
		if e.folder.failure(t.id) != "" && !e.folder.finished(t.id) {
			failed++
		}
	}
	if failed > 0 {
		return stored, fmt.Errorf("%s %w; the reasons are in %s, and the same command tries again", countRuns(failed), ErrRunsFailed, e.folder.path(failedDir))
	}
	return stored, nil
}

// warnings returns, for each point, the warnings of its first run that has any.
func (s *Stored) warnings() [][]string {
	byPoint := make([][]string, len(s.Points))
	for i, point := range s.Points {
		for _, run := range point.Runs {
			if byPoint[i] == nil {
				byPoint[i] = run.Summary.Warnings()
			}
		}
	}
	return byPoint
}

// follows reports whether the folder's sweep has the runs of this design.
func (f folder) follows(design *Design) bool {
	stored, err := f.design()
	return err == nil && slices.Equal(stored.Seeds, design.Seeds) &&
		slices.EqualFunc(stored.Points, design.Points, func(a, b Point) bool { return a.ID == b.ID })
}
