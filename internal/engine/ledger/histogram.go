package ledger

import (
	"math"
	"math/bits"

	"github.com/terminode-sim/terminode/kernel"
)

// significantBits makes a bucket's middle differ from its contents by at most 0.025 %.
const significantBits = 12

// histogram gives percentiles of delays in memory that does not grow with their number.
type histogram struct {
	// octaves is indexed by the number of low bits that are dropped, then by the bits that are left.
	octaves     [64]*[1 << significantBits]int64
	count       int64
	least, most kernel.Time
}

func (h *histogram) add(delay kernel.Time) {
	dropped := max(0, bits.Len64(uint64(delay))-significantBits)
	if h.octaves[dropped] == nil {
		h.octaves[dropped] = new([1 << significantBits]int64)
	}
	h.octaves[dropped][delay>>dropped]++
	if h.count++; h.count == 1 {
		h.least = delay
	}
	h.least, h.most = min(h.least, delay), max(h.most, delay)
}

// percentile returns, in seconds, the least delay that at least this percentage do not exceed; NaN if there are none.
func (h *histogram) percentile(percent int64) float64 {
	rank := (h.count*percent + 99) / 100
	for dropped, octave := range h.octaves {
		if octave == nil {
			continue
		}
		for leading, count := range octave {
			if rank -= count; rank <= 0 {
				middle := kernel.Time(leading)<<dropped + kernel.Time(1)<<dropped/2
				return max(h.least, min(middle, h.most)).Seconds()
			}
		}
	}
	return math.NaN()
}
