package geo

import (
	"maps"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

func TestTableKeepsEachNeighboursLastHelloUntilItExpires(t *testing.T) {
	rand := kernel.NewRand(1, 0, "table")
	var table Table
	want := map[protocols.NodeID]*Hello{}
	for now := range kernel.Time(20000) {
		// The crowd swells and thins, so that the table outgrows its inline room and returns to it.
		id := protocols.NodeID(rand.IntN(5 + int(now/2000%2)*150))
		switch rand.IntN(20) {
		case 0:
			table.Remove(id)
			delete(want, id)
		case 1:
			maps.DeleteFunc(want, func(_ protocols.NodeID, h *Hello) bool { return h.At < now-300 })
			got := table.Since(now - 300)
			if len(got) != len(want) {
				t.Fatalf("at %d there are %d neighbours, want %d", now, len(got), len(want))
			}
			for i, hello := range got {
				if hello != want[table.IDs()[i]] || hello != table.Find(hello.ID) {
					t.Fatalf("at %d the entry of %d is wrong", now, hello.ID)
				}
			}
		default:
			want[id] = &Hello{ID: id, At: now}
			table.Hear(id, want[id])
		}
	}
}

func TestHearingDoesNotAllocate(t *testing.T) {
	var table Table
	hello, id := new(Hello), protocols.NodeID(0)
	if allocations := testing.AllocsPerRun(100, func() { id++; table.Hear(id%inlineNeighbours, hello) }); allocations > 0 {
		t.Errorf("%v allocations a HELLO", allocations)
	}
}
