package terminode

import (
	"cmp"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// widening returns the cosines of half an angle in degrees and of its multiples, up to
// a right angle or, if the cone may face backwards, a straight one.
func widening(degrees float64, forward bool) (cosines []float64) {
	widest, last := 180.0, math.Inf(-1)
	if forward {
		widest, last = 90, 0
	}
	for half := float64(degrees / 2); half < widest; half += float64(degrees / 2) {
		_, cos := portable.SinCos(half * math.Pi / 180)
		cosines = append(cosines, cos)
	}
	return append(cosines, last)
}

// narrowestCone returns the nodes of the local area in the first cone toward the target that holds any,
// the most forward first, and whether the cone was widened. By default only nodes nearer the target
// count, so that a packet cannot swing to and fro.
func (t *terminode) narrowestCone(here, target spatial.Point) (nodes []contact, widened bool) {
	ahead := target.Sub(here)
	nearer := slices.DeleteFunc(t.localArea(), func(c contact) bool {
		return t.NearerOnly && c.place.Dist2(target) >= here.Dist2(target)
	})
	for i, cosine := range t.cones {
		for _, c := range nearer {
			if c.place.Sub(here).Dot(ahead) >= cosine*c.place.Dist(here)*here.Dist(target) {
				nodes = append(nodes, c)
			}
		}
		if len(nodes) > 0 {
			slices.SortStableFunc(nodes, func(a, b contact) int { return cmp.Compare(b.place.Dot(ahead), a.place.Dot(ahead)) })
			return nodes, i > 0
		}
	}
	return nil, false
}

// byAngle sends a packet by TLR toward the good neighbour. It returns Nobody if there is none.
func (t *terminode) byAngle(h *header, here, target spatial.Point) protocols.NodeID {
	nodes, _ := t.narrowestCone(here, target)
	for _, good := range nodes {
		if h.relays = t.routeTo(good.id); h.relays == nil {
			t.seekRoute(good.id) // for later packets; this one takes the next best
			continue
		}
		if t.repeats(h, geo.Nobody, good.id) {
			break
		}
		return t.nextRelay(h)
	}
	h.relays = nil
	return geo.Nobody
}
