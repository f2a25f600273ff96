package kernel

import "math/bits"

// Rand is a small random stream (SplitMix64) that gives the same values on every platform.
type Rand struct{ state uint64 }

// NewRand derives the stream that a node uses for one purpose, such as "movement".
// Streams that differ in any argument are independent.
func NewRand(seed uint64, node NodeID, purpose string) Rand {
	state := Mix(Mix(0, seed), uint64(node))
	for i := range len(purpose) {
		state = (state ^ uint64(purpose[i])) * 0x100000001b3
	}
	return Rand{scramble(state)}
}

const goldenGamma = 0x9e3779b97f4a7c15

// Mix folds value into a running hash.
func Mix(hash, value uint64) uint64 { return scramble((hash + goldenGamma) ^ value) }

func scramble(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uint64 returns 64 random bits.
func (r *Rand) Uint64() uint64 {
	r.state += goldenGamma
	return scramble(r.state)
}

// Float64 returns a number in [0, 1).
func (r *Rand) Float64() float64 { return float64(float64(r.Uint64()>>11) / (1 << 53)) }

// Uniform returns a number in [low, high).
func (r *Rand) Uniform(low, high float64) float64 { return low + float64((high-low)*r.Float64()) }

// IntN returns an integer in [0, n). n must be positive.
func (r *Rand) IntN(n int) int { return int(r.below(uint64(n))) }

// Between returns a time in [low, high), or low if that span is empty.
func (r *Rand) Between(low, high Time) Time { return low + Time(r.below(uint64(max(0, high-low)))) }

func (r *Rand) below(n uint64) uint64 {
	high, _ := bits.Mul64(r.Uint64(), n)
	return high
}
