//go:build unix

package sweep

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// site is a stand-in for Slurm, for the faults that a real one cannot be made to show. Its queue is a
// file with a line for each task, and no task runs unless a test runs it.
type site struct{ *bench }

const (
	fourRuns = tiny + "seeds: 4"
	// accept is the part of sbatch that queues the job. Its script is the last argument, and its array the one before.
	accept = `job=$(($(wc -l <jobs) + 1)); echo "$job $script" >>jobs
for i in $(seq 0 $last); do echo "${job}_$i PENDING main $(cat reason)" >>queue; done
`
	timeout = "echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1"
	policy  = `sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit)`
)

var scenarioOrigin = scenario.Origin{File: "sweep.yaml"}

func newSite(t *testing.T) site {
	s := site{newBench(t)}
	t.Setenv("PATH", s.dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, name := range []string{"jobs", "queue", "accounts"} {
		s.write(name, "")
	}
	s.write("reason", "None")
	s.command("scontrol", "exit 1")
	s.command("sacct", "cat accounts")
	s.command("scancel", ": >queue")
	s.command("squeue", `case "$*" in *%o*) cat jobs ;; *) cat queue ;; esac`)
	s.sbatch(accept + "echo $job")
	return s
}

func (s site) command(name, body string) {
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte("#!/bin/sh\ncd \"${0%/*}\"\n"+body+"\n"), 0o777); err != nil {
		s.Fatal(err)
	}
}

func (s site) sbatch(body string) {
	s.command("sbatch", `for word; do last=${script#--array=0-}; script=$word; done`+"\n"+body)
}

func (s site) options(wait bool, sbatch ...string) Options {
	return Options{Slurm: &Slurm{Options: sbatch, NoWait: !wait, Program: filepath.Join(s.dir, "scontrol"), grace: 200 * time.Millisecond}}
}

// leave runs the sweep with --no-wait. It expects so many jobs to have been taken by then, and these texts in the notices or the error.
func (s site) leave(jobs int, sbatch string, texts ...string) error {
	s.Helper()
	_, err := s.try(s.Context(), fourRuns, s.options(false, strings.Fields(sbatch)...))
	said := strings.Join(s.notices, "\n")
	if err != nil {
		said += "\nerror: " + err.Error()
	}
	if taken, _ := os.ReadFile(filepath.Join(s.dir, "jobs")); strings.Count(string(taken), "\n") != jobs {
		s.Errorf("want %d jobs, and Slurm has taken\n%s\nThe sweep said\n%s", jobs, taken, said)
	}
	for _, text := range texts {
		if !strings.Contains(said, text) {
			s.Errorf("%q is not in\n%s", text, said)
		}
	}
	return err
}

func TestTheCauseOfAForgottenJobIsReportedBeforeAnotherTry(t *testing.T) {
	s := newSite(t)
	if err := s.leave(1, "", "submitted 4 runs"); err != nil {
		t.Fatal(err)
	}
	runs := folder(s.out).submissions()[0].Runs
	s.write("queue", "1_3 RUNNING main None\n")
	s.write("accounts", "1_0|OUT_OF_MEMORY\n1_1|RUNNING\n")
	s.write("out/slurm/1_1.log", "slurmstepd: error: *** JOB 3 ON a CANCELLED AT 2026-01-01T10:00:00 DUE TO TIME LIMIT ***")
	s.write("out/.work/"+runs[2]+"-20260101-100000/.packets", "")
	err := s.leave(1, "", "seed=1) failed: its job ran out of memory", "seed=2) failed: its job reached the time limit",
		"seed=3) failed: its job was killed without warning", "picked up 1 run")
	if !errors.Is(err, ErrRunsFailed) || len(s.glob("failed/*")) != 3 {
		t.Errorf("got %v and the failures %q", err, s.glob("failed/*"))
	}
	if err := s.leave(2, "", "trying again 3 runs", "submitted 3 runs"); err != nil {
		t.Error(err)
	}
}

func TestACancelledJobOrANewOptionNeedsNoSecondCommand(t *testing.T) {
	s := newSite(t)
	_ = s.leave(1, "--time=1")
	s.write("queue", "")
	s.write("accounts", "1_0|CANCELLED by 1000\n1_[1,2-3%2]|CANCELLED by 1000\n")
	if err := s.leave(2, "--time=1", "submitted again: its job was cancelled", "submitted 4 runs"); err != nil {
		t.Error(err)
	}
	s.write("queue", "")
	s.write("accounts", "2_[0-3]|TIMEOUT\n")
	if err := s.leave(3, "--time=2", "submitted again: its job reached the time limit", "submitted 4 runs"); err != nil {
		t.Error(err)
	}
}

func TestATaskLeavesATraceOfItsEnd(t *testing.T) {
	s := newSite(t)
	_ = s.leave(1, "")
	runs := folder(s.out).submissions()[0].Runs
	signalled, signal := context.WithCancel(t.Context())
	signal()
	if RunTask(signalled, builtin.Catalog(), s.out, runs[0]) == nil || RunTask(t.Context(), builtin.Catalog(), s.out, runs[1]) != nil {
		t.Fatal("only the second task should finish")
	}
	s.write("queue", "")
	_ = s.leave(1, "", "seed=1) failed: its job was stopped after 0s", "seed=3) failed: its job has left the queue", "3 runs failed")
}

func TestAJobThatSbatchDoesNotConfirmIsSubmittedOnce(t *testing.T) {
	for name, sbatch := range map[string]string{
		"quiet":       accept,
		"timed out":   accept + timeout,
		"other error": accept + "exit 1",
		"late":        "mv squeue usual; echo '#!/bin/sh\ncd \"${0%/*}\"; mv usual squeue' >squeue; chmod +x squeue\n" + accept + timeout,
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.sbatch(sbatch)
			if err := errors.Join(s.leave(1, "", "submitted 4 runs as Slurm job 1"), s.leave(1, "", "picked up 4 runs")); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAJobIsFoundByTheNextCommandIfTheQueueCouldNotBeRead(t *testing.T) {
	s := newSite(t)
	ctx, interrupt := context.WithCancel(t.Context())
	plan, err := Parse(ctx, builtin.Catalog(), fourRuns, scenarioOrigin)
	if err != nil {
		t.Fatal(err)
	}
	options := s.options(true)
	options.Dir, options.Notify = s.out, func(string) { interrupt() }
	s.sbatch(accept + "mv squeue usual; echo '#!/bin/false' >squeue; chmod +x squeue; " + timeout)
	if _, err := plan.Run(ctx, options); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	if err := errors.Join(os.Rename(filepath.Join(s.dir, "usual"), filepath.Join(s.dir, "squeue")), s.leave(1, "", "picked up 4 runs")); err != nil {
		t.Error(err)
	}
}

func TestAJobThatNeverArrivesIsSubmittedAgain(t *testing.T) {
	s := newSite(t)
	s.sbatch("[ -e tried ] || { : >tried; " + timeout + "; }\n" + accept + "echo $job")
	if err := s.leave(1, "", "Slurm has no job for 4 runs", "submitted 4 runs"); err != nil {
		t.Error(err)
	}
}

func TestAFullQuotaIsWaitedOut(t *testing.T) {
	for _, limit := range []string{"AssocGrpSubmitJobsLimit", "QOSGrpSubmitJobsLimit", "QOSMaxSubmitJobPerUserLimit", ""} {
		t.Run(limit, func(t *testing.T) {
			s := newSite(t)
			s.sbatch("[ $(($(wc -l <queue) + last)) -lt 2 ] || { echo '" + limit + "\n" + policy + "' >&2; exit 1; }\n" + accept + "echo $job")
			s.write("queue", "99_0 RUNNING main None\n99_1 RUNNING main None\n")
			_ = s.leave(0, "", "waiting for room", "4 runs not submitted; repeat")

			// Whenever the sweep has to wait, or has submitted, the queue runs empty.
			plan, err := Parse(t.Context(), builtin.Catalog(), fourRuns, scenarioOrigin)
			if err != nil {
				t.Fatal(err)
			}
			options := s.options(true)
			options.Dir, options.Notify = s.out, func(string) {
				s.write("queue", "")
				for _, submission := range folder(s.out).submissions() {
					for _, id := range submission.Runs {
						err = errors.Join(err, RunTask(t.Context(), builtin.Catalog(), s.out, id))
					}
				}
			}
			if stored, runErr := plan.Run(t.Context(), options); errors.Join(err, runErr) != nil || stored.Finished != 4 {
				t.Errorf("got %v, %v", err, runErr)
			}
		})
	}
}

func TestALimitThatIsNoQuotaEndsTheSweep(t *testing.T) {
	for _, limit := range []string{"QOSMaxWallDurationPerJobLimit", ""} {
		s := newSite(t)
		s.sbatch("echo '" + limit + "\n" + policy + "' >&2; exit 1")
		_ = s.leave(0, "", "error: sbatch failed")
		if left := s.glob("slurm/*.*"); len(left) > 0 {
			t.Errorf("refused jobs left %q", left)
		}
	}
}

func TestWhyAJobWaitsIsShown(t *testing.T) {
	s := newSite(t)
	s.write("reason", "ReqNodeNotAvail, Reserved for maintenance")
	if err := s.leave(1, "", "waiting, for the reason ReqNodeNotAvail, Reserved for maintenance", "left with Slurm"); err != nil {
		t.Error(err)
	}
}
