package lp

import (
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Most of the work lies in one small town.
func TestCutsShareUnevenWorkEvenly(t *testing.T) {
	rand := kernel.NewRand(1, 0, "test")
	patches := make([]patch, 20_000)
	for i := range patches {
		side := []float64{2000, 2000, 30_000}[i%3]
		patches[i].add(spatial.Point{X: rand.Uniform(0, side), Y: rand.Uniform(0, side)}, 1)
	}
	for _, processes := range []int{2, 3, 7, 64} {
		c, shares := make(cuts, processes), make([]float64, processes)
		c.divide(patches, 0, processes)
		for _, p := range patches {
			shares[c.owner(p.Min)] += float64(processes) / float64(len(patches))
		}
		if most := slices.Max(shares); most > tolerance {
			t.Errorf("the busiest of %d processes has %.3f of the mean work", processes, most)
		}
	}
}
