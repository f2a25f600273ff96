package terminode

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// maxBranches is how many nodes a discovery packet goes to where the way ahead is closed.
const maxBranches = 3

// aimSearch prepares Directional Random Discovery. The first try heads straight for the
// destination. Later ones first veer to a random point, on alternate sides, to find other paths.
func (t *terminode) aimSearch(r *routes, h *header, try int) {
	s, limit := h.search, int64(t.usualLimit.For(r.source.Dist(r.goal.place)))
	if len(r.paths) == 1 {
		limit <<= min(try/2, maxDoublings) // nothing is found yet, so the way may be very long
	}
	s.copies, h.TTL = t.Directional.MaxCopies, int32(min(limit, int64(h.TTL)))
	if try > 0 && t.Directional.Veer {
		ahead := r.goal.place.Sub(r.source)
		aside := spatial.Point{X: -ahead.Y, Y: ahead.X}.Scale(t.node.Rand().Uniform(0.25, 0.75) * float64(1-try%2*2))
		s.veer, s.veering = r.source.Add(ahead.Scale(t.node.Rand().Uniform(0, 0.5))).Add(aside), true
	}
}

// branch is DRD at one node. It returns true if the packet is only passing: to the destination
// or a good neighbour by TLR, or along the boundary of a hole.
func (t *terminode) branch(h *header) bool {
	here := t.view().Place
	relaying := len(h.relays) > 0 && h.relays[len(h.relays)-1] != t.node.ID()
	if relaying || h.useTLR || !h.Recovered(here, h.Place) {
		return true
	}
	s := *t.past(h.search, here)
	if h.hops > 0 && !t.acceptOffer(&s) || h.TTL <= 0 {
		return false
	}
	if h.search = &s; t.nextLocal(s.goal.id) != geo.Nobody {
		return true
	}
	if s.veering {
		if nodes := t.goodNeighbours(here, s.veer, 1); len(nodes) > 0 && here.Dist(s.veer) > t.reach {
			t.sendCopies(h, nodes)
			return false
		}
		s.veering = false
	}
	nodes := t.goodNeighbours(here, s.goal.place, min(s.copies, maxBranches))
	if len(nodes) == 0 && t.Directional.FollowBoundary {
		// A pocket: follow its wall, both ways if a copy is left.
		nodes = []protocols.NodeID{geo.Nobody, geo.Nobody}[:min(s.copies, 2)]
	}
	t.sendCopies(h, nodes)
	return false
}

// goodNeighbours returns the most forward node within the angle, or else a few within the least wider one.
func (t *terminode) goodNeighbours(here, target spatial.Point, most int) (ids []protocols.NodeID) {
	nodes, widened := t.narrowestCone(here, target)
	if !widened {
		most = 1
	}
	for _, c := range nodes {
		if len(ids) < most && t.routeTo(c.id) != nil {
			ids = append(ids, c.id)
		}
	}
	return ids
}

// sendCopies shares a search's copies and beans among the nodes. Nobody stands for the boundary of the hole.
func (t *terminode) sendCopies(h *header, nodes []protocols.NodeID) {
	for i, to := range nodes {
		branch, s := *h, *h.search
		s.copies, s.offer = (s.copies+len(nodes)-1-i)/len(nodes), (s.offer+int32(i))/int32(len(nodes))
		branch.search, branch.relays, branch.LeftHand = &s, t.routeTo(to), h.LeftHand != (i%2 == 1)
		if len(nodes) > 1 {
			branch.Serial = t.node.Rand().Uint64()
		}
		t.transmit(protocols.Packet{}, &branch)
	}
}
