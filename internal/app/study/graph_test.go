package study

import (
	"math"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

func TestGreedySearchFailsInAPocketThatAShortcutOpens(t *testing.T) {
	// 1 - 2 - 3
	// |       |
	// 0       4      5 stands alone
	g := newFriendGraph([]spatial.Point{{}, {Y: 200}, {X: 200, Y: 200}, {X: 400, Y: 200}, {X: 400}, {X: 9000}})
	expect := func(what string, got []int32, want ...int32) {
		t.Helper()
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", what, got, want)
		}
	}
	expect("shortest", hopsTo(4, g.reversed()), 4, 3, 2, 1, 0, noPath)
	expect("greedy", g.greedyHopsTo(4), noPath, 3, 2, 1, 0, noPath)
	// The means of the five are 2.5, 1.75, 1.5, 1.75 and 2.5. Of 20 pairs, 0 and 4 do not find each other.
	if got := g.measure(6); got.shortest != 1.75 || got.failures != 10 || got.detour != 0 {
		t.Errorf("got %+v", got)
	}
	g.friends[0] = append(g.friends[0], 3)
	expect("along the shortcut", g.greedyHopsTo(4), 2, 3, 2, 1, 0, noPath)
	expect("against it", hopsTo(0, g.reversed()), 0, 1, 2, 3, 4, noPath)
}

func TestShortcutsFollowTheInverseSquare(t *testing.T) {
	const draws = 20000
	g := newFriendGraph([]spatial.Point{{}, {X: 100}, {X: 300}, {X: 600}})
	rand := kernel.NewRand(1, 0, "test")
	var first [4]float64
	for range draws {
		var shortcuts [2]int32
		if g.drawShortcuts(0, shortcuts[:], make([]float64, 4), &rand); shortcuts != [2]int32{2, 3} && shortcuts != [2]int32{3, 2} {
			t.Fatalf("drew %v", shortcuts)
		}
		first[shortcuts[0]]++
	}
	if share := first[2] / draws; math.Abs(share-0.8) > 0.01 {
		t.Errorf("the node at half the distance has %.3f of the draws, want 0.8", share)
	}
}

func TestScatteredNodesHaveTenNeighbours(t *testing.T) {
	rand := kernel.NewRand(1, 0, "test")
	g := newFriendGraph(scatter(16000, &rand))
	// The edges of the square cost 1.2 %.
	if mean := float64(len(slices.Concat(g.friends...))) / 16000; math.Abs(mean-9.88) > 0.1 {
		t.Errorf("they have %.2f", mean)
	}
}
