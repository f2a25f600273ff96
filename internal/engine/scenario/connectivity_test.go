package scenario

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

func TestIslandsAgreeWithASearchOfAllPairs(t *testing.T) {
	const reach = 250
	for seed := range uint64(50) {
		rand := kernel.NewRand(seed, 0, "places")
		places := make([]place, 80)
		for i := range places {
			places[i] = place{spatial.Point{X: rand.Uniform(-1000, 1000), Y: rand.Uniform(-1000, 1000)}, rand.Uniform(0, 400*float64(seed%2)), rand.IntN(10) > 0}
		}
		want := make([]int, len(places))
		var visit func(node, island int)
		visit = func(node, island int) {
			want[node] = island
			for other, p := range places {
				if want[other] == 0 && p.on && p.dist2(places[node]) <= reach*reach {
					visit(other, island)
				}
			}
		}
		for node, p := range places {
			if p.on && want[node] == 0 {
				visit(node, node+1)
			}
		}
		got := islands(places, reach)
		for a := range places {
			for b := range a {
				if (got[a] == got[b]) != (want[a] == want[b]) {
					t.Fatalf("seed %d: nodes %d and %d are in islands %d and %d", seed, a, b, got[a], got[b])
				}
			}
		}
	}
}
