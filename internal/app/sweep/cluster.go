package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/app/slurm"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// Slurm says how runs are submitted. The sweep's folder and input files must be visible to the compute nodes.
type Slurm struct {
	// Options go to sbatch, one argument each.
	Options []string
	// NoWait returns once the runs are submitted.
	NoWait bool
	// Program is the terminode that the jobs run; by default this process's own.
	Program string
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
	// programsDir holds, under slurmDir, the copies of the program that jobs run.
	programsDir = "bin"
)

// submission is a job array that may still be in the queue. Its file lets a later command pick it up.
type submission struct {
	FormatVersion int    `json:"format_version"`
	Job           string `json:"job"`
	Cluster       string `json:"cluster,omitempty"`
	// Runs has the run of each array index.
	Runs []string `json:"runs"`
}

func (f folder) submissionPath(job string) string { return f.path(slurmDir, job+".json") }

func (f folder) submissions() []submission {
	var all []submission
	for _, name := range f.names(slurmDir) {
		var s submission
		if filepath.Ext(name) == ".json" && results.ReadJSON(f.path(slurmDir, name), &s) == nil && s.Job+".json" == name {
			all = append(all, s)
		}
	}
	return all
}

// cluster follows an execution's runs through Slurm.
type cluster struct {
	*execution
	dir, program string
	arraySize    int
	submissions  []submission
	// unsent is in the order of the plan. A run in sent has the name of its array task.
	unsent []task
	sent   map[task]string
	held   bool // whether the user has been told that Slurm takes no more for now
}

func (e *execution) runOnSlurm(ctx context.Context) error {
	dir, err := filepath.Abs(e.options.Dir)
	if err != nil {
		return err
	}
	c := &cluster{execution: e, dir: dir, submissions: e.folder.submissions(), sent: map[task]string{}}
	if err := e.begin(); err != nil {
		return err
	}
	if err := c.pickUp(ctx); err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	err = c.follow(ctx)
	if len(c.sent) > 0 {
		e.notify(fmt.Sprintf("%s left with Slurm; the same command picks the sweep up again, and `scancel %s` stops it", countRuns(len(c.sent)), c.jobs()))
	}
	return err
}

// pickUp adopts the runs that an earlier command left in the queue.
func (c *cluster) pickUp(ctx context.Context) error {
	active, _, err := c.poll(ctx)
	for _, t := range c.tasks {
		switch name, queued := active[t.id]; {
		case queued:
			c.sent[t] = name
		case c.folder.finished(t.id):
			c.advance(t, 1, true)
		default:
			c.unsent = append(c.unsent, t)
		}
	}
	if len(c.sent) > 0 {
		c.notify(fmt.Sprintf("picked up %s in Slurm job %s", countRuns(len(c.sent)), c.jobs()))
	}
	return err
}

func (c *cluster) follow(ctx context.Context) error {
	failures := 0
	for wait := firstPoll; ; wait = min(wait*6/5, slowestPoll) {
		if err := c.submit(ctx); err != nil {
			return err
		}
		if len(c.sent) == 0 {
			c.tidy()
			return nil
		}
		if c.options.Slurm.NoWait {
			return nil
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
		active, states, err := c.poll(ctx)
		if err != nil {
			if failures++; failures == patience || ctx.Err() != nil {
				return cmp.Or(ctx.Err(), err)
			}
			continue
		}
		failures = 0
		if err := c.collect(active, states); err != nil {
			return err
		}
	}
}

// poll returns the array task of each run that is still in the queue, and the states of all tasks.
// It forgets the submissions that are over.
func (c *cluster) poll(ctx context.Context) (active, states map[string]string, err error) {
	active, states = map[string]string{}, map[string]string{}
	byCluster := map[string]map[string]string{}
	var open []submission
	for _, s := range c.submissions {
		if byCluster[s.Cluster] == nil {
			if byCluster[s.Cluster], err = slurm.States(ctx, s.Cluster); err != nil {
				return nil, nil, err
			}
		}
		over := true
		for index, id := range s.Runs {
			name := s.Job + "_" + strconv.Itoa(index)
			states[name] = byCluster[s.Cluster][name]
			if _, ended := slurm.Ending(states[name]); !ended {
				active[id], over = name, false
			}
		}
		if over {
			os.Remove(c.folder.submissionPath(s.Job))
		} else {
			open = append(open, s)
		}
	}
	c.submissions = open
	return active, states, nil
}

// collect settles the runs whose tasks are over.
func (c *cluster) collect(active, states map[string]string) error {
	// Listing the folder first makes a network file system forget that a run was absent.
	c.folder.names(runsDir)
	for _, t := range c.tasks {
		name, sent := c.sent[t]
		if !sent || active[t.id] != "" {
			continue
		}
		delete(c.sent, t)
		c.advance(t, 1, true)
		if c.folder.finished(t.id) {
			continue
		}
		ending, _ := slurm.Ending(states[name])
		reason := cmp.Or(c.folder.failure(t.id), ending+" (Slurm job "+name+")")
		if log := c.folder.path(slurmDir, name+".log"); c.folder.failure(t.id) == "" && disk.Exists(log) {
			reason += "; see " + log
		}
		c.reportFailure(t, reason)
		if err := c.folder.noteFailure(t.id, reason); err != nil {
			return err
		}
	}
	return nil
}

// submit sends as many runs as Slurm will take. Sites limit how many jobs a user
// may have queued, so what is refused waits for those that were taken.
func (c *cluster) submit(ctx context.Context) error {
	if len(c.unsent) > 0 && c.program == "" {
		c.arraySize = slurm.ArrayLimit(ctx)
		if err := c.copyProgram(); err != nil {
			return err
		}
	}
	for len(c.unsent) > 0 && ctx.Err() == nil {
		size := min(c.arraySize, len(c.unsent))
		err := c.submitArray(c.unsent[:size])
		switch {
		case err == nil:
			c.unsent = c.unsent[size:]
		case len(c.sent) > 0 && !errors.Is(err, disk.ErrFull):
			if !c.held {
				c.notify(fmt.Sprintf("%s not submitted yet: %v", countRuns(len(c.unsent)), err))
			}
			c.held = true
			return nil
		case size > 1 && strings.Contains(err.Error(), "MaxSubmit"):
			c.arraySize = size / 2
		default:
			return err
		}
	}
	return ctx.Err()
}

func (c *cluster) submitArray(tasks []task) error {
	s := submission{FormatVersion: results.FormatVersion}
	for _, t := range tasks {
		s.Runs = append(s.Runs, t.id)
	}
	logDir := filepath.Join(c.dir, slurmDir)
	script := filepath.Join(logDir, s.Runs[0]+".sh")
	err := save(script, []byte(slurm.Script([]string{c.program, TaskCommand, c.dir}, s.Runs)))
	if err != nil {
		return err
	}
	if s.Job, s.Cluster, err = slurm.Submit(c.options.Slurm.Options, "terminode-"+c.plan.Name, logDir, script, len(tasks)); err != nil {
		os.Remove(script)
		return err
	}
	for index, t := range tasks {
		c.sent[t] = s.Job + "_" + strconv.Itoa(index)
	}
	c.submissions = append(c.submissions, s)
	c.notify(fmt.Sprintf("submitted %s as Slurm job %s", countRuns(len(tasks)), s.Job))
	return saveJSON(c.folder.submissionPath(s.Job), s)
}

// copyProgram puts the program in the sweep's folder. The original may be
// rebuilt while jobs wait, or lie where no compute node sees it, as under `go run`.
func (c *cluster) copyProgram() (err error) {
	original := c.options.Slurm.Program
	if original == "" {
		if original, err = runningProgram(); err != nil {
			return err
		}
	}
	digest, err := c.plan.identity.digest(original)
	if err != nil {
		return err
	}
	c.program = filepath.Join(c.dir, slurmDir, programsDir, strings.TrimPrefix(digest, digestPrefix)[:idLength], "terminode")
	if disk.Exists(c.program) {
		return nil
	}
	source, err := os.Open(original)
	if err != nil {
		return err
	}
	defer source.Close()
	if err := os.MkdirAll(filepath.Dir(c.program), 0o777); err != nil {
		return disk.Explain(c.program, err)
	}
	return disk.Write(c.program, func(file *os.File) error {
		_, err := io.Copy(file, source)
		return errors.Join(err, file.Chmod(0o755))
	})
}

// tidy removes what only jobs need, once there are none.
func (c *cluster) tidy() {
	if len(c.submissions) > 0 {
		return
	}
	os.RemoveAll(c.folder.path(slurmDir, programsDir))
	c.folder.clearLeftovers()
	for _, name := range c.folder.names(slurmDir) {
		if info, err := os.Stat(c.folder.path(slurmDir, name)); err == nil && info.Size() == 0 && filepath.Ext(name) == ".log" {
			os.Remove(c.folder.path(slurmDir, name))
		}
	}
}

func (c *cluster) jobs() string {
	var jobs []string
	for _, s := range c.submissions {
		jobs = append(jobs, s.Job)
	}
	slices.Sort(jobs)
	return strings.Join(jobs, " ")
}
