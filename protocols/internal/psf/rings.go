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
	outer := float64(r.settings.Step * float64(hops))
	return ring{outer - r.settings.Width, outer}
}

// opened returns the ring around the mean distance to neighbours that reaches
// the share p of the way to the centre and to the edge of the radio's range.
func (r *Rule) opened(mean, p float64) ring {
	return ring{mean - float64(mean*p), mean + float64((r.radioRange-mean)*p)}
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
	p := 1 / (1 + portable.Exp(float64(slope/2*float64(2*len(around)-r.settings.MaxNeighbours))))
	for p < 1 && !r.wideEnough(r.opened(mean, p), mean, around) {
		p = min(1, p+widening)
	}
	return r.opened(mean, p)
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
	return inside >= int(r.settings.MinShare*float64(len(around))) &&
		(r.settings.Ring != directional || r.coversEveryDirection(within, mean, around))
}

func (r *Rule) coversEveryDirection(within ring, mean float64, around []spatial.Point) bool {
	for i := range r.settings.Directions {
		sin, cos := portable.SinCos(2 * math.Pi * float64(i) / float64(r.settings.Directions))
		sample := spatial.Point{X: cos, Y: sin}.Scale(mean)
		covers := func(n spatial.Point) bool { return n.Dist(sample) <= r.settings.Near && within.holds(length(n)) }
		if !slices.ContainsFunc(around, covers) {
			return false
		}
	}
	return true
}

// meanDistance is the paper's A. Until a beacon is heard it is that of evenly spread neighbours.
func (r *Rule) meanDistance(around []spatial.Point) float64 {
	if len(around) == 0 {
		return 2 * r.radioRange / 3
	}
	sum := 0.0
	for _, n := range around {
		sum += length(n)
	}
	return min(sum/float64(len(around)), r.radioRange)
}

func length(p spatial.Point) float64 { return p.Dist(spatial.Point{}) }
