package lgf

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// open reports whether the packet may take a route: its next hop closes no loop, and has not been tried (3.3).
func (r *router) open(e *entry, h *header) bool {
	now := r.node.Now()
	return e.usable(now) && !slices.Contains(h.path, e.next) && !slices.Contains(h.deadEnds, e.next) &&
		!r.tried.has(h.serial, e.next, now) && !r.departed(e)
}

// departed predicts that a route's next hop has left the range, which is ours.
// The range says nothing of a neighbour that was heard from beyond it.
func (r *router) departed(e *entry) bool {
	if !r.SkipOutOfRange || !e.inRange {
		return false
	}
	next := r.table.find(e.next)
	return next != nil && next.placeAt(r.node.Now()).Dist(r.node.Position()) > r.radioRange
}

// advance adds this node to the source path, and sends the packet on.
func (r *router) advance(p protocols.Packet, h *header, next protocols.NodeID, mode string) {
	h.path = append(slices.Clip(h.path), r.self)
	r.send(p, h, next, mode)
}

// retreat rolls the packet back from a dead end, by one hop of its source path.
func (r *router) retreat(p protocols.Packet, h *header) {
	last := len(h.path) - 1
	switch {
	case last < 0 && p.Hops() == 0:
		r.node.Drop(p, protocols.NoRoute)
	case last < 0:
		r.node.Drop(p, exhausted)
	default:
		previous := h.path[last]
		if h.path = h.path[:last]; r.CarryDeadEnds {
			h.deadEnds = append(slices.Clip(h.deadEnds), r.self)
		}
		r.send(p, h, previous, rollBack)
	}
}

// softState holds the links that packets have tried from this node, oldest first.
//
// The paper marks a link as the packet leaves. The packet can only return over that same link, so
// marking it then gives the same paths, and packets that meet no dead end leave no state.
type softState []triedLink

type triedLink struct {
	serial  uint64
	next    protocols.NodeID
	expires kernel.Time
}

const maxTriedLinks = 1024

func (s *softState) mark(serial uint64, next protocols.NodeID, now, lifetime kernel.Time) {
	if len(*s) == maxTriedLinks {
		*s = (*s)[1:]
	}
	*s = append(*s, triedLink{serial, next, now + lifetime})
}

func (s *softState) has(serial uint64, next protocols.NodeID, now kernel.Time) bool {
	for len(*s) > 0 && (*s)[0].expires <= now {
		*s = (*s)[1:]
	}
	return slices.ContainsFunc(*s, func(l triedLink) bool { return l.serial == serial && l.next == next })
}
