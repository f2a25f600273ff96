//go:build unix

package main

import (
	"bufio"
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// process is the real program, started as a user would.
type process struct {
	*exec.Cmd
	stderr bytes.Buffer
}

func start(t *testing.T, args ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a hang fails
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, args[0], args[1:]...)}
	p.Stderr = &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) expect(t *testing.T, status int, phrases ...string) {
	t.Helper()
	if got := exitStatus(p.Wait()); got != status {
		t.Fatalf("exit status %d, want %d\n%s", got, status, &p.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(p.stderr.String(), phrase) {
			t.Errorf("%q is missing from\n%s", phrase, &p.stderr)
		}
	}
}

func runArgs(program, dir, duration string, more ...string) []string {
	return append([]string{
		program, "run", "lgf-50", "--out", dir, "--force", "--workers", "2",
		"--set", "routing.protocol=gpsr", "--set", "traffic.start=0s", "--set", "duration=" + duration,
	}, more...)
}

// startEndless starts a run, and returns once it has simulated enough to write rows to the disk.
func startEndless(t *testing.T, dir string) *process {
	t.Helper()
	p := start(t, runArgs("terminode", dir, "100d", "--set", "output.tables=packets,positions", "--set", "output.positions_interval=1ms")...)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		drafts, _ := filepath.Glob(filepath.Join(dir, ".positions*"))
		for _, draft := range drafts {
			if info, err := os.Stat(draft); err == nil && info.Size() > 1000 {
				return p
			}
		}
	}
	t.Fatal("the run wrote no rows")
	return nil
}

// finishedRun makes a run, and returns its folder with a check that it is still as it was.
func finishedRun(t *testing.T) (dir string, checkUntouched func()) {
	dir = t.TempDir()
	start(t, runArgs("terminode", dir, "1s")...).expect(t, 0)
	before := visibleFiles(t, dir)
	return dir, func() {
		t.Helper()
		if diff := cmp.Diff(before, visibleFiles(t, dir)); diff != "" {
			t.Errorf("the earlier run has changed:\n%.1000s", diff)
		}
	}
}

func visibleFiles(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	paths, _ := filepath.Glob(filepath.Join(dir, "[^.]*"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = string(data)
	}
	return files
}

func TestASignalLeavesReadableTablesMarkedIncomplete(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := t.TempDir()
		p := startEndless(t, dir)
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		p.expect(t, 130, "interrupted")
		summary, err := results.ReadSummary(dir)
		if err != nil || summary.Complete || summary.Sent == 0 {
			t.Fatalf("%v: %v with %+v", signal, err, summary)
		}
		checkIncomplete(t, filepath.Join(dir, "packets.parquet"), summary.Sent)
	}
}

func TestASignalStopsPositionsWhileItFollowsTracks(t *testing.T) {
	for _, request := range []string{"--format=ns2", "--at=100d"} {
		// This would take hours. The warning about mobility.skip comes just before the work begins.
		p := exec.Command("terminode", "positions", "lgf-50", request, "--set=duration=100d", "--set=mobility.skip=1s",
			"--set=nodes=5000", "--set=area={width: 10m, height: 10m}")
		stderr, err := p.StderrPipe()
		if err != nil {
			t.Fatal(err)
		}
		var stdout bytes.Buffer
		if p.Stdout = &stdout; p.Start() != nil {
			t.Fatal("it did not start")
		}
		defer time.AfterFunc(time.Minute, func() { _ = p.Process.Kill() }).Stop() // so that a hang fails
		if _, err := stderr.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
		if err := p.Process.Signal(syscall.SIGINT); err != nil {
			t.Fatal(err)
		}
		if status := exitStatus(p.Wait()); status != 130 || stdout.Len() > 0 {
			t.Errorf("%s: exit status %d, and printed %.100q", request, status, &stdout)
		}
	}
}

func TestAKillLeavesNothingThatLooksFinished(t *testing.T) {
	kill := func(dir string) {
		p := startEndless(t, dir)
		if err := p.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		p.expect(t, -1)
	}
	fresh := t.TempDir()
	kill(fresh)
	if files := visibleFiles(t, fresh); len(files) > 0 {
		t.Errorf("%d files look finished", len(files))
	}
	start(t, runArgs("terminode", fresh, "1s")...).expect(t, 0)
	if hidden, _ := filepath.Glob(filepath.Join(fresh, ".*")); len(hidden) > 0 {
		t.Errorf("the next run left %v", hidden)
	}

	dir, checkUntouched := finishedRun(t)
	kill(dir)
	checkUntouched()
}

func TestAFullDiskIsNamedAndHarmsNothing(t *testing.T) {
	dir, checkUntouched := finishedRun(t)
	// A limit on the size of files fails writes as a full disk does, and needs no privileges.
	for _, blocks := range []string{"0", "4"} {
		for _, format := range []string{"parquet", "arrow"} {
			limited := []string{"sh", "-c", "ulimit -f " + blocks + ` && exec "$@"`, "sh"}
			start(t, append(limited, runArgs("terminode", dir, "10s", "--set", "output.format="+format)...)...).expect(t, 1, "the disk is full")
			checkUntouched()
		}
	}
}

func TestAPanicNamesNodeTimeAndSeedAndEndsAllPartitions(t *testing.T) {
	dir, checkUntouched := finishedRun(t)
	for _, workers := range []string{"1", "4"} {
		args := runArgs("extended", dir, "10s", "--workers", workers, "--seed", "42", "--set", "routing={protocol: faulty, faulty.at: 2.5s}")
		start(t, args...).expect(t, 1, "the table is corrupt", "node 7", "2.5", "seed 42", "extended_test.go")
		start(t, append(args, "--set", "routing.faulty.quit=true")...).expect(t, 1, "Goexit", "node 7")
		checkUntouched()
	}
}

func TestAProtocolThatNeverReturnsGetsAHintAndASecondSignalKills(t *testing.T) {
	dir, checkUntouched := finishedRun(t)
	args := runArgs("extended", dir, "10s", "--set", "routing={protocol: faulty, faulty: {at: 1s, hang: true}}")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a hang fails
	defer cancel()
	p := exec.CommandContext(ctx, args[0], args[1:]...)
	output, err := p.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if p.Stderr = p.Stdout; p.Start() != nil {
		t.Fatal("it did not start")
	}
	lines := bufio.NewScanner(output)
	for _, phrase := range []string{"hanging", "Ctrl-C again ends it at once"} {
		for !strings.Contains(lines.Text(), phrase) {
			if !lines.Scan() {
				t.Fatalf("it ended without printing %q", phrase)
			}
		}
		if err := p.Process.Signal(syscall.SIGTERM); err != nil {
			t.Fatal(err)
		}
	}
	if err := p.Wait(); p.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGTERM {
		t.Errorf("it ended with %v, not by the second signal", err)
	}
	checkUntouched()
}

func checkIncomplete(t *testing.T, path string, wantRows int64) {
	t.Helper()
	table, err := export.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	var rows int64
	err = table.Scan([]string{"fate"}, func(export.Row) error { rows++; return nil })
	if err != nil || rows != wantRows || table.Metadata()["incomplete"] != "true" {
		t.Errorf("%d rows of %d (%v), with the metadata %v", rows, wantRows, err, table.Metadata())
	}
}
