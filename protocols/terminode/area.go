package terminode

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// An NREQ goes to at most so many of the nodes two hops away, well spread.
	nreqBranches = 4
	// maxCarried bounds the nodes that one NREQ lists, and maxMembers those of a local area.
	maxCarried = 180
	maxMembers = 1024
)

// area is the part of a node's local area that lies beyond two hops.
type area struct {
	radius   int // in hops
	members  []member
	explored kernel.Time // when the last NREQ was sent
	seen     geo.Recent  // NREQs and route requests
	routes   []*localRoute
}

type member struct {
	contact
	heard kernel.Time
}

func (t *terminode) wideArea() *area {
	if t.role().area == nil {
		t.roles.area = &area{radius: t.LocalRadius, explored: -kernel.Never}
		if t.LocalNodes > 0 {
			t.roles.area.radius = 2
		}
	}
	return t.roles.area
}

// chooseRadius widens the local area by a hop if it holds too few nodes, or narrows it if enough would remain.
func (t *terminode) chooseRadius() {
	if t.LocalNodes == 0 {
		return
	}
	a, nodes := t.wideArea(), len(t.localArea())
	switch inner := a.radius - 1; {
	case nodes < t.LocalNodes:
		a.radius = min(a.radius+1, t.LocalRadius)
	case a.radius > 2 && nodes*inner*inner >= t.LocalNodes*a.radius*a.radius:
		a.radius, a.members = inner, nil
	}
}

// members drops those that two rounds have not confirmed, and returns the rest.
func (t *terminode) members() []member {
	a := t.wideArea()
	a.members = slices.DeleteFunc(a.members, func(m member) bool { return m.heard < t.node.Now()-2*t.NREQInterval })
	return a.members
}

func (t *terminode) isMember(id protocols.NodeID) bool {
	return slices.ContainsFunc(t.members(), func(m member) bool { return m.id == id })
}

// localArea lists the nodes that TLR reaches and whose places are known.
func (t *terminode) localArea() []contact {
	all := t.nearby()
	if t.LocalRadius > 2 {
		near := all
		for _, m := range t.members() {
			if !lists(near, m.id) {
				all = append(all, m.contact)
			}
		}
	}
	return all
}

func lists(contacts []contact, id protocols.NodeID) bool {
	return slices.ContainsFunc(contacts, func(c contact) bool { return c.id == id })
}

// nreq explores a local area two hops at a time, and returns from its edge with what it has gathered.
type nreq struct {
	origin contact
	serial uint64
	radius int // the origin's
	// back leads to the origin, by steps of two hops. It ends with the origin.
	back []protocols.NodeID
	// known are the nodes that the origin had already, and found those gathered since.
	known     []protocols.NodeID
	found     []contact
	returning bool
}

func (m *nreq) describe() (string, int) {
	bytes := contactBytes + (1+len(m.back)+len(m.known))*geo.IDBytes + len(m.found)*(geo.IDBytes+offsetBytes)
	if m.returning {
		return "nreq_reply", bytes
	}
	return "nreq", bytes
}

func (t *terminode) exploreArea() {
	t.wideArea().explored = t.node.Now()
	if t.roles.area.radius == 2 {
		return
	}
	m := nreq{origin: t.self(), serial: t.node.Rand().Uint64(), radius: t.roles.area.radius, known: []protocols.NodeID{t.node.ID()}}
	near := t.nearby()
	for _, c := range near[:min(len(near), maxCarried)] {
		m.known = append(m.known, c.id)
	}
	t.spreadNREQ(m, near[len(t.neighbours()):], nreqBranches)
}

// spreadNREQ sends to some of the candidates, each as far as can be from the origin and from those chosen before.
func (t *terminode) spreadNREQ(m nreq, candidates []contact, branches int) {
	m.back = append([]protocols.NodeID{t.node.ID()}, m.back...)
	chosen := []contact{m.origin}
	gap := func(c contact) float64 {
		nearest, _ := nearestTo(c.place, chosen)
		return nearest.place.Dist2(c.place)
	}
	for range min(branches, len(candidates)) {
		next := slices.MaxFunc(candidates, func(a, b contact) int { return cmp.Compare(gap(a), gap(b)) })
		chosen = append(chosen, next)
		t.sendLocally(next.id, &m)
	}
}

func (t *terminode) sendLocally(to protocols.NodeID, m message) {
	h := t.newHeader(to, spatial.Point{})
	h.useTLR, h.setTLR, h.TTL = true, geo.Nobody, 4
	t.send(h, m)
}

func (m *nreq) arrive(t *terminode, _ *header) {
	switch {
	case m.origin.id == t.node.ID():
		t.admit(m.found)
	case m.returning:
		t.returnNREQ(*m)
	case !t.wideArea().seen.Repeats(m.serial):
		t.extendNREQ(*m)
	}
}

func (t *terminode) extendNREQ(m nreq) {
	left, near, oneHop := m.radius-2*len(m.back), t.nearby(), len(t.neighbours())
	if left == 1 {
		near = near[:oneHop]
	}
	var outward []contact
	m.found = slices.Clip(m.found)
	for i, c := range near {
		if len(m.found) < maxCarried && !slices.Contains(m.known, c.id) && !lists(m.found, c.id) {
			if m.found = append(m.found, c); i >= oneHop {
				outward = append(outward, c)
			}
		}
	}
	if left > 2 && len(outward) > 0 {
		t.spreadNREQ(m, outward, nreqBranches/2)
	} else if len(m.found) > 0 {
		t.returnNREQ(m)
	}
}

func (t *terminode) returnNREQ(m nreq) {
	next := m.back[0]
	m.back, m.known, m.returning = m.back[1:], nil, true
	t.sendLocally(next, &m)
}

func (t *terminode) admit(found []contact) {
	a := t.wideArea()
	a.members = slices.DeleteFunc(t.members(), func(m member) bool { return lists(found, m.id) })
	for _, c := range found[:min(len(found), maxMembers-len(a.members))] {
		a.members = append(a.members, member{c, t.node.Now()})
	}
}
