package footprint

import (
	"runtime"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/kernel"
)

func alive() heap.Bytes {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return heap.Bytes(stats.HeapAlloc)
}

// taken returns a run's estimate, and the heap that it holds at its end.
func taken(t *testing.T, protocol, settings string) (heap.Need, heap.Bytes) {
	source, err := scenario.Parse(builtin.Catalog(), "{output.tables: [], routing.protocol: "+protocol+", "+settings+"}", scenario.Origin{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := source.With()
	if err != nil {
		t.Fatal(err)
	}
	job, _, err := Build(t.Context(), s, heap.Unlimited())
	if err != nil {
		t.Fatal(err)
	}
	before, atEnd := alive(), heap.Bytes(0)
	job.Config.Progress = func(now kernel.Time) {
		if now == job.Config.Duration {
			atEnd = alive()
		}
	}
	if _, err := results.Run(t.Context(), job.Job, results.Output{}); err != nil {
		t.Fatal(err)
	}
	return job.Need, atEnd - before
}

func TestNoRunThatFitsIsRefused(t *testing.T) {
	for _, protocol := range builtin.Protocols() {
		if _, listed := appetites[protocol.Name()]; !listed {
			t.Errorf("%s has no appetite", protocol.Name())
		}
		need, atStart := taken(t, protocol.Name(), "nodes: 10000, area: {width: 20km, height: 20km}, duration: 1ms, traffic.flows: 0")
		if atStart < need.Least || atStart > need.Alive {
			t.Errorf("%s starts with %d bytes, and the estimate is %d to %d", protocol.Name(), atStart, need.Least, need.Alive)
		}
	}
}

func TestTheEstimateFollowsWhatNodesLearn(t *testing.T) {
	for protocol, settings := range map[string]string{
		"terminode": "nodes: 3000, area: {width: 5km, height: 5km}, duration: 5s",
		"olsr":      "nodes: 300, area: {width: 2km, height: 2km}, duration: 20s",
	} {
		if need, atEnd := taken(t, protocol, settings); atEnd < need.Alive/2 || atEnd > need.Alive/4*5 {
			t.Errorf("%s takes %d bytes, and the estimate is %d", protocol, atEnd, need.Alive)
		}
	}
}
