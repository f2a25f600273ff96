// Package slurm talks to a Slurm cluster through its commands. It knows job arrays, and nothing of sweeps.
package slurm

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

var reservedOption = regexp.MustCompile(`^(--(array|wrap|wait|test-only)(=|$)|-a|-W$)`)

// Check refuses options for sbatch that Submit cannot pass on, and a machine without Slurm.
func Check(options []string) error {
	if i := slices.IndexFunc(options, reservedOption.MatchString); i >= 0 {
		return &problem.Error{File: "--sbatch", What: "the sweep makes its own job arrays and waits for them, so it cannot pass on " + options[i], Remedy: "leave it out"}
	}
	for _, tool := range []string{"sbatch", "squeue"} {
		if _, err := exec.LookPath(tool); err != nil {
			return fmt.Errorf("there is no %s on the PATH; run this on a Slurm login node, or use --on local", tool)
		}
	}
	return nil
}

func call(ctx context.Context, tool string, args ...string) (string, error) {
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

// ArrayLimit returns how many tasks one array may have.
func ArrayLimit(ctx context.Context) int {
	const slurmDefault = 1001
	config, _ := call(ctx, "scontrol", "show", "config") // some sites forbid it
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

// Submit queues an array of tasks. It is never cancelled: a job whose number we did not hear would be submitted again.
func Submit(options []string, name, logDir, script string, tasks int) (job, cluster string, err error) {
	log := strings.ReplaceAll(logDir, "%", "%%") + "/%A_%a.log"
	if strings.Contains(logDir, `\`) {
		log = os.DevNull // Slurm has no way to write a backslash in this pattern
	}
	// The user's options come later, and so win.
	args := slices.Concat([]string{"--job-name=" + name, "--output=" + log, "--open-mode=append", "--requeue"}, options,
		[]string{"--parsable", fmt.Sprintf("--array=0-%d", tasks-1), script})
	output, err := call(context.Background(), "sbatch", args...)
	if err != nil {
		return "", "", err
	}
	match := submittedPattern.FindStringSubmatch(output)
	if match == nil {
		return "", "", fmt.Errorf("sbatch gave no job number, but %q", output)
	}
	return match[1], match[2], nil
}

// States returns the state of each array task that Slurm remembers, by names such as "1234_5".
func States(ctx context.Context, cluster string) (map[string]string, error) {
	args := []string{"--noheader", "--all", "--array", "--states=all", "--user=" + strconv.Itoa(os.Getuid()), "--format=%F_%K %T"}
	if cluster != "" {
		args = append(args, "--clusters="+cluster)
	}
	output, err := call(ctx, "squeue", args...)
	states := map[string]string{}
	for line := range strings.Lines(output) {
		task, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		states[task] = state
	}
	return states, err
}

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

// Ending reports whether a task in this state is over, and what that means if its run did not finish.
func Ending(state string) (meaning string, over bool) {
	meaning, over = endings[state]
	return meaning, over
}

// Script makes each task of an array run the command with one of the arguments, which must need no quotes.
func Script(command, arguments []string) string {
	quoted := make([]string, len(command))
	for i, word := range command {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return fmt.Sprintf("#!/bin/sh\nset -- \\\n  %s\nshift \"$SLURM_ARRAY_TASK_ID\"\nexec %s \"$1\"\n",
		strings.Join(arguments, " \\\n  "), strings.Join(quoted, " "))
}
