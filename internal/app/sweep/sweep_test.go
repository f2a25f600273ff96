package sweep

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/terminode-sim/terminode/internal/engine/results"
)

func TestVariedKeysBecomeTypedColumns(t *testing.T) {
	b := newBench(t)
	b.run(tiny+`
points:
  - {nodes: 6, area: {width: 0.4km}}
  - {traffic.jitter: true}
vary:
  mac: {model: [dcf, ideal]}
seeds: [7, 3]`, Options{}, 8)
	cells, types := ReadTable(t, filepath.Join(b.out, runsFile))
	for name, want := range map[string]string{
		"nodes":          "int64: 6 6 6 6 8 8 8 8",
		"area.width":     "float64: 400 400 400 400 500 500 500 500",
		"traffic.jitter": "bool: false false false false true true true true",
		"mac.model":      "string: dcf dcf ideal ideal dcf dcf ideal ideal",
		"seed":           "int64: 7 3 7 3 7 3 7 3",
		"point":          "int64: 0 0 1 1 2 2 3 3",
	} {
		if got := string(types[name]) + ": " + strings.Join(cells[name], " "); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	for field := range reflect.TypeFor[results.Summary]().Fields() {
		if name := field.Tag.Get("json"); types[name] == "" && field.Type.Kind() != reflect.Map && name != "complete" && name != "program,omitempty" {
			t.Errorf("runs.parquet lacks the summary's %s", name)
		}
	}
	for i, id := range cells["run"] {
		packets, _ := ReadTable(t, filepath.Join(b.out, runsDir, id, "packets.parquet"))
		if got := slices.Compact(slices.Clone(packets["run"])); !slices.Equal(got, []string{id}) || strconv.Itoa(len(packets["run"])) != cells["sent"][i] {
			t.Errorf("run %s sent %s packets, and its table has %d of runs %v", id, cells["sent"][i], len(packets["run"]), got)
		}
	}
}

func TestIntervalsFollowStudentsT(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		samples []float64
		want    Estimate
	}{
		// Printed tables give t = 2.7764 for 4 degrees of freedom, and 12.7062 for 1.
		{[]float64{1, 2, 3, 4, 5}, Estimate{5, 3, 3 - 2.7764*math.Sqrt(0.5), 3 + 2.7764*math.Sqrt(0.5)}},
		{[]float64{0, nan, 2}, Estimate{2, 1, 1 - 12.7062, 1 + 12.7062}},
		{[]float64{4, 4}, Estimate{2, 4, 4, 4}},
		{[]float64{4}, Estimate{1, 4, nan, nan}},
		{[]float64{nan}, Estimate{0, nan, nan, nan}},
	} {
		if diff := cmp.Diff(c.want, EstimateMean(c.samples), cmpopts.EquateNaNs(), cmpopts.EquateApprox(0, 1e-4)); diff != "" {
			t.Errorf("%v: %s", c.samples, diff)
		}
	}
}

func TestDifferencesArePairedBySeed(t *testing.T) {
	run := func(seed uint64, sent int64) Run { return Run{Summary: results.Summary{Seed: seed, Sent: sent}} }
	a, b := Point{Runs: []Run{run(1, 12), run(2, 500), run(3, 102)}}, Point{Runs: []Run{run(1, 10), run(3, 100)}}
	if got := a.Difference(&b, "sent"); got != (Estimate{2, 2, 2, 2}) {
		t.Errorf("got %+v", got)
	}
}

func TestABadSweepIsRefusedBeforeAnythingIsWritten(t *testing.T) {
	for text, want := range map[string]string{
		"seed: 5":                                  "sweep.yaml:2: seed: unknown key; did you mean seeds?",
		"seeds: 0":                                 "sweep.yaml:2: seeds",
		"seeds: 2.5":                               "sweep.yaml:2: seeds",
		"seeds: [1, 1]":                            "listed twice",
		"vary: {seed: [1, 2]}":                     "share their seeds",
		"vary: {nodes: 5}":                         "expected a list",
		"vary: {nodes: []}":                        "expected a list",
		"vary: [nodes]":                            "expected keys",
		"vary: {node: [5]}":                        "did you mean nodes?",
		"vary:\n  nodes:\n  - 5\n  - -1":           "sweep.yaml:5: nodes",
		"vary: {duration: [60s, 1min]}":            "occurs twice",
		"vary: {traffic.file: [absent.csv]}":       "there is no file",
		"vary: {traffic.file: [bad.csv]}":          "bad.csv:2",
		"vary: {nodes: [4]}\npoints: [{nodes: 5}]": "varied twice",
		"vary: {nodes: [4, 5]}\nseeds: 1e6":        "more than 1000000 runs",
		"scenario: nowhere":                        "sweep.yaml:2",
		"points: [{}, {routing: {protocol: faulty, faulty.fault: object}}]": "it objects",
	} {
		b := newBench(t)
		b.write("bad.csv", "src,dst,start_s,stop_s,bytes,interval_s\n1,1,0,1,64,1\n")
		if b.refuses(tiny+text, want); len(b.glob("")) > 0 {
			t.Errorf("%q made its folder", text)
		}
	}
}

func TestAnInterruptedSweepEndsLikeAnUnbrokenOne(t *testing.T) {
	const text = tiny + "vary: {nodes: [6, 7]}\nseeds: 3"
	unbroken, b := newBench(t), newBench(t)
	unbroken.run(text, Options{}, 6)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := b.try(ctx, text, Options{Jobs: 1, Progress: func(p Progress) {
		if p.Ended == 2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || len(b.glob("runs/*")) != 2 || len(b.glob("*.parquet")) > 0 {
		t.Fatalf("got %v, and %v", err, b.glob("*"))
	}
	b.run(text, Options{}, 4)
	SameResults(t, unbroken.out, b.out)

	// What was damaged or deleted is missing too.
	runs := b.glob("runs/*")
	if err := errors.Join(os.Truncate(filepath.Join(runs[0], "summary.json"), 10), os.Remove(filepath.Join(runs[1], "packets.parquet"))); err != nil {
		t.Fatal(err)
	}
	b.run(text, Options{}, 2)
	SameResults(t, unbroken.out, b.out)
}

func TestAnEditedSweepRunsOnlyWhatIsNew(t *testing.T) {
	b := newBench(t)
	for _, step := range []struct {
		text      string
		new, have int
	}{
		{"vary: {nodes: [6]}\nseeds: 2", 2, 2},
		{"vary: {nodes: [6]}\nseeds: 3", 1, 3},
		{"vary: {nodes: [7, 6]}\nseeds: 3", 3, 6},
		{"vary: {nodes: [7, 5]}\nseeds: 2", 2, 4},
		{"vary: {nodes: [5, 6, 7], mobility.pause: [0min]}\nseeds: 2", 0, 6},
		{"vary: {nodes: [5], routing.faulty.fault: [none, panic]}\nseeds: 2", 0, 2},
	} {
		stored := b.run(tiny+step.text, Options{}, step.new)
		if have := len(b.glob("runs/*/packets.parquet")); have != step.have || stored.Finished != step.have || len(stored.Points[len(stored.Points)-1].Runs) != len(stored.Seeds) {
			t.Errorf("%q: the glob finds %d runs and the sweep %d, want %d", step.text, have, stored.Finished, step.have)
		}
	}
}

func TestChangedRunsAreNeverMixedIn(t *testing.T) {
	const text = "scenario: base.yaml\n" + tiny + "vary: {nodes: [6, 7]}"
	const flows = "src,dst,start_s,stop_s,bytes,interval_s\n0,1,0,3,64,1\n"
	for want, change := range map[string]func(*bench){
		"mac.model was dcf and is now ideal":      func(b *bench) { b.write("base.yaml", "{traffic.file: flows.csv, mac.model: ideal}") },
		"the content of traffic.file has changed": func(b *bench) { b.write("flows.csv", flows+"1,2,0,3,64,1\n") },
		"the model version was 0": func(b *bench) {
			for _, dir := range b.glob("runs/*") {
				summary, _ := results.ReadSummary(dir)
				summary.ModelVersion = 0
				if err := save(filepath.Join(dir, "summary.json"), summary.JSON()); err != nil {
					b.Fatal(err)
				}
			}
		},
	} {
		b := newBench(t)
		b.write("base.yaml", "traffic.file: flows.csv")
		b.write("flows.csv", flows)
		b.run(text, Options{}, 2)
		change(b)
		b.refuses(text, want)
		b.refuses(text, "--rerun")
		b.run(text, Options{Rerun: true}, 2)
		old, err := Open(b.glob("earlier/*")[0])
		if err != nil || old.Finished != 2 || len(b.glob("earlier/*/*.parquet")) != 2 || len(b.glob("runs/*")) != 2 {
			t.Errorf("%s: the old sweep is %+v (error %v)", want, old, err)
		}
	}
}

func TestRunsOutliveAMoveOfTheirFolderAndInputs(t *testing.T) {
	const text = tiny + "vary: {traffic.file: [flows.csv]}"
	b, moved := newBench(t), newBench(t)
	b.write("flows.csv", "src,dst,start_s,stop_s,bytes,interval_s\n0,1,0,3,64,1\n")
	b.run(text, Options{}, 1)
	if err := os.CopyFS(moved.dir, os.DirFS(b.dir)); err != nil {
		t.Fatal(err)
	}
	moved.run(text, Options{}, 0)
	SameResults(t, b.out, moved.out)
}

func TestAUsersProtocolTiesItsRunsToTheProgram(t *testing.T) {
	b := newBench(t)
	stored := b.run(tiny+"vary: {routing.protocol: [none, faulty]}", Options{}, 2)
	for i, want := range []bool{false, true} {
		if record, err := folder(b.out).record(stored.Points[i].ID); err != nil || (record.Basis[programKey] != "") != want {
			t.Errorf("point %d rests on %v (error %v)", i, record.Basis, err)
		}
	}
}

func TestAFailedRunStopsNoOtherAndIsTriedAgain(t *testing.T) {
	const text = tiny + "vary: {routing.protocol: [faulty], routing.faulty.fault: [panic, none]}\nseeds: 2"
	b := newBench(t)
	for _, runs := range []int{4, 2} {
		stored, err := b.try(t.Context(), text, Options{})
		if !errors.Is(err, ErrRunsFailed) || b.ran != runs || stored.Finished != 2 || len(stored.Failures) != 2 {
			t.Fatalf("made %d runs; error %v; sweep %+v", b.ran, err, stored)
		}
		if !strings.Contains(stored.Failures[0].Reason, "as requested") || !strings.Contains(strings.Join(b.notices, "\n"), "fault=panic seed=2) failed") {
			t.Errorf("the reason is %q, and the notices are %q", stored.Failures[0].Reason, b.notices)
		}
	}
	if cells, _ := ReadTable(t, filepath.Join(b.out, summaryFile)); !slices.Equal(cells["runs"], []string{"0", "2"}) || cells["sent_mean"][0] != "" {
		t.Errorf("the summary is %v", cells)
	}
}

func TestASecondSweepOnAFolderIsRefused(t *testing.T) {
	b := newBench(t)
	second := *b
	b.run(tiny, Options{Progress: func(Progress) { second.refuses(tiny+"seeds: 2", "another run or sweep is working") }}, 1)
}

func TestShardsSideBySideMakeTheWholeSweep(t *testing.T) {
	const text = tiny + "vary: {nodes: [6, 7]}\nseeds: 4"
	whole, b := newBench(t), newBench(t)
	whole.run(text, Options{}, 8)
	if stored := b.run(text, Options{Shard: Shard{0, 3}}, 2); stored.Pending != 6 || len(b.glob("*.parquet")) > 0 {
		t.Errorf("after one shard, %d runs are pending and there is %v", stored.Pending, b.glob("*.parquet"))
	}
	b.run(text, Options{Shard: Shard{3, 3}}, 0)
	errs := make(chan error)
	for index := range 2 {
		shard := *b
		go func() {
			_, err := shard.try(t.Context(), text, Options{Shard: Shard{index + 1, 3}})
			errs <- err
		}()
	}
	if err := errors.Join(<-errs, <-errs); err != nil {
		t.Fatal(err)
	}
	SameResults(t, whole.out, b.out)
}

func TestTheLastRunsShareOutTheCores(t *testing.T) {
	for cores, want := range map[int][]int{1: {1, 1}, 2: {1, 1, 2}, 3: {1, 1, 1}, 4: {1, 1, 1, 1, 2, 2}, 8: {3, 3, 2}} {
		var got []int
		for run := range want {
			got = append(got, coresFor(run, len(want), cores))
		}
		if !slices.Equal(got, want) {
			t.Errorf("on %d cores got %v, want %v", cores, got, want)
		}
	}
}
