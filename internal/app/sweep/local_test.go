package sweep

import (
	"runtime/debug"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

func TestOnlyAsManyRunsGoAtOnceAsFitInMemory(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	b := newBench(t)
	plan, err := Parse(t.Context(), builtin.Catalog(), strings.Replace(tiny, "4s", "200s", 1)+"seeds: 6", scenario.Origin{File: "sweep.yaml"})
	if err != nil {
		t.Fatal(err)
	}
	most := 0
	e, _, err := plan.prepare(t.Context(), Options{
		Dir: b.out, Jobs: 6,
		Notify:   func(notice string) { b.notices = append(b.notices, notice) },
		Progress: func(Progress) { most = max(most, len(folder(b.out).names(workDir))) },
	}, heap.Unlimited())
	if err != nil {
		t.Fatal(err)
	}
	e.room.Free = e.need[0].Peak() + e.need[0].Heap()*3/2
	if err := e.runLocally(t.Context()); err != nil || most < 1 || most > 2 || len(b.glob("runs/*")) != 6 {
		t.Errorf("%d runs went at once; error %v", most, err)
	}
	if said := strings.Join(b.notices, "\n"); !strings.Contains(said, "2 at a time") {
		t.Errorf("the notices are %q", said)
	}
}
