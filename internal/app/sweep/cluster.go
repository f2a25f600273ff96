package sweep

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/app/slurm"
	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Slurm says how runs are submitted. The sweep's folder and input files must be visible to the compute nodes.
type Slurm struct {
	// Options go to sbatch, one argument each.
	Options []string
	// NoWait returns once the runs are submitted.
	NoWait bool
	// Program is the terminode that the jobs run; by default this process's own.
	Program string

	// grace, if set, replaces defaultGrace.
	grace time.Duration
}

func (s *Slurm) check(shard Shard) error {
	if shard.Count > 0 {
		return &problem.Error{File: "--shard", What: "shards are for other schedulers", Remedy: "leave out either --shard or --on slurm"}
	}
	return slurm.Check(s.Options)
}

const (
	firstPoll, slowestPoll = 250 * time.Millisecond, 15 * time.Second
	// patience is how many calls of squeue may fail in a row, as they do while a controller restarts.
	patience = 20
)

// cluster follows an execution's runs through Slurm. A run is unsent, or in a submission, or settled.
type cluster struct {
	*execution
	dir, program string
	// arraySize is how many runs to offer at once. It shrinks below arrayLimit while Slurm has little room.
	arraySize, arrayLimit int
	submissions           []*submission
	unsent                []task
	sent                  map[string]task // by the run's id
	// vanished counts the submissions in a row that never appeared in the queue.
	vanished int
	told     map[string]bool
}

func (e *execution) runOnSlurm(ctx context.Context) error {
	dir, err := filepath.Abs(e.options.Dir)
	if err != nil {
		return err
	}
	c := &cluster{execution: e, dir: dir, submissions: e.folder.submissions(), sent: map[string]task{}, told: map[string]bool{}}
	if err := e.begin(); err != nil {
		return err
	}
	if err := c.pickUp(ctx); err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	err = c.follow(ctx)
	if jobs := c.jobs(); len(c.sent) > 0 && jobs != "" {
		e.notify(fmt.Sprintf("%s left with Slurm; the same command picks the sweep up again, and `scancel %s` stops it", countRuns(len(c.sent)), jobs))
	}
	if len(c.unsent) > 0 && err == nil {
		e.notify(fmt.Sprintf("%s not submitted; repeat the command when Slurm has room", countRuns(len(c.unsent))))
	}
	return err
}

// pickUp adopts the runs that an earlier command left with Slurm, and settles those that have ended since.
func (c *cluster) pickUp(ctx context.Context) error {
	left := map[string]bool{}
	for _, s := range c.submissions {
		for _, id := range s.Runs {
			left[id] = true
		}
	}
	var fresh []task
	for _, t := range c.tasks {
		if left[t.id] {
			c.sent[t.id] = t
		} else {
			fresh = append(fresh, t)
		}
	}
	c.forgetFailures(fresh)
	c.unsent = fresh
	queue, err := c.look(ctx)
	if err == nil {
		err = c.collect(ctx, queue, true)
	}
	if jobs := c.jobs(); len(c.sent) > 0 && jobs != "" {
		c.notify(fmt.Sprintf("picked up %s in Slurm job %s", countRuns(len(c.sent)), jobs))
	}
	return err
}

func (c *cluster) follow(ctx context.Context) error {
	failures := 0
	for wait := firstPoll; ; wait = min(wait*6/5, slowestPoll) {
		if err := c.submit(ctx); err != nil {
			return err
		}
		if len(c.sent)+len(c.unsent) == 0 {
			c.tidy()
			return nil
		}
		// Even without waiting there is one look at the queue, which shows a job that can never start.
		leaving := c.options.Slurm.NoWait && !c.inDoubt()
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
		queue, err := c.look(ctx)
		if err == nil {
			failures, err = 0, c.collect(ctx, queue, false)
		} else if failures++; failures < patience && ctx.Err() == nil {
			err = nil
		}
		if err != nil || leaving && len(c.sent)+len(c.unsent) > 0 {
			return cmp.Or(ctx.Err(), err)
		}
	}
}

// queue holds the tasks that Slurm remembers, by cluster and name.
type queue map[string]map[string]slurm.Task

func (c *cluster) look(ctx context.Context) (q queue, err error) {
	q = queue{}
	for _, s := range c.submissions {
		if s.Job == "" {
			if err = c.find(ctx, s); err != nil {
				return nil, err
			}
		}
	}
	for _, s := range c.submissions {
		if q[s.Cluster] == nil {
			if q[s.Cluster], err = slurm.Tasks(ctx, s.Cluster); err != nil {
				return nil, err
			}
		}
	}
	return q, nil
}

// tellOnce gives a notice unless one on that topic has been given.
func (c *cluster) tellOnce(topic, notice string) {
	if !c.told[topic] {
		c.told[topic] = true
		c.notify(notice)
	}
}

// tidy removes what only jobs need, once there are none.
func (c *cluster) tidy() {
	if len(c.submissions) > 0 {
		return
	}
	os.RemoveAll(c.folder.path(slurmDir, programsDir))
	c.folder.clearLeftovers()
	for _, name := range c.folder.names(slurmDir) {
		path := c.folder.path(slurmDir, name)
		if info, err := os.Stat(path); err == nil && info.Size() == 0 && filepath.Ext(name) == ".log" || filepath.Ext(name) == stoppedSuffix {
			os.Remove(path)
		}
	}
}

func (c *cluster) jobs() string {
	var jobs []string
	for _, s := range c.submissions {
		jobs = append(jobs, s.Job)
	}
	slices.Sort(jobs)
	return strings.TrimSpace(strings.Join(slices.Compact(jobs), " "))
}
