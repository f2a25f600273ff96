//go:build slurm

// These tests need the Slurm of .ci/with-slurm, whose MaxArraySize is 11:
//
//	.ci/with-slurm go test -tags slurm -run Slurm ./internal/app/sweep

package sweep_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

func slurm(d desk, args ...string) string {
	d.Helper()
	output, err := exec.Command(args[0], args[1:]...).CombinedOutput()
	if err != nil {
		d.Fatalf("%q: %v\n%s", args, err, output)
	}
	return strings.TrimSpace(string(output))
}

func newSlurmDesk(t *testing.T, sweepFile string) desk {
	if os.Getenv("IN_SLURM_NETNS") == "" {
		t.Fatal("run this under .ci/with-slurm, so that it touches no real cluster")
	}
	return newDesk(t, sweepFile)
}

func TestSlurmTakesMoreRunsThanAnArrayHoldsAndAnyPath(t *testing.T) {
	const flows, out = `it's "my" $(touch pwned) flows.csv`, "it's \"a\" `touch pwned` $HOME %j; out"
	d := newSlurmDesk(t, `set: {duration: 5s, routing.protocol: gpsr, output.tables: [packets]}
vary: {nodes: [20, 30]}
seeds: 7`+"\nscenario: base.yaml")
	d.write("base.yaml", "traffic:\n  file: '"+strings.ReplaceAll(flows, "'", "''")+"'")
	d.write(flows, "src,dst,start_s,stop_s,bytes,interval_s\n0,1,1,5,64,0.1\n")
	d.sweep("--out", out, "--on", "slurm", "--sbatch=--partition=absent").ends(1, "sbatch failed", "partition")
	d.sweep("--out", out, "--on", "slurm", "--sbatch", "--comment=it's mine, all mine").ends(0, "submitted 11 runs", "submitted 3 runs", "delivery_ratio")
	if comments := slurm(d, "squeue", "--noheader", "--states=all", "--format=%k"); !strings.Contains(comments, "it's mine, all mine") {
		t.Errorf("the option did not reach sbatch: the comments are %q", comments)
	}
	if d.count("pwned") > 0 {
		t.Error("a path was run as a command")
	}
	d.likeUnbroken(out)
}

func TestSlurmSweepsSurviveLeavingRequeueAndTheTimeLimit(t *testing.T) {
	d := newSlurmDesk(t, gated)
	d.write("gate", "")
	flags := []string{"--out", "out", "--on", "slurm"}
	left := d.sweep(flags...)
	// The array's tasks 0 and 1 are quick, and 2 and 3 dawdle.
	d.await("two runs to dawdle", func() bool { return d.count("out/runs/*") == 2 && d.count("out/.work/*/.packets*") == 2 })
	d.must(left.Process.Signal(syscall.SIGINT))
	job := regexp.MustCompile(`Slurm job (\d+)`).FindStringSubmatch(left.ends(130, "left with Slurm"))[1]
	if said := d.sweep(append(flags, "--no-wait")...).ends(0, "picked up 2 runs"); strings.Contains(said, "submitted") {
		t.Errorf("runs were submitted twice:\n%s", said)
	}

	waiting := d.sweep(flags...)
	state := func(task string) string {
		return slurm(d, "squeue", "--noheader", "--states=all", "--format=%T", "--jobs="+job+task)
	}
	slurm(d, "scontrol", "requeue", job+"_2")
	slurm(d, "scontrol", "update", "JobId="+job+"_3", "EndTime=now+1")
	d.await("the requeue and the time limit", func() bool { return state("_2") == "PENDING" && state("_3") == "TIMEOUT" })
	d.must(os.Remove(d.path("gate")))
	slurm(d, "scontrol", "update", "JobId="+job+"_2", "StartTime=now")
	waiting.ends(1, "reached the time limit", "1 run failed")

	d.sweep(flags...).ends(0, "reusing 3 of 4 runs", "submitted 1 run")
	d.likeUnbroken("out")
}

func TestSlurmJobsThatCanNeverStartAreCancelled(t *testing.T) {
	d := newSlurmDesk(t, "set: {duration: 2s, nodes: 5, output.tables: [packets]}\nseeds: 2")
	slurm(d, "scontrol", "create", "PartitionName=short", "Nodes=ALL", "MaxTime=1", "State=UP")
	flags := []string{"--out", "out", "--on", "slurm", "--sbatch=--partition=short"}
	d.sweep(append(flags, "--sbatch=--time=10")...).ends(1, "could never start (Partition", "2 runs failed") // PartitionConfig at first, and then PartitionTimeLimit
	if left := slurm(d, "squeue", "--noheader", "--partition=short"); left != "" {
		t.Errorf("the queue still holds\n%s", left)
	}
	d.sweep(append(flags, "--sbatch=--time=1", "--sbatch=--quiet", "--sbatch=--job-name=mine")...).ends(0, "submitted 2 runs", "delivery_ratio")
	if tasks := slurm(d, "squeue", "--noheader", "--array", "--states=all", "--name=mine", "--format=%T"); len(strings.Fields(tasks)) != 2 {
		t.Errorf("under --quiet the tasks are %q", tasks)
	}
	d.likeUnbroken("out")
}

func TestSlurmsLogTellsTheEndOfAForgottenJob(t *testing.T) {
	d := newSlurmDesk(t, strings.NewReplacer("none, dawdle", "dawdle", "seeds: 2", "").Replace(gated))
	d.write("gate", "")
	flags := []string{"--out", "out", "--on", "slurm", "--no-wait"}
	job := regexp.MustCompile(`Slurm job (\d+)`).FindStringSubmatch(d.sweep(flags...).ends(0))[1]
	d.await("the run to dawdle", func() bool { return d.count("out/.work/*/.packets*") == 1 })
	slurm(d, "scontrol", "update", "JobId="+job, "EndTime=now+1")
	d.await("the time limit", func() bool { return slurm(d, "squeue", "--noheader", "--states=TIMEOUT", "--jobs="+job) != "" })
	// Slurm itself takes minutes to forget.
	d.must(os.WriteFile(d.path("squeue"), []byte("#!/bin/sh\n"), 0o777))
	t.Setenv("PATH", d.dir+":"+os.Getenv("PATH"))
	if said := d.sweep(flags...).ends(1, "reached the time limit"); strings.Contains(said, "submitted") {
		t.Errorf("the run was submitted again:\n%s", said)
	}
}
