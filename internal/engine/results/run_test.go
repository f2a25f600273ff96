package results

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

type simulator = func(context.Context, sim.Config) (sim.Result, error)

func testJob(names ...string) Job {
	return Job{
		Name: "test", Protocol: "none", Resolved: []byte("nodes: 2\n"), Format: "parquet", Tables: TableNames(),
		Config: sim.Config{Movement: mobility.Movement{Nodes: 2, Names: names}, Record: sim.Record{ShortestHops: true}},
	}
}

// playing stands in for the simulator: it emits packets and paths in batches of the given size, and then calls end.
func playing(packets, batchSize int, end func() error) simulator {
	return func(_ context.Context, config sim.Config) (sim.Result, error) {
		var batch rows.Batch
		for i := range packets {
			sent := kernel.Time(i) * kernel.Second
			batch.Packets = append(batch.Packets, rows.Packet{
				Seq: int32(i), Dst: 1, Sent: sent, Ended: sent + kernel.Second/4,
				Fate: []string{rows.Delivered, "no_route"}[i%2], ShortestHops: int32(i%2 - 1),
			})
			batch.Paths = append(batch.Paths, rows.Path{At: sent, Anchors: make([]spatial.Point, i%3)})
			if len(batch.Packets) == batchSize || i == packets-1 {
				if err := config.Sink(&batch); err != nil {
					return sim.Result{}, err
				}
				batch.Packets, batch.Paths = batch.Packets[:0], batch.Paths[:0]
			}
		}
		result := sim.Result{Sent: int64(packets), DelayMean: math.NaN()}
		if end != nil {
			return result, end()
		}
		return result, nil
	}
}

func mustRun(t *testing.T, job Job, out Output, simulate simulator) *Stored {
	t.Helper()
	if _, err := run(t.Context(), job, out, simulate); err != nil {
		t.Fatal(err)
	}
	return mustOpen(t, out.Dir)
}

func mustOpen(t *testing.T, dir string) *Stored {
	t.Helper()
	stored, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return stored
}

func interrupt(t *testing.T, out Output) Outcome {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcome, err := run(ctx, testJob(), out, playing(2, 1, func() error { cancel(); return ctx.Err() }))
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the context's error", err)
	}
	return outcome
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() {
			data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				t.Fatal(err)
			}
			files[entry.Name()] = string(data)
		}
	}
	return files
}

func lines(t *testing.T, stored *Stored, table string, columns ...string) (lines []string) {
	t.Helper()
	err := stored.Scan(table, columns, func(row export.Row) error {
		var cells []string
		for i := range columns {
			cells = append(cells, row.Text(i))
		}
		lines = append(lines, strings.Join(cells, ","))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

func mustTable(t *testing.T, stored *Stored, name string) *export.Reader {
	t.Helper()
	table, err := stored.Table(name)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { table.Close() })
	return table
}

func TestTablesAreTheSameHoweverBatchesAreCut(t *testing.T) {
	for _, format := range []string{"parquet", "arrow"} {
		job := testJob()
		job.Format = format
		var files [2]map[string]string
		for i, batchSize := range []int{7, 50_000} {
			files[i] = contents(t, mustRun(t, job, Output{Dir: t.TempDir()}, playing(70_000, batchSize, nil)).Dir)
			delete(files[i], summaryFile)
		}
		if len(files[0]) != len(TableNames())+1 || !maps.Equal(files[0], files[1]) {
			t.Errorf("%s: the files %v differ", format, slices.Collect(maps.Keys(files[0])))
		}
	}
}

func TestWhatARowLacksIsNull(t *testing.T) {
	stored := mustRun(t, testJob(), Output{Dir: t.TempDir(), RunID: "r"}, playing(3, 1, nil))
	got := slices.Concat(lines(t, stored, "packets", "run", "fate", "delay_s", "shortest_hops"), lines(t, stored, "paths", "change", "anchor"))
	want := []string{"r,delivered,0.25,", "r,no_route,,0", "r,delivered,0.25,", "0,", "1,0", "2,0", "2,1"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if text := string(stored.Summary.JSON()); !strings.Contains(text, `"delay_mean_s": null`) || !strings.Contains(text, `"drops": {}`) {
		t.Error(text)
	}
}

func TestNodesKeepTheIdsOfTheirFile(t *testing.T) {
	for _, c := range []struct {
		names []string
		kind  export.Type
		want  string
	}{
		{nil, export.Int64, "0,1"},
		{[]string{"17", "9000000000"}, export.Int64, "17,9000000000"},
		{[]string{"3", "bus.1"}, export.String, "3,bus.1"},
		{[]string{"7", "007"}, export.String, "7,007"},
	} {
		stored := mustRun(t, testJob(c.names...), Output{Dir: t.TempDir()}, playing(1, 1, nil))
		got, kind := lines(t, stored, "packets", "src", "dst")[0], mustTable(t, stored, "packets").Columns()[2].Type
		if got != c.want || kind != c.kind {
			t.Errorf("%q: got %s of type %s", c.names, got, kind)
		}
	}
}

func TestNothingHasItsFinalNameWhileARunGoesOn(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, testJob(), Output{Dir: dir}, playing(1, 1, func() error {
		if named := runFiles(dir); len(named) > 0 {
			t.Errorf("found %v", named)
		}
		if _, err := run(t.Context(), testJob(), Output{Dir: dir, Overwrite: true}, playing(1, 1, nil)); !problem.Is(err) {
			t.Errorf("a second run in the folder got %v", err)
		}
		return nil
	}))
}

func TestFilesAreOverwrittenOnlyWhenAsked(t *testing.T) {
	finished, users := t.TempDir(), t.TempDir()
	mustRun(t, testJob(), Output{Dir: finished}, playing(5, 1, nil))
	if err := os.WriteFile(filepath.Join(users, ScenarioFile), []byte("# mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	job := testJob()
	job.Format, job.Tables = "arrow", []string{"flows"}
	for _, dir := range []string{finished, users} {
		before := contents(t, dir)
		_, err := run(t.Context(), job, Output{Dir: dir}, playing(1, 1, nil))
		if !problem.Is(err) || !strings.Contains(err.Error(), "--force") || !maps.Equal(before, contents(t, dir)) {
			t.Errorf("got %v", err)
		}
		mustRun(t, job, Output{Dir: dir, Overwrite: true}, playing(1, 1, nil))
		if diff := cmp.Diff([]string{"flows.arrow", ScenarioFile, summaryFile}, slices.Sorted(maps.Keys(contents(t, dir)))); diff != "" {
			t.Errorf("the earlier run's tables must go with it:\n%s", diff)
		}
	}
}

func TestAForcedRunThatDoesNotFinishLeavesTheEarlierOne(t *testing.T) {
	out := Output{Dir: t.TempDir(), Overwrite: true}
	before := contents(t, mustRun(t, testJob(), out, playing(5, 1, nil)).Dir)
	if _, err := run(t.Context(), testJob(), out, playing(1, 1, func() error { return errors.New("broken") })); err == nil {
		t.Error("the failure was lost")
	}
	aside := mustOpen(t, interrupt(t, out).Dir)
	if !maps.Equal(before, contents(t, out.Dir)) || aside.Summary.Complete {
		t.Error("the finished run was touched")
	}
}

func TestAnInterruptedRunIsReadableMarkedAndReplaceable(t *testing.T) {
	out := Output{Dir: t.TempDir()}
	stored := mustOpen(t, interrupt(t, out).Dir)
	if stored.Dir != out.Dir || stored.Summary.Complete || len(lines(t, stored, "packets", "seq")) != 2 {
		t.Errorf("got %+v", stored)
	}
	for _, name := range TableNames() {
		want := map[string]string{"format_version": "1", "table": name, "incomplete": "true"}
		if diff := cmp.Diff(want, mustTable(t, stored, name).Metadata()); diff != "" {
			t.Error(diff)
		}
	}
	stored = mustRun(t, testJob(), out, playing(3, 1, nil))
	if !stored.Summary.Complete || mustTable(t, stored, "packets").Metadata()["incomplete"] != "" {
		t.Error("the finished run is marked incomplete")
	}
}

func TestWhatAKilledRunLeftIsCleared(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{".hops.parquet.X.partial", publishingFile, "hops.arrow"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	mustRun(t, testJob(), Output{Dir: dir}, playing(1, 1, nil))
	if files := contents(t, dir); len(files) != len(TableNames())+2 {
		t.Errorf("found %v", slices.Sorted(maps.Keys(files)))
	}
}

func TestAFullDiskIsNamed(t *testing.T) {
	err := disk.Explain("out", &fs.PathError{Op: "write", Path: "x", Err: syscall.ENOSPC})
	if !errors.Is(err, disk.ErrFull) || !strings.Contains(err.Error(), "cannot write out: the disk is full") {
		t.Error(err)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, summaryFile), []byte(`{"format_version": 2, "sent": "many"}`), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(dir); !problem.Is(err) || !strings.Contains(err.Error(), "newer terminode") {
		t.Error(err)
	}
}

// BenchmarkWriting writes a million packets and a million anchors.
func BenchmarkWriting(b *testing.B) {
	for _, format := range []string{"parquet", "arrow"} {
		b.Run(format, func(b *testing.B) {
			job, out := testJob(), Output{Dir: b.TempDir(), Overwrite: true}
			job.Format = format
			b.ReportAllocs()
			for b.Loop() {
				if _, err := run(b.Context(), job, out, playing(1_000_000, 1000, nil)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
