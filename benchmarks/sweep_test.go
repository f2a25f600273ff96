package benchmarks_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

func runSweep(b *testing.B, text string, options sweep.Options) *sweep.Stored {
	plan, err := sweep.Parse(b.Context(), scenario.Catalog{Protocols: builtin.Protocols()}, text, scenario.Origin{File: "benchmark"})
	if err != nil {
		b.Fatal(err)
	}
	stored, err := plan.Run(b.Context(), options)
	if err != nil {
		b.Fatal(err)
	}
	return stored
}

// BenchmarkSweep times 40 small runs, with their tables, in sequence and two at a time.
func BenchmarkSweep(b *testing.B) {
	const text = `
set: {nodes: 50, duration: 60s, traffic.flows: 10, routing.protocol: gpsr}
vary: {mobility.pause: [0s, 10s, 20s, 30s]}
seeds: 10`
	var seconds [2]float64
	for b.Loop() {
		for i := range seconds {
			start := time.Now()
			runSweep(b, text, sweep.Options{Dir: b.TempDir(), Jobs: i + 1})
			seconds[i] += time.Since(start).Seconds()
		}
	}
	b.ReportMetric(seconds[0]/float64(b.N), "sequence-s")
	b.ReportMetric(seconds[1]/float64(b.N), "two-cores-s")
	b.ReportMetric(seconds[1]/seconds[0], "ratio")
}

// BenchmarkGather resumes a sweep whose 10,000 runs have finished, which checks each and writes the two tables.
// A point's first run is real; the others are copies of its summary.
func BenchmarkGather(b *testing.B) {
	const seeds = 100
	const text = `
set: {duration: 5s, routing.protocol: gpsr, output.tables: []}
vary:
  nodes: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19]
  traffic.bytes: [100, 200, 300, 400, 500, 600, 700, 800, 900, 1000]
`
	options := sweep.Options{Dir: b.TempDir()}
	for _, point := range runSweep(b, text, options).Points {
		for summary := point.Runs[0].Summary; summary.Seed < seeds; {
			summary.Seed++
			dir := filepath.Join(options.Dir, "runs", fmt.Sprintf("%s-%d", point.ID, summary.Seed))
			if err := os.Mkdir(dir, 0o777); err != nil {
				b.Fatal(err)
			}
			if err := os.WriteFile(filepath.Join(dir, "summary.json"), summary.JSON(), 0o666); err != nil {
				b.Fatal(err)
			}
		}
	}
	options.Progress = func(sweep.Progress) { b.Error("a run was made again") }
	runtime.GC()
	peak := watchSweepHeap()
	for b.Loop() {
		if stored := runSweep(b, fmt.Sprint(text, "seeds: ", seeds), options); stored.Finished != 10_000 {
			b.Fatalf("gathered %d runs", stored.Finished)
		}
	}
	b.ReportMetric(float64(peak())/1e6, "peak-heap-MB")
}

// watchSweepHeap samples the heap, garbage included, until the returned function asks for its peak.
func watchSweepHeap() func() uint64 {
	result := make(chan uint64)
	go func() {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for peak := uint64(0); ; {
			metrics.Read(sample)
			peak = max(peak, sample[0].Value.Uint64())
			select {
			case result <- peak:
				return
			case <-time.After(2 * time.Millisecond):
			}
		}
	}()
	return func() uint64 { return <-result }
}
