package olsr

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

const nobody protocols.NodeID = -1

// route is the result of a search. It holds until the router learns something, or something that was read expires.
type route struct {
	next    protocols.NodeID // or nobody
	version uint64
	until   kernel.Time
}

func (r *router) nextHop(dst protocols.NodeID, now kernel.Time) protocols.NodeID {
	if l := r.links.find(dst); l != nil && l.symmetric(now) {
		return dst
	}
	stale := func(known *route) bool { return known.version != r.version || now >= known.until }
	known := r.routes.Put(dst, stale)
	if stale(known) {
		*known = r.search(dst, now)
	}
	return known.next
}

// search goes breadth first until it meets dst, and marks each node with the
// first hop toward it. Two hops come from HELLOs and the rest from TCs (section 10).
func (r *router) search(dst protocols.NodeID, now kernel.Time) route {
	m := r.borrowMarks()
	defer r.returnMarks(m)
	until := r.markNeighbours(m, now)
	neighbours := len(m.marked)
	for _, c := range m.candidates {
		for _, node := range c.hello.symmetric {
			m.add(node, int32(c.neighbour))
		}
	}
	for i := neighbours; i < len(m.marked) && !m.nodes[dst].set; i++ {
		last := m.marked[i]
		if e := r.topology.latest(last); now < e.until {
			until = min(until, e.until)
			for _, node := range e.advertised {
				m.add(node, m.nodes[last].value)
			}
		}
	}
	if !m.nodes[dst].set {
		return route{nobody, r.version, until}
	}
	return route{protocols.NodeID(m.nodes[dst].value), r.version, until}
}

// markNeighbours marks this node and its symmetric neighbours, and lists those that relay: the
// most willing first, and among them the MPR selectors. It returns when that may change by itself.
func (r *router) markNeighbours(m *marks, now kernel.Time) kernel.Time {
	until := kernel.Never
	m.add(r.id, int32(nobody))
	for i := range r.links.all {
		l := &r.links.all[i]
		for _, change := range [...]kernel.Time{l.symmetricUntil, l.selectorUntil, l.lostUntil} {
			if change > now {
				until = min(until, change)
			}
		}
		if l.symmetric(now) {
			m.add(l.neighbour, int32(l.neighbour))
			if l.hello.willingness != willNever {
				m.candidates = append(m.candidates, candidate{link: l})
			}
		}
	}
	rank := func(c candidate) int {
		if c.selector(now) {
			return 2*c.hello.willingness + 1
		}
		return 2 * c.hello.willingness
	}
	slices.SortStableFunc(m.candidates, func(a, b candidate) int { return cmp.Compare(rank(b), rank(a)) })
	return until
}
