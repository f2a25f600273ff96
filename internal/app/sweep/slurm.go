package sweep

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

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
}

var reservedOption = regexp.MustCompile(`^(--(array|wrap|wait|test-only)(=|$)|-a|-W$)`)

func (s *Slurm) check(shard Shard) error {
	if shard.Count > 0 {
		return &problem.Error{File: "--shard", What: "shards are for other schedulers", Remedy: "leave out either --shard or --on slurm"}
	}
	if i := slices.IndexFunc(s.Options, reservedOption.MatchString); i >= 0 {
		return &problem.Error{File: "--sbatch", What: "the sweep makes its own job arrays and waits for them, so it cannot pass on " + s.Options[i], Remedy: "leave it out"}
	}
	for _, tool := range []string{"sbatch", "squeue"} {
		if _, err := exec.LookPath(tool); err != nil {
			return fmt.Errorf("there is no %s on the PATH; run this on a Slurm login node, or use --on local", tool)
		}
	}
	return nil
}

func callSlurm(ctx context.Context, tool string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, tool, args...)
	// These would hide jobs from us, or change how they are listed.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "SQUEUE_") })
	var complaint bytes.Buffer
	command.Stderr = &complaint
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %s", tool, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(output), nil
}

var arrayLimitPattern = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arrayLimit returns how many tasks one array may have.
func arrayLimit(ctx context.Context) int {
	const slurmDefault = 1001
	config, _ := callSlurm(ctx, "scontrol", "show", "config") // some sites forbid it
	var limits []int
	for _, match := range arrayLimitPattern.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1])
		limits = append(limits, max(1, limit))
	}
	if len(limits) == 0 {
		return slurmDefault
	}
	return slices.Min(limits)
}

var submittedPattern = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

// sbatch is never cancelled: a job whose number we did not hear would be submitted again.
func (s *Slurm) sbatch(name, logDir, script string, tasks int) (job, cluster string, err error) {
	log := strings.ReplaceAll(logDir, "%", "%%") + "/%A_%a.log"
	if strings.Contains(logDir, `\`) {
		log = os.DevNull // Slurm has no way to write a backslash in this pattern
	}
	// The user's options come later, and so win.
	args := slices.Concat([]string{"--job-name=" + name, "--output=" + log, "--open-mode=append", "--requeue"}, s.Options,
		[]string{"--parsable", fmt.Sprintf("--array=0-%d", tasks-1), script})
	output, err := callSlurm(context.Background(), "sbatch", args...)
	if err != nil {
		return "", "", err
	}
	match := submittedPattern.FindStringSubmatch(output)
	if match == nil {
		return "", "", fmt.Errorf("sbatch gave no job number, but %q", output)
	}
	return match[1], match[2], nil
}

// jobStates returns the state of each array task that Slurm remembers, by names such as "1234_5".
func jobStates(ctx context.Context, cluster string) (map[string]string, error) {
	args := []string{"--noheader", "--all", "--array", "--states=all", "--user=" + strconv.Itoa(os.Getuid()), "--format=%F_%K %T"}
	if cluster != "" {
		args = append(args, "--clusters="+cluster)
	}
	output, err := callSlurm(ctx, "squeue", args...)
	states := map[string]string{}
	for line := range strings.Lines(output) {
		task, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		states[task] = state
	}
	return states, err
}

// endings gives, for each state in which a task is over, what it means if the run did not finish.
var endings = map[string]string{
	"":              "its job has left the queue",
	"COMPLETED":     "its job ended without a result here; the compute nodes must share this folder",
	"FAILED":        "its job failed",
	"CANCELLED":     "its job was cancelled",
	"TIMEOUT":       "its job reached the time limit; give it more with --sbatch=--time=...",
	"DEADLINE":      "its job reached its deadline",
	"OUT_OF_MEMORY": "its job ran out of memory; give it more with --sbatch=--mem=...",
	"PREEMPTED":     "its job was preempted",
	"NODE_FAIL":     "its job's node failed",
	"BOOT_FAIL":     "its job's node did not boot",
}

// batchScript makes each task of an array run one of the runs.
func batchScript(program, dir string, runs []string) string {
	quote := func(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
	return fmt.Sprintf("#!/bin/sh\nset -- \\\n  %s\nshift \"$SLURM_ARRAY_TASK_ID\"\nexec %s %s %s \"$1\"\n",
		strings.Join(runs, " \\\n  "), quote(program), TaskCommand, quote(dir))
}
