package slurm

import (
	"context"
	"regexp"
	"strconv"
	"strings"
)

// Ending says why a task left no result.
type Ending struct {
	Meaning string
	// Accident is true if the same job may well succeed next time.
	Accident bool
}

var endings = map[string]Ending{
	"COMPLETED":     {Meaning: "its job ended without a result here; the compute nodes must share this folder"},
	"FAILED":        {Meaning: "its job failed"},
	"TIMEOUT":       {Meaning: "its job reached the time limit; give it more with --sbatch=--time=..."},
	"DEADLINE":      {Meaning: "its job reached its deadline"},
	"OUT_OF_MEMORY": {Meaning: "its job ran out of memory; give it more with --sbatch=--mem=..."},
	"CANCELLED":     {"its job was cancelled", true},
	"PREEMPTED":     {"its job was preempted", true},
	"NODE_FAIL":     {"its job's node failed", true},
	"BOOT_FAIL":     {"its job's node did not boot", true},
}

// lastWords are what Slurm, or Go, writes in a task's log, with the state that each stands for.
var lastWords = []struct {
	text  *regexp.Regexp
	state string
}{
	{regexp.MustCompile(`(?i)oom[-_]kill|out of memory|exceeded (job |virtual )?memory limit|cannot allocate memory`), "OUT_OF_MEMORY"},
	{regexp.MustCompile(`DUE TO TIME LIMIT`), "TIMEOUT"},
	{regexp.MustCompile(`DUE TO PREEMPTION`), "PREEMPTED"},
	{regexp.MustCompile(`DUE TO NODE FAILURE`), "NODE_FAIL"},
	{regexp.MustCompile(`CANCELLED AT \S+ \*\*\*`), "CANCELLED"},
}

// Explain tells how a task ended, from its state and its log. Either may be empty.
func Explain(state, log string) (ending Ending, known bool) {
	// A requeued task adds to the log of its earlier tries.
	if at := strings.LastIndex(log, "DUE TO JOB REQUEUE"); at >= 0 {
		log = log[at:]
	}
	for _, words := range lastWords {
		// A task that was killed for its memory may be listed as merely failed or cancelled.
		vague := state == "" || words.state == "OUT_OF_MEMORY" && (state == "FAILED" || state == "CANCELLED")
		if vague && words.text.MatchString(log) {
			return endings[words.state], true
		}
	}
	ending, known = endings[state]
	return ending, known
}

// Tasks that never started share a line, as in "1234_[5,7-9%2]|CANCELLED by 1000".
var accountPattern = regexp.MustCompile(`(?m)^\d+_\[?([\d,-]+)[^|.]*\|(\w+)`)

// History returns the final states of a job's first tasks, for as many as sacct knows. Many sites keep no accounts.
func History(ctx context.Context, cluster, job string, tasks int) []string {
	output, _ := call(ctx, "sacct", on(cluster, "--noheader", "--parsable2", "--allocations", "--jobs="+job, "--format=JobID,State")...)
	states := make([]string, tasks)
	for _, match := range accountPattern.FindAllStringSubmatch(output, -1) {
		if _, ended := endings[match[2]]; !ended { // the accounts lag behind
			continue
		}
		for span := range strings.SplitSeq(match[1], ",") {
			ends := strings.Split(span, "-")
			first, _ := strconv.Atoi(ends[0])
			last, _ := strconv.Atoi(ends[len(ends)-1])
			for index := first; index <= min(last, tasks-1); index++ {
				states[index] = match[2]
			}
		}
	}
	return states
}
