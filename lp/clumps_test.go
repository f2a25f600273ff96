package lp

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

func TestABatonIsNeverLateInACrowd(t *testing.T) {
	const runners, hops = 40, 10 * 2 * 39
	places := straight(runners)
	for i := range runners * crowd {
		places = append(places, spatial.Point{X: float64(i) * spacing / crowd, Y: float64(i % 20)})
	}
	for _, processes := range []int{2, 3, 8} {
		arrived := make([]int, runners)
		config := limits(len(places), processes, kernel.Millisecond+hops*hopTime)
		all := make([]*Process[baton], processes)
		_, err := Run(t.Context(), config, func(p *Process[baton]) Model[baton] {
			all[p.index] = p
			return &relay{p, &config, 0, places, arrived, kernel.Millisecond}
		})
		if err != nil || arrived[0] != 10 || arrived[30] != 20 || arrived[39] != 10 {
			t.Errorf("%d processes: %v, after the arrivals %v", processes, err, arrived)
		}
		if links := len(all[0].border.adjacency); links == 0 || links > len(places) {
			t.Errorf("%d processes: the border has %d links for %d nodes", processes, links, len(places))
		}
	}
}

func TestAClumpHoldsAllItsNodes(t *testing.T) {
	rand := kernel.NewRand(1, 0, "crowd")
	var discs []spatial.Disc
	for id := range int32(3000) {
		from := spatial.Point{X: rand.Uniform(-200, 200), Y: rand.Uniform(-200, 200)}
		discs = append(discs, spatial.DiscAround(id, spatial.Rect{Min: from, Max: from}.Grow(rand.Uniform(0, 80))))
	}
	var grid spatial.Grid
	var c clumps
	grid.Build(discs, spacing)
	c.gather(discs, &grid, spacing)
	if len(c.followers) == 0 || len(c.discs)+len(c.followers) != len(discs) {
		t.Fatalf("%d nodes became %d leaders and %d followers", len(discs), len(c.discs), len(c.followers))
	}
	leaders, byID := map[int32]int32{}, map[int32]spatial.Disc{}
	for _, clump := range c.discs {
		leaders[clump.ID], byID[clump.ID] = clump.ID, clump
	}
	for _, f := range c.followers {
		leaders[int32(f.node)] = int32(f.leader)
	}
	for _, disc := range discs {
		if clump := byID[leaders[disc.ID]]; clump.Centre().Dist(disc.Centre())+disc.Radius() > clump.Radius() {
			t.Fatalf("%v sticks out of %v", disc, clump)
		}
	}
}
