package terminode

import (
	"slices"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// startTour begins GMPD with a local view, in which a node knows only its own town's highways.
func (t *terminode) startTour(h *header) {
	h.search.heading = t.towns.At(h.from.place)
	h.search.walk = geo.Route{To: geo.Nobody, LeftHand: h.LeftHand}
}

// visitTown lets the first node that the search meets in a town choose the next town.
// It returns false if there is none.
func (t *terminode) visitTown(h *header) bool {
	s, here := *h.search, t.node.Position()
	if s.heading < 0 {
		return true // on its last leg
	}
	town := t.towns[s.heading]
	if len(s.towns) > 0 && !town.Area().Contains(here) && town.Centre.Dist(here) > t.reach {
		return true
	}
	s.towns = append(slices.Clip(s.towns), s.heading)
	last := t.towns.At(s.goal.place)
	way, to := course{guided: true, ofTowns: true, start: town.Centre}, s.goal
	if known := t.knownTowns(s.heading, last); s.heading == last || known != nil && h.hops > 0 {
		s.towns, s.heading, way.anchors = append(s.towns, known...), -1, t.centres(known)
	} else {
		next, why := s.walk.Next(t.townView(s.heading), t.towns[last].Centre)
		if why != "" || len(s.towns) >= maxTowns {
			return false
		}
		s.heading, to = int(next), contact{geo.Nobody, t.towns[next].Centre}
	}
	h.search = &s
	t.redirect(h, to, way)
	t.follow(h, way)
	return true
}

// townView shows a town and those joined to it as if they were nodes, so that GPF can run on the map.
func (c *config) townView(town int) *geo.View {
	view := &geo.View{ID: protocols.NodeID(town), Place: c.towns[town].Centre, EarlyGreedy: c.EarlyGreedy}
	for _, next := range c.towns[town].Highways {
		view.Neighbours = append(view.Neighbours, &geo.Hello{ID: protocols.NodeID(next), Place: c.towns[next].Centre})
	}
	return view
}

// knownTowns returns the further towns of a path that this node holds from one town to another, or nil.
func (t *terminode) knownTowns(from, to int) (towns []int) {
	if t.roles == nil || from == to {
		return nil
	}
	for _, r := range t.roles.routes {
		if p := t.workingPath(r); p != nil && t.towns.At(r.goal.place) == to {
			for _, anchor := range p.anchors {
				if town := t.towns.At(anchor); town != from && town != to {
					towns = append(towns, town)
				}
			}
			return append(towns, to)
		}
	}
	return nil
}

// withoutLoops cuts out whatever lies between two visits to one town.
func withoutLoops(towns []int) (kept []int) {
	for _, town := range towns {
		if i := slices.Index(kept, town); i >= 0 {
			kept = kept[:i]
		}
		kept = append(kept, town)
	}
	return kept
}

func (c *config) centres(towns []int) (places []spatial.Point) {
	for _, town := range towns {
		places = append(places, c.towns[town].Centre)
	}
	return places
}
