package phy

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
)

// Quality returns the power of s, which node has just decoded, and its lowest ratio to noise and interference.
// It leaves the result of Receivers intact.
func (m *Medium) Quality(node kernel.NodeID, s *Signal) (power, sinr float64) {
	powerOf := func(s *Signal) float64 {
		leg := m.tracks.Leg(node, s.decided())
		dist2 := leg.At(s.decided()).Dist2(s.Origin) + m.tracks.Rise2(leg, s.From, s.decided())
		if dist2 > m.reach2 || leg.Off {
			return 0
		}
		return m.loss.powerAt(dist2)
	}
	disc := m.tracks.Discs[node]
	others := m.overlaps(s, disc.Centre(), m.reach+disc.Radius())
	// The sums must not depend on the order of the log. Signals that are on the air together have different senders.
	slices.SortFunc(others, func(a, b *Signal) int { return int(a.From - b.From) })
	peak := 0.0
	for _, starting := range others {
		sum := 0.0
		for _, other := range others {
			if other.Start <= starting.Start && starting.Start < min(other.End, s.End) {
				sum += powerOf(other)
			}
		}
		peak = max(peak, sum)
	}
	return powerOf(s), powerOf(s) / (m.noise + peak)
}
