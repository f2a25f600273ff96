package lgf

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// motion is a node's position and velocity when it advertised. It is immutable, so all tables
// share it. Its time needs no room on the air, where each sender would bring the position up to date.
type motion struct {
	place, velocity spatial.Point
	at              kernel.Time
}

func (m *motion) placeAt(now kernel.Time) spatial.Point {
	return m.place.Add(m.velocity.Scale((now - m.at).Seconds()))
}

// item is the part of a routing entry that is advertised.
type item struct {
	*motion
	id protocols.NodeID
	// seq counts the destination's advertisements.
	seq    uint16
	metric uint8
	// broken is the paper's infinite metric. The last finite one stays, to judge replacements by.
	broken bool
}

// entry is the paper's routing entry (3.1).
type entry struct {
	item
	next protocols.NodeID
	// inRange says that the next hop was within the nominal range when it last advertised.
	inRange bool
	// After overdue, the next hop has missed an advertisement; after expires, too many.
	overdue, expires kernel.Time
}

func (e *entry) usable(now kernel.Time) bool { return !e.broken && now < e.expires }

// yieldsTo reports whether a route through another neighbour should replace e. Fresher news wins, as
// in DSDV, but not over a shorter route whose next hop keeps advertising: news often comes first by a detour.
func (e *entry) yieldsTo(seq uint16, metric uint8, now kernel.Time) bool {
	switch ahead := int16(seq - e.seq); {
	case ahead > 0:
		return metric <= e.metric || e.broken || now > e.overdue
	case ahead == 0: // a longer route of the same age may lead back through this node
		return metric < e.metric || metric == e.metric && !e.usable(now)
	}
	return false
}

// table holds the nodes within the scope and the node itself, in order of id. Advertisements
// are in that order too, so taking one in is a single pass that allocates nothing.
type table []entry

const maxEntries = 4096

func (t table) search(id protocols.NodeID) (int, bool) {
	return slices.BinarySearchFunc(t, id, func(e entry, id protocols.NodeID) int { return cmp.Compare(e.id, id) })
}

// find returns a node's entry, or nil.
func (t table) find(id protocols.NodeID) *entry {
	if i, ok := t.search(id); ok {
		return &t[i]
	}
	return nil
}

// merge takes in a neighbour's advertisement. offer has the next hop and the times that its routes get.
// A route through that neighbour which the advertisement leaves out is broken.
func (t table) merge(a *advert, offer entry, now kernel.Time) table {
	i := 0
	if a.first > 0 {
		i, _ = t.search(a.first)
	}
	skipBelow := func(id protocols.NodeID) {
		for ; i < len(t) && t[i].id < id; i++ {
			if t[i].next == offer.next {
				t[i].broken = true
			}
		}
	}
	for k := range a.items {
		news := &a.items[k]
		skipBelow(news.id)
		if i == len(t) || t[i].id != news.id {
			if len(t) == maxEntries {
				continue
			}
			t = slices.Insert(t, i, offer)
		}
		if e := &t[i]; e.next == offer.next || e.yieldsTo(news.seq, news.metric+1, now) {
			*e = offer
			e.item = *news
			e.metric++
		}
		i++
	}
	skipBelow(a.end)
	return t
}

// breakLink gives the routes through a neighbour an infinite metric, and lists them (3.4).
func (t table) breakLink(neighbour protocols.NodeID) (lost []protocols.NodeID) {
	for i := range t {
		if e := &t[i]; e.next == neighbour && !e.broken {
			e.broken = true
			lost = append(lost, e.id)
		}
	}
	return lost
}

// withdraw breaks those of the routes to the lost nodes that lead through the neighbour.
func (t table) withdraw(lost []protocols.NodeID, neighbour protocols.NodeID) {
	for _, id := range lost {
		if e := t.find(id); e != nil && e.next == neighbour {
			e.broken = true
		}
	}
}

// maintained is the paper's state maintenance: it removes the broken routes that nothing has replaced.
func (t table) maintained(now kernel.Time) table {
	return slices.DeleteFunc(t, func(e entry) bool { return !e.usable(now) })
}
