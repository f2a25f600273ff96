package olsr

import (
	"cmp"

	"github.com/terminode-sim/terminode/kernel"
)

// candidate is a symmetric neighbour that is willing to relay.
type candidate struct {
	*link
	degree int // how many strict two-hop neighbours it reaches
}

// selectMPRs selects multipoint relays that reach every two-hop neighbour (sections 8.3.1 and 16.2).
func (r *router) selectMPRs(now kernel.Time) {
	if !r.neighbourhoodChanged(now) {
		return
	}
	m := r.borrowMarks()
	defer r.returnMarks(m)
	r.countProviders(m)
	coverage := int32(r.MPRCoverage)
	for i := range m.candidates {
		c := &m.candidates[i]
		c.mpr = c.hello.willingness == willAlways
		for _, node := range c.hello.symmetric {
			if providers := m.nodes[node].value; providers > 0 {
				c.degree++
				c.mpr = c.mpr || providers <= coverage
			}
		}
	}
	// From here on, a node's mark is how many more MPRs should reach it.
	for _, node := range m.marked {
		m.nodes[node].value = min(m.nodes[node].value, coverage)
	}
	for _, c := range m.candidates {
		if c.mpr {
			m.cover(c.hello)
		}
	}
	for best := m.bestCandidate(); best != nil; best = m.bestCandidate() {
		best.mpr = true
		m.cover(best.hello)
	}
}

// neighbourhoodChanged brings each link's selectedOn up to date, and reports whether any was not.
func (r *router) neighbourhoodChanged(now kernel.Time) (changed bool) {
	for i := range r.links.all {
		l := &r.links.all[i]
		var current *hello
		if l.symmetric(now) {
			current = l.hello
		}
		changed = changed || current != l.selectedOn
		l.selectedOn = current
	}
	return changed
}

// countProviders clears the MPR set and lists the candidates.
// It marks each strict two-hop neighbour with the number of candidates that reach it.
func (r *router) countProviders(m *marks) {
	for i := range r.links.all {
		l := &r.links.all[i]
		l.mpr = false
		if l.selectedOn == nil || l.hello.willingness == willNever {
			continue
		}
		m.candidates = append(m.candidates, candidate{link: l})
		for _, node := range l.hello.symmetric {
			m.add(node, 0)
			m.nodes[node].value++
		}
	}
	m.nodes[r.id].value = 0
	for i := range r.links.all {
		if l := &r.links.all[i]; l.selectedOn != nil {
			m.nodes[l.neighbour].value = 0
		}
	}
}

func (m *marks) cover(relay *hello) {
	for _, node := range relay.symmetric {
		m.nodes[node].value = max(0, m.nodes[node].value-1)
	}
}

// bestCandidate returns the next MPR: of those that reach an uncovered node, the most willing, then
// the one that reaches the most, then the one of highest degree. It discards those that reach none.
func (m *marks) bestCandidate() *link {
	var best candidate
	bestReach, useful := int32(0), m.candidates[:0]
	for _, c := range m.candidates {
		if c.mpr {
			continue
		}
		reach := int32(0)
		for _, node := range c.hello.symmetric {
			reach += min(m.nodes[node].value, 1)
		}
		if reach == 0 {
			continue
		}
		useful = append(useful, c)
		if best.link == nil || cmp.Or(c.hello.willingness-best.hello.willingness, int(reach-bestReach), c.degree-best.degree) > 0 {
			best, bestReach = c, reach
		}
	}
	m.candidates = useful
	return best.link
}
