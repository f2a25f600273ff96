package terminode

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// askFriend is FAPDP at the source. Each try goes to a friend that has not been asked yet.
func (t *terminode) askFriend(r *routes, h *header) {
	t.wakeFriends()
	fresh := func(c contact) bool { return c.id != r.goal.id && !slices.Contains(r.asked, c.id) }
	if !slices.ContainsFunc(t.remoteFriends(), fresh) {
		r.asked = r.asked[:0]
	}
	friends := t.remoteFriends()
	if len(r.asked) == 0 {
		friends = t.allFriends()
	}
	t.passToFriend(h, slices.DeleteFunc(friends, func(c contact) bool { return !fresh(c) }))
	if h.To != r.goal.id {
		h.search.first = h.To
		r.asked = append(r.asked, h.To)
		t.countRequest(h.To)
	}
}

// assist is FAPDP at a node on the way. Only the friend that the packet is for acts on it.
func (t *terminode) assist(h *header) {
	s, here := h.search, t.node.Position()
	if h.To == s.goal.id {
		return
	}
	missed := h.To != t.node.ID() && h.passed == len(h.anchors) && here.Dist(h.Place) <= t.reach && t.nextLocal(h.To) == geo.Nobody
	friend := h.To == t.node.ID() || missed && t.config.Friends.StandIn
	if friend {
		h.search = t.byFriend(s, here)
	}
	switch way, known := t.pathTo(s.goal.id); {
	case t.nextLocal(s.goal.id) != geo.Nobody, missed && !friend && t.config.Friends.Bypass:
		t.redirect(h, s.goal, course{})
	case !friend:
	case !t.acceptOffer(h.search):
		t.redirect(h, s.goal, course{})
	case known:
		h.search = t.byFriend(h.search, way.anchors...)
		t.redirect(h, s.goal, way)
	default:
		t.wakeFriends()
		t.passToFriend(h, t.allFriends())
	}
}

// passToFriend is the choice that the source and every friend make, with its tabu mode.
func (t *terminode) passToFriend(h *header, friends []contact) {
	s := *h.search
	if s.tabu == 0 {
		s.minDist = min(s.minDist, t.node.Position().Dist(s.goal.place))
	}
	next, ok := nearestTo(s.goal.place, friends)
	if ok && next.place.Dist(s.goal.place) < s.minDist {
		s.tabu, s.minDist = 0, next.place.Dist(s.goal.place)
	} else if next, ok = t.tabuFriend(&s, friends); ok && s.tabu < t.config.Friends.MaxTabu {
		s.tabu++
	} else {
		next = s.goal
	}
	h.search = &s
	way := course{}
	if next.id != s.goal.id {
		way, _ = t.pathTo(next.id)
		h.search = t.byFriend(&s, way.anchors...)
	}
	t.redirect(h, next, way)
}

// byFriend adds a friend's anchors to a search, unless the search's own trail will show them.
func (c *config) byFriend(s *search, anchors ...spatial.Point) *search {
	if c.Friends.TrailAnchors {
		return s
	}
	return s.with(anchors...)
}

// pathTo returns the path that this node holds to a destination of its own or to a friend.
func (t *terminode) pathTo(id protocols.NodeID) (way course, known bool) {
	if p := t.workingPath(t.findRoutes(id)); p != nil {
		return p.course, true
	}
	if f := t.findFriend(id); f != nil {
		return t.way(f), true
	}
	return course{}, false
}

// tabuFriend draws a remote friend within max_dist that is not where the search has been.
func (t *terminode) tabuFriend(s *search, friends []contact) (contact, bool) {
	here := t.node.Position()
	friends = slices.DeleteFunc(slices.Clone(friends), func(c contact) bool {
		distance := here.Dist(c.place)
		return distance <= t.reach || distance >= t.config.Friends.MaxDist*t.reach ||
			slices.ContainsFunc(s.trail, func(been spatial.Point) bool { return been.Dist(c.place) <= t.reach })
	})
	if len(friends) == 0 {
		return contact{}, false
	}
	return friends[t.node.Rand().IntN(len(friends))], true
}

// giveUpFriend sends a search that cannot reach its friend straight to the destination.
func (t *terminode) giveUpFriend(h *header) { t.redirect(h, h.search.goal, course{}) }

func nearestTo(place spatial.Point, contacts []contact) (contact, bool) {
	if len(contacts) == 0 {
		return contact{}, false
	}
	return slices.MinFunc(contacts, func(a, b contact) int { return cmp.Compare(a.place.Dist2(place), b.place.Dist2(place)) }), true
}
