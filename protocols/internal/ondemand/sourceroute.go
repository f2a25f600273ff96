package ondemand

import (
	"slices"

	"github.com/terminode-sim/terminode/protocols"
)

// Path lists the nodes of a route, both ends included and none twice.
// Headers share paths, so a path is never changed: these methods copy.
type Path []protocols.NodeID

// Last returns the node where the path ends.
func (p Path) Last() protocols.NodeID { return p[len(p)-1] }

// Extended returns p followed by node.
func (p Path) Extended(node protocols.NodeID) Path { return append(p[:len(p):len(p)], node) }

// Reversed returns p from its end to its start.
func (p Path) Reversed() Path {
	reversed := slices.Clone(p)
	slices.Reverse(reversed)
	return reversed
}

// After returns the node that follows node, or false if there is none.
func (p Path) After(node protocols.NodeID) (protocols.NodeID, bool) {
	if i := slices.Index(p, node); i >= 0 && i+1 < len(p) {
		return p[i+1], true
	}
	return 0, false
}

// BackFrom returns the way from node, which is on the path, back to the path's start.
func (p Path) BackFrom(node protocols.NodeID) Path { return p[:slices.Index(p, node)+1].Reversed() }

// Bytes returns the size of the list of addresses on the air.
func (p Path) Bytes() int { return 4 * len(p) }

// SourceRoute is the header of a packet that follows a path, or the part of a larger header that
// says so. Each node finds itself in the path, so forwarding copies nothing.
type SourceRoute struct{ Path Path }

// Forward sends p to the next node of the path. It returns false, and keeps p, at the path's end.
func (r *SourceRoute) Forward(node protocols.Node, p protocols.Packet) bool {
	next, ok := r.Path.After(node.ID())
	if ok {
		node.Unicast(next, p)
	}
	return ok
}

// BrokenLink says that From could not reach its neighbour To. It is the content of a route error.
type BrokenLink struct{ From, To protocols.NodeID }

// Cut returns the part of the path before the link, or all of it if it does not use the link.
func (l BrokenLink) Cut(p Path) Path {
	for i := 1; i < len(p); i++ {
		if p[i-1] == l.From && p[i] == l.To {
			return p[:i]
		}
	}
	return p
}
