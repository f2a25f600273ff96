package slurm

import (
	"strings"
	"testing"
)

func TestOnlyAReasonThatNoWaitingRemovesIsAnObstacle(t *testing.T) {
	for reason, want := range map[string]bool{
		"PartitionTimeLimit": true, "QOSMaxWallDurationPerJobLimit": true, "AssocMaxMemPerJob": true, "QOSMaxCpuPerJobLimit": true,
		"QOSMinCpuNotSatisfied": true, "DependencyNeverSatisfied": true, "BadConstraints": true,
		"Priority": false, "QOSMaxJobsPerUserLimit": false, "QOSMaxCpuPerUserLimit": false, "AssocMaxJobsLimit": false, "AssocGrpCpuLimit": false,
		"PartitionNodeLimit": false, "JobHeldUser": false, "Dependency": false, "ReqNodeNotAvail, Reserved for maintenance": false,
	} {
		if got := (Task{"PENDING", "main", reason}).Obstacle(); (got != "") != want {
			t.Errorf("%s: got %q", reason, got)
		}
	}
	for _, task := range []Task{{"PENDING", "short,long", "PartitionTimeLimit"}, {"RUNNING", "main", "PartitionTimeLimit"}} {
		if task.Obstacle() != "" {
			t.Errorf("%v would be cancelled", task)
		}
	}
}

func TestTheLogTellsWhatTheStateDoesNot(t *testing.T) {
	const stop = "slurmstepd: error: *** JOB 7 ON a CANCELLED AT 2026-01-01T10:00:00 "
	for _, c := range []struct{ state, log, want string }{
		{"", stop + "DUE TO TIME LIMIT ***", "time limit"},
		{"", stop + "***", "cancelled"},
		{"", "slurmstepd: error: Detected 1 oom-kill event(s) in StepId=7.batch.", "memory"},
		{"CANCELLED", "slurmstepd: error: Exceeded job memory limit\n" + stop + "***", "memory"},
		{"FAILED", "fatal error: runtime: out of memory", "memory"},
		{"", stop + "DUE TO PREEMPTION ***\n" + stop + "DUE TO TIME LIMIT ***", "time limit"},
		{"TIMEOUT", stop + "DUE TO PREEMPTION ***", "time limit"},
		{"", stop + "DUE TO JOB REQUEUE ***", ""},
	} {
		if got, known := Explain(c.state, c.log); !strings.Contains(got.Meaning, c.want) || known != (c.want != "") {
			t.Errorf("%q and %q: got %q, want %q", c.state, c.log, got.Meaning, c.want)
		}
	}
}

func TestClustersAreReadFromOptionsAndEnvironment(t *testing.T) {
	t.Setenv("SBATCH_CLUSTERS", "usual")
	for options, want := range map[string]string{"--mem=1G": "usual", "-Ma,b": "a,b", "-M a": "a", "--clusters=a --clusters b": "b"} {
		if got := Clusters(strings.Fields(options)); got != want {
			t.Errorf("%s: got %q, want %q", options, got, want)
		}
	}
}
