package slurm

import (
	"context"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// Task is an array task as squeue lists it. The zero Task is one that Slurm has forgotten.
type Task struct {
	State, Partitions string
	// Reason says why it waits.
	Reason string
}

func userOption() string { return "--user=" + strconv.Itoa(os.Getuid()) }

// Tasks returns each of the user's array tasks that Slurm remembers, by names such as "1234_5".
func Tasks(ctx context.Context, cluster string) (map[string]Task, error) {
	output, err := call(ctx, "squeue", on(cluster, "--noheader", "--all", "--array", "--states=all", userOption(), "--format=%F_%K %T %P %r")...)
	tasks := map[string]Task{}
	for line := range strings.Lines(output) {
		fields := append(strings.SplitN(strings.TrimSpace(line), " ", 4), "", "", "")
		// In a federation, a task is also listed as revoked by each cluster that did not start it.
		if fields[1] != "REVOKED" || tasks[fields[0]].State == "" {
			tasks[fields[0]] = Task{State: fields[1], Partitions: fields[2], Reason: fields[3]}
		}
	}
	return tasks, err
}

// Find returns the job that runs a script of this name, or "". Unlike a job's name and comment, no option changes its script.
func Find(ctx context.Context, cluster, script string) (job string, err error) {
	output, err := call(ctx, "squeue", on(cluster, "--noheader", "--all", "--states=all", userOption(), "--format=%F %o")...)
	if match := regexp.MustCompile(`(?m)^(\d+) .*` + regexp.QuoteMeta(script)).FindStringSubmatch(output); match != nil {
		return match[1], nil
	}
	return "", err
}

// CancelWaiting cancels a job's tasks that have not started.
func CancelWaiting(ctx context.Context, cluster, job string) error {
	_, err := call(ctx, "scancel", on(cluster, "--state=PENDING", job)...)
	return err
}

// Over reports whether the task has ended.
func (t Task) Over() bool {
	_, ended := endings[t.State]
	return ended || t.State == ""
}

// Delay returns why the task has not started, or "" if it has or Slurm gives no reason.
func (t Task) Delay() string {
	if waits := t.State == "PENDING" || t.State == "SPECIAL_EXIT" || strings.HasSuffix(t.State, "_HOLD"); !waits || t.Reason == "None" {
		return ""
	}
	return t.Reason
}

// obstacles are the reasons that no waiting removes. PartitionNodeLimit is not one, since it also means that nodes are down,
// nor is InvalidAccount, which a controller shows until it has heard from its database.
var obstacles = []struct {
	reason *regexp.Regexp
	remedy string
}{
	{regexp.MustCompile(`^(PartitionTimeLimit|(QOS|Assoc)MaxWallDurationPerJobLimit)$`), "ask for less time with --sbatch=--time=..., or for another partition"},
	{regexp.MustCompile(`^(PartitionConfig|BadConstraints|MaxMemPerLimit|(QOS|Assoc)Max\w+Per(Job|Node)(Limit)?|QOSMin\w+)$`), "change what --sbatch asks for, or the partition"},
	{regexp.MustCompile(`^(InvalidQOS|QOSNotAllowed|AccountNotAllowed)$`), "choose another --qos, --account or --partition with --sbatch"},
	{regexp.MustCompile(`^DependencyNeverSatisfied$`), "change or remove --sbatch=--dependency=..."},
}

// Obstacle says why the task can never start, or returns "".
func (t Task) Obstacle() string {
	// With several partitions, the reason is that of whichever was tried last.
	if reason := t.Delay(); reason != "" && !strings.Contains(t.Partitions, ",") {
		for _, o := range obstacles {
			if o.reason.MatchString(reason) {
				return "its job could never start (" + reason + "), so it was cancelled; " + o.remedy
			}
		}
	}
	return ""
}
