package psf

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/spatial"
)

// ring includes both its edges.
type ring struct{ inner, outer float64 }

func (r ring) holds(distance float64) bool { return r.inner <= distance && distance <= r.outer }

// fixedRing is the paper's equation 1.
func (r *Rule) fixedRing(hops int) ring {
	outer := float64(r.config.Step * float64(hops))
	return ring{outer - r.config.Width, outer}
}

// opened returns the ring around the mean distance to neighbours that reaches
// the share p of the way to the centre and to the edge of the radio's range.
func (r *Rule) opened(mean, p float64) ring {
	return ring{mean - float64(mean*p), mean + float64((r.config.radioRange-mean)*p)}
}

// SourceRings is the number of attempts in which the source-driven ring opens fully.
const SourceRings = 4

// sourceRing is section 5.1.
func (r *Rule) sourceRing(attempt int) ring {
	p := float64(float64(min(attempt+1, SourceRings)) / SourceRings)
	return r.opened(r.meanDistance(r.around()), p)
}

// localRing is section 5.2, and for the directional ring section 5.3.
func (r *Rule) localRing() ring {
	const slope, widening = 0.05, 0.1
	around := r.around()
	mean := r.meanDistance(around)
	if r.config.Ring == deviation {
		return r.deviationRing(mean, around)
	}
	p := 1 / (1 + portable.Exp(float64(slope/2*float64(2*len(around)-r.config.MaxNeighbours))))
	for p < 1 && !r.wideEnough(r.opened(mean, p), mean, around) {
		p = min(1, p+widening)
	}
	return r.opened(mean, p)
}

// deviationRing is the other method of section 5.2. It opens fully for too few neighbours to have a deviation.
func (r *Rule) deviationRing(mean float64, around []spatial.Point) ring {
	if len(around) < 2 {
		return r.opened(mean, 1)
	}
	squares := 0.0
	for _, n := range around {
		off := length(n) - mean
		squares += float64(off * off)
	}
	reach := float64(r.config.Deviations * math.Sqrt(squares/float64(len(around)-1)))
	return ring{max(0, mean-reach), min(mean+reach, r.config.radioRange)}
}

// wideEnough holds a ring against the paper's density threshold. The sigmoid alone
// would close the ring of a node that has more than MaxNeighbours.
func (r *Rule) wideEnough(within ring, mean float64, around []spatial.Point) bool {
	inside := 0
	for _, n := range around {
		if within.holds(length(n)) {
			inside++
		}
	}
	return inside >= int(r.config.MinShare*float64(len(around))) &&
		(r.config.Ring != directional || r.coversEveryDirection(within, mean, around))
}

func (r *Rule) coversEveryDirection(within ring, mean float64, around []spatial.Point) bool {
	for i := range r.config.Directions {
		sin, cos := portable.SinCos(2 * math.Pi * float64(i) / float64(r.config.Directions))
		sample := spatial.Point{X: cos, Y: sin}.Scale(mean)
		covers := func(n spatial.Point) bool { return n.Dist(sample) <= r.config.Near && within.holds(length(n)) }
		if !slices.ContainsFunc(around, covers) {
			return false
		}
	}
	return true
}

// meanDistance is the paper's A, by one of the three methods of section 5.1.
func (r *Rule) meanDistance(around []spatial.Point) float64 {
	switch {
	case r.config.MeanDistance == fromArea || len(around) == 0:
		return r.config.evenMean
	case r.config.MeanDistance == fromTwoHops:
		sum := 0.0
		for _, b := range r.beacons {
			sum += b.mean
		}
		return sum / float64(len(r.beacons))
	}
	return r.ownMean(around)
}

// ownMean is the mean distance to the neighbours. Until a beacon is heard it is that of evenly spread ones.
func (r *Rule) ownMean(around []spatial.Point) float64 {
	if len(around) == 0 {
		return r.config.evenMean
	}
	sum := 0.0
	for _, n := range around {
		sum += length(n)
	}
	return min(sum/float64(len(around)), r.config.radioRange)
}

func length(p spatial.Point) float64 { return p.Dist(spatial.Point{}) }
