package terminode

import (
	"slices"

	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// course is an anchored path as a packet carries it. The zero value is plain GPF.
type course struct {
	anchors []spatial.Point
	// guided says that discovery chose the course, even if it has no anchors. Then start is where its first leg begins.
	guided bool
	start  spatial.Point
	// ofTowns says that the anchors are town centres, which a packet names by their number on the map.
	ofTowns bool
}

const townBytes = 2

// anchorBytes counts the anchors ahead and the place where this leg began, or all if an answer will need them.
func (c course) anchorBytes(passed int, whole bool) int {
	if !c.guided {
		return 0
	}
	places := len(c.anchors) + 1
	if !whole {
		places -= passed
	}
	if c.ofTowns {
		return places * townBytes
	}
	return places * geo.PlaceBytes
}

// reversed returns the way back, for a reply that starts at the given place.
func (c course) reversed(start spatial.Point) course {
	c.anchors, c.guided, c.start = slices.Clone(c.anchors), true, start
	slices.Reverse(c.anchors)
	return c
}

// between returns the line from one place through the anchors to another.
func (c course) between(from, to spatial.Point) line {
	return slices.Concat(line{from}, c.anchors, line{to})
}

// follow puts a packet on a course.
func (t *terminode) follow(h *header, c course) {
	h.course, h.passed = c, 0
	if c.guided {
		h.TTL = t.hopLimit.For(c.between(h.from.place, h.Place).length())
	}
}

func (h *header) passAnchor() {
	h.passed++
	h.Restart()
}

func (t *terminode) passAnchors(h *header, view *geo.View) {
	for h.passed < len(h.anchors) && t.reaches(view, h.anchors[h.passed]) {
		h.passAnchor()
	}
}

func (t *terminode) reaches(view *geo.View, anchor spatial.Point) bool {
	distance := t.node.Position().Dist(anchor)
	if t.AnchorTest == "range" {
		return distance <= t.reach
	}
	if distance > float64(t.LocalRadius+1)*t.reach {
		return false
	}
	places := []spatial.Point{view.Place}
	for _, c := range t.localArea() {
		places = append(places, c.place)
	}
	// No hull ever holds an anchor just off the network's edge.
	return spatial.InHull(anchor, places) || t.SkipAnchors && distance <= t.reach && view.Greedy(anchor, geo.Nobody) == geo.Nobody
}

// aimWalk prepares a walk that may begin here. On a course, it goes round the void on the side where
// the course runs, and should not stray far. Without one, the void may be as wide as the target is far.
func (c *config) aimWalk(h *header, here, target spatial.Point) {
	if h.Leash = c.TurnBack * c.reach; h.Leash == 0 {
		return
	}
	if !h.guided {
		h.Leash = max(h.Leash, here.Dist(target))
		return
	}
	start := h.start
	if h.passed > 0 {
		start = h.anchors[h.passed-1]
	}
	h.LeftHand = target.Sub(start).Cross(here.Sub(start)) > 0
}
