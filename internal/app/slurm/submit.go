package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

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

// ErrNoNumber means that sbatch took a job and did not say its number, as under --quiet. Find finds it.
var ErrNoNumber = errors.New("sbatch gave no job number")

var submittedPattern = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?$`)

// Submit queues an array of tasks. It takes no context, since stopping sbatch would not stop the job.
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
		return "", "", ErrNoNumber
	}
	return match[1], match[2], nil
}

var clustersOption = regexp.MustCompile(`(?:^|\s)(?:-M\s*|--clusters?[=\s])(\S+)`)

// Clusters returns the clusters that sbatch chooses from under these options, or "" for the local one.
func Clusters(options []string) string {
	clusters := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	for _, match := range clustersOption.FindAllStringSubmatch(strings.Join(options, " "), -1) {
		clusters = match[1]
	}
	return clusters
}

var (
	// Such as AssocMaxSubmitJobLimit and QOSGrpSubmitJobsLimit. The last is the cluster's own MaxJobCount.
	noRoomPattern = regexp.MustCompile(`(Max|Grp)Submit|Resource temporarily unavailable`)
	// Some versions give only the sentence, and do not name the limit before it.
	unnamedLimitPattern = regexp.MustCompile(`^sbatch failed: sbatch: error: Batch job submission failed: Job violates accounting/QOS policy`)
	unansweredPattern   = regexp.MustCompile(`(?i)timed out|zero bytes|(send|receive|shutdown) failure|connection reset|signal: |interrupted`)
)

// NoRoom reports whether Submit failed because too many jobs are queued, so that it may succeed later.
func NoRoom(ctx context.Context, cluster string, err error) bool {
	if unnamedLimitPattern.MatchString(err.Error()) {
		// It can be a limit on the count of jobs only if the user has some.
		queued, _ := call(ctx, "squeue", on(cluster, "--noheader", "--all", userOption(), "--format=%F")...)
		return strings.ContainsAny(queued, "0123456789")
	}
	return noRoomPattern.MatchString(err.Error())
}

// TooMany reports whether Submit may have failed for the size of the array, so that a smaller one may be taken.
func TooMany(err error) bool {
	return noRoomPattern.MatchString(err.Error()) || unnamedLimitPattern.MatchString(err.Error()) ||
		strings.Contains(err.Error(), "Invalid job array specification")
}

// Unanswered reports whether Submit failed without hearing from Slurm, which may yet queue the job.
func Unanswered(err error) bool { return unansweredPattern.MatchString(err.Error()) }

// Script makes each task of an array run the command with one of the arguments, which must need no quotes.
func Script(command, arguments []string) string {
	quoted := make([]string, len(command))
	for i, word := range command {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return fmt.Sprintf("#!/bin/sh\nset -- \\\n  %s\nshift \"$SLURM_ARRAY_TASK_ID\"\nexec %s \"$1\"\n",
		strings.Join(arguments, " \\\n  "), strings.Join(quoted, " "))
}
