package main

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mathext/prng"
)

// random draws as Python's random.Random does, since the peers' results in
// expected.csv were first recorded on cases drawn that way.
type random struct{ twister *prng.MT19937 }

func newRandom(seed uint32) random {
	twister := prng.NewMT19937()
	twister.SeedFromKeys([]uint32{seed})
	return random{twister}
}

func (r random) fromOneTo(high float64) float64 { return r.uniform(1, high) }

func (r random) uniform(low, high float64) float64 {
	upper, lower := uint64(r.twister.Uint32()>>5), uint64(r.twister.Uint32()>>6)
	return low + float64((high-low)*(float64(upper<<26|lower)/(1<<53)))
}

func (r random) below(n int) int {
	for {
		if drawn := int(r.twister.Uint32() >> (32 - bits.Len(uint(n)))); drawn < n {
			return drawn
		}
	}
}

// sample returns k different numbers below n.
func (r random) sample(n, k int) []int {
	// Python shuffles a short list, and rejects repeats from a long one.
	const small = 21
	short := 0
	if k > 5 {
		for short = 1; short < 3*k; {
			short *= 4
		}
	}
	var chosen []int
	if n > small+short {
		for len(chosen) < k {
			if drawn := r.below(n); !slices.Contains(chosen, drawn) {
				chosen = append(chosen, drawn)
			}
		}
		return chosen
	}
	pool := make([]int, n)
	for i := range pool {
		pool[i] = i
	}
	for ; len(chosen) < k; n-- {
		drawn := r.below(n)
		chosen, pool[drawn] = append(chosen, pool[drawn]), pool[n-1]
	}
	return chosen
}
