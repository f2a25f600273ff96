package kernel

import "testing"

func TestStreamsDifferBySeedNodeAndPurpose(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(50) {
		for node := range NodeID(50) {
			for _, purpose := range []string{"mac", "cam", "protocol"} {
				rand := NewRand(seed, node, purpose)
				for range 4 {
					seen[rand.Uint64()] = true
				}
			}
		}
	}
	if want := 50 * 50 * 3 * 4; len(seen) != want {
		t.Errorf("the streams began with %d distinct values, want %d", len(seen), want)
	}
}

func TestIntegersAreUniform(t *testing.T) {
	const each, criticalChiSquare = 1000, 61.1 // 31 degrees of freedom, p = 0.001
	var counts [32]float64
	rand, chiSquare := NewRand(1, 0, "test"), 0.0
	for range each * len(counts) {
		counts[rand.IntN(len(counts))]++
	}
	for _, count := range counts {
		chiSquare += (count - each) * (count - each) / each
	}
	if chiSquare > criticalChiSquare {
		t.Errorf("chi-square is %.1f for the counts %v", chiSquare, counts)
	}
}
