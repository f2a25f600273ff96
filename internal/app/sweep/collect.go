package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/terminode-sim/terminode/internal/app/slurm"
)

// collect settles the runs whose tasks are over, and forgets the submissions that have none left.
// Unattended is true if the tasks ended while no command waited for them.
func (c *cluster) collect(ctx context.Context, q queue, unattended bool) error {
	// Listing the folder first makes a network file system forget that a run was absent.
	c.folder.names(runsDir)
	queued := map[string]bool{}
	for _, s := range c.submissions {
		for index, id := range s.Runs {
			task := q[s.Cluster][s.task(index)]
			queued[id] = queued[id] || !task.Over() && task.Obstacle() == ""
		}
	}
	for _, s := range slices.Clone(c.submissions) {
		var over bool
		var err error
		if s.Job == "" {
			over, err = c.giveUp(s)
		} else {
			over, err = c.collectJob(ctx, s, q[s.Cluster], queued, unattended)
		}
		if over {
			os.Remove(c.folder.path(slurmDir, s.file()))
			c.submissions = slices.DeleteFunc(c.submissions, func(other *submission) bool { return other == s })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// collectJob settles a job's runs, except those that some task still has queued.
func (c *cluster) collectJob(ctx context.Context, s *submission, tasks map[string]slurm.Task, queued map[string]bool, unattended bool) (over bool, err error) {
	cancel := sync.OnceValue(func() error { return slurm.CancelWaiting(ctx, s.Cluster, s.Job) })
	history := sync.OnceValue(func() []string { return slurm.History(ctx, s.Cluster, s.Job, len(s.Runs)) })
	// A user who gives a new option, such as a longer time, has seen the failure coming.
	remedied := slices.ContainsFunc(c.options.Slurm.Options, func(option string) bool { return !slices.Contains(s.Options, option) })
	over, reported := true, false
	for index, id := range s.Runs {
		task := tasks[s.task(index)]
		if task.Obstacle() != "" {
			if err := cancel(); err != nil {
				return false, fmt.Errorf("the Slurm job %s can never start (%s), and %w", s.Job, task.Reason, err)
			}
		} else if !task.Over() {
			if over = false; task.Delay() != "" {
				c.tellOnce(task.Delay(), fmt.Sprintf("Slurm job %s is waiting, for the reason %s", s.Job, task.Delay()))
			}
		}
		t, ours := c.sent[id]
		if !ours || queued[id] || c.settleFinished(t) {
			continue
		}
		if task.State == "" {
			task.State = history()[index]
		}
		ending := c.ending(id, s.task(index), task)
		if unattended && (remedied || ending.Accident) {
			c.notify(fmt.Sprintf("run %s (%s) is submitted again: %s", id, c.describe(t), firstLine(ending.Meaning)))
			c.takeBack(t)
		} else if err := c.settleFailed(t, ending.Meaning); err != nil {
			return false, err
		}
		s.Runs[index], reported = "", true
	}
	if reported && !over {
		return false, c.saveSubmission(s)
	}
	return over, nil
}

// giveUp takes back the runs of a job that has not appeared in the queue in time.
// Slurm either never took it, or has already run and forgotten it.
func (c *cluster) giveUp(s *submission) (over bool, err error) {
	if time.Since(s.doubted) < cmp.Or(c.options.Slurm.grace, defaultGrace) {
		return false, nil
	}
	lost := 0
	for _, id := range s.Runs {
		t, ours := c.sent[id]
		if !ours || c.settleFinished(t) {
			continue
		}
		if reason := cmp.Or(c.folder.failure(id), c.folder.trace(id)); reason == "" {
			c.takeBack(t)
			lost++
		} else if err := c.settleFailed(t, reason); err != nil {
			return false, err
		}
	}
	if lost == 0 {
		return true, nil
	}
	// If sbatch succeeded, another try would only add to a queue that we cannot see.
	if c.vanished++; s.doubt != nil && (c.vanished >= maxVanished || errors.Is(s.doubt, slurm.ErrNoNumber)) {
		return true, fmt.Errorf("%w, and squeue does not list the job; the same command tries again", s.doubt)
	}
	c.notify(fmt.Sprintf("Slurm has no job for %s, so the sweep submits again", countRuns(lost)))
	return true, nil
}

func (c *cluster) settleFinished(t task) bool {
	if !c.folder.finished(t.id) {
		return false
	}
	delete(c.sent, t.id)
	c.advance(t, 1, true)
	return true
}

func (c *cluster) settleFailed(t task, reason string) error {
	delete(c.sent, t.id)
	c.advance(t, 1, true)
	c.reportFailure(t, reason)
	return c.folder.noteFailure(t.id, reason)
}

func (c *cluster) takeBack(t task) {
	delete(c.sent, t.id)
	os.Remove(c.folder.failurePath(t.id))
	os.Remove(c.folder.stoppedPath(t.id))
	c.unsent = append(c.unsent, t)
}

// ending says why a task left no result. It asks the run itself, then Slurm and the task's log, and then what the run left behind.
func (c *cluster) ending(id, name string, task slurm.Task) slurm.Ending {
	if reason := c.folder.failure(id); reason != "" {
		return slurm.Ending{Meaning: reason}
	}
	logPath := c.folder.path(slurmDir, name+".log")
	log, _ := os.ReadFile(logPath)
	ending, known := slurm.Explain(task.State, string(log))
	if !known {
		ending.Meaning = cmp.Or(task.Obstacle(), c.folder.trace(id), "its job has left the queue without a result")
	}
	if ending.Meaning += " (Slurm job " + name + ")"; len(log) > 0 {
		ending.Meaning += "; see " + logPath
	}
	return ending
}

const stoppedSuffix = ".stopped"

// stoppedPath is where a task that a signal stopped writes how long it had run.
func (f folder) stoppedPath(id string) string { return f.path(slurmDir, id+stoppedSuffix) }

// trace says what a run's leftovers tell of its end, or returns "".
func (f folder) trace(id string) string {
	if elapsed, err := os.ReadFile(f.stoppedPath(id)); err == nil {
		return fmt.Sprintf("its job was stopped after %s, as happens at the time limit; if so, give it more with --sbatch=--time=...", elapsed)
	}
	if slices.ContainsFunc(f.names(workDir), func(name string) bool { return strings.HasPrefix(name, id+"-") }) {
		return "its job was killed without warning, as happens at the memory limit; if so, give it more with --sbatch=--mem=..."
	}
	return ""
}
