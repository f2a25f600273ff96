package tracefile

import (
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/globe"
)

// distance returns the metres between two samples that are not yet projected.
func (s *samples) distance(a, b *sample) float64 {
	switch {
	case s.units != Degrees:
		return a.at.Dist(b.at)
	case !globe.Holds(a.at.X, a.at.Y) || !globe.Holds(b.at.X, b.at.Y):
		return math.Inf(1)
	}
	return globe.RoughDistance(a.at.X, a.at.Y, b.at.X, b.at.Y)
}

// speed takes samples of one time for a second apart, as from a receiver that logs whole seconds.
func (s *samples) speed(a, b *sample) float64 {
	if a.t == b.t {
		return s.distance(a, b)
	}
	return s.distance(a, b) / math.Abs(b.t-a.t)
}

// dropSpikes leaves out the sorted samples that their nodes could reach only above the speed limit.
func (s *samples) dropSpikes() {
	limit := s.options.SpeedLimit
	var dropped tally
	for _, node := range s.nodes {
		// The first fixes are the likeliest to be false, so work outwards from the longest stretch within the limit.
		records, anchor, longest := node.records, 0, 0
		for i, begin := 1, 0; i < len(records); i++ {
			if s.speed(&records[i-1], &records[i]) > limit {
				begin = i
			} else if i-begin > longest {
				anchor, longest = begin, i-begin
			}
		}
		keep := func(direction int) (last int) {
			last = anchor
			for i := anchor + direction; 0 <= i && i < len(records); i += direction {
				if s.speed(&records[last], &records[i]) > limit {
					dropped.add(node.id, records[i].line)
					continue
				}
				last += direction
				records[last] = records[i]
			}
			return last
		}
		node.records = records[keep(-1) : keep(1)+1]
	}
	s.records -= dropped.count
	s.warnOf(dropped, fmt.Sprintf("could reach this position only above mobility.speed_limit, %g m/s, so it is left out", limit), "")
}

// warnOfSpikes tells of the fastest move that looks like a false fix: far away and straight back or, in degrees, faster than sound.
func (s *samples) warnOfSpikes() {
	const (
		slowest, shortest = 15, 50 // m/s and m, below which it may be noise
		sound             = 340    // m/s
		unusual           = 5      // times the node's median speed
	)
	var spikes tally
	var worst struct{ distance, speed float64 }
	for _, node := range s.nodes {
		records, usual := node.records, -1.0
		for i := 1; i < len(records); i++ {
			from, to := &records[i-1], &records[i]
			distance := from.at.Dist(to.at)
			speed := distance / (to.t - from.t)
			if speed < slowest || distance < shortest || from.off || from.leaves || to.t == from.t {
				continue
			}
			if usual < 0 {
				usual = medianSpeed(records)
			}
			if speed < unusual*usual {
				continue
			}
			back := comesBack(records[i-1:], max(slowest, unusual*usual))
			if back == 0 && (s.units != Degrees || speed < sound) {
				continue
			}
			if spikes.count++; speed > worst.speed {
				spikes.node, spikes.line, worst.distance, worst.speed = node.id, to.line, distance, speed
			}
			i += back
		}
	}
	s.warnOf(spikes, fmt.Sprintf("leaps %.0f m at %.0f m/s to this position, which looks like a false fix", worst.distance, worst.speed),
		"set mobility.speed_limit to the highest true speed, to leave out the fixes beyond it")
}

// comesBack returns how many samples after the first are away, if the node then leaps back to near the first, or else 0.
func comesBack(records []sample, fast float64) int {
	const longestStay = 5 // samples
	for i := 2; i < min(len(records), longestStay+2); i++ {
		away, back := &records[i-1], &records[i]
		if leap := away.at.Dist(back.at); leap > fast*(back.t-away.t) && 3*records[0].at.Dist(back.at) < leap {
			return i - 1
		}
	}
	return 0
}

// medianSpeed looks at some of a node's moves. Of two middle speeds it takes the lower.
func medianSpeed(records []sample) float64 {
	const enough = 200
	var speeds []float64
	for i := 1; i < len(records); i += 1 + len(records)/enough {
		if from, to := &records[i-1], &records[i]; to.t > from.t {
			speeds = append(speeds, from.at.Dist(to.at)/(to.t-from.t))
		}
	}
	if len(speeds) == 0 {
		return 0
	}
	slices.Sort(speeds)
	return speeds[(len(speeds)-1)/2]
}
