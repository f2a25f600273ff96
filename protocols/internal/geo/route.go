package geo

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Reasons why geographic forwarding gives up.
const (
	// Unreachable: the packet toured a whole face and met no node nearer its target.
	Unreachable protocols.Reason = "unreachable"
	// Looped: the packet was about to repeat a step, which only tables that disagree can cause.
	Looped protocols.Reason = "routing_loop"
)

// Route is the part of a header that geographic forwarding reads and writes.
type Route struct {
	// To is the addressee, or Nobody in a packet that is sent to a place.
	To protocols.NodeID
	// TTL is how many more links the packet may cross.
	TTL   int32
	Place spatial.Point
	// Serial tells packets apart, as the source address and identification of IP do.
	Serial uint64
	// LeftHand mirrors the right-hand rule, in walks that begin from now on.
	LeftHand bool
	// Leash, if positive, is how far such a walk strays before it turns back to try the other way, further each time.
	Leash float64
	// Planar makes walks use the planar graph, even where the view offers a ball.
	Planar bool

	walk   *walk // nil in greedy mode
	before *walk // as the packet reached its sender, who alone reads it
	undone int32 // the TTL after the last Undo
}

// View is what a node knows when it forwards.
type View struct {
	ID         protocols.NodeID
	Place      spatial.Point
	Neighbours []*Hello
	// Blocks is the test that makes the graph planar, or nil if it already is.
	Blocks func(u, v, witness spatial.Point) bool
	// Ball, if positive, is the diameter of a disc that walks roll along a void, in place of the planar graph.
	Ball float64
	// Sure, if positive, is the distance up to which a link can be relied on.
	Sure float64
	// EarlyGreedy keeps a walk from changing face at an edge whose far end can resume greedy forwarding.
	EarlyGreedy bool
	// Steps, if set, remembers this node's last decisions, and so stops a loop on its second round.
	Steps *Recent
}

// Planarizer returns View.Blocks for the setting "gabriel" or "rng".
func Planarizer(graph string) func(u, v, witness spatial.Point) bool {
	if graph == "rng" {
		return spatial.BlocksRNG
	}
	return spatial.BlocksGabriel
}

// Next chooses the next hop toward the target, or says why there is none.
// Call Restart whenever the target changes.
func (r *Route) Next(v *View, target spatial.Point) (protocols.NodeID, protocols.Reason) {
	r.before = r.walk
	if r.Recovered(v.Place, target) {
		r.walk = nil
	}
	next := Nobody
	if r.walk == nil {
		next = v.Greedy(target, r.To)
	}
	var entry, faces uint64
	if next == Nobody {
		var why protocols.Reason
		if v.Ball > 0 && !r.Planar {
			next, why = r.rollBall(v, target)
		} else {
			next, why = r.aroundFace(v, target)
		}
		if why != "" {
			return Nobody, why
		}
		entry, faces = uint64(r.walk.entryNode), 1+uint64(r.walk.faces)
	}
	if v.Steps != nil && v.Steps.Repeats(r.Serial, uint64(next), entry, faces) && !r.Retrying() {
		return Nobody, Looped
	}
	return next, ""
}

// Greedy returns the neighbour nearest the target, or Nobody if none is nearer than this node.
// The addressee wins a tie, even with this node. A sure link wins if it makes two thirds of the progress.
func (v *View) Greedy(target spatial.Point, addressee protocols.NodeID) protocols.NodeID {
	best := v.nearest(target, addressee, math.Inf(1))
	if best == nil {
		return Nobody
	}
	if v.Sure > 0 && best.Place.Dist(v.Place) > v.Sure {
		enough := (v.Place.Dist(target) + float64(2*best.Place.Dist(target))) / 3
		if sure := v.nearest(target, addressee, v.Sure); sure != nil && sure.Place.Dist(target) <= enough {
			return sure.ID
		}
	}
	return best.ID
}

func (v *View) nearest(target spatial.Point, addressee protocols.NodeID, within float64) (best *Hello) {
	least := v.Place.Dist2(target)
	for _, n := range v.Neighbours {
		dist2 := n.Place.Dist2(target)
		if (dist2 < least || dist2 == least && n.ID == addressee) && n.Place.Dist2(v.Place) <= within*within {
			best, least = n, dist2
		}
	}
	return best
}

// Find returns a neighbour's Hello, or nil.
func (v *View) Find(id protocols.NodeID) *Hello {
	for _, n := range v.Neighbours {
		if n.ID == id {
			return n
		}
	}
	return nil
}

// InPerimeter reports whether the packet is in perimeter mode.
func (r *Route) InPerimeter() bool { return r.walk != nil }

// Recovered reports whether a packet that has got here may be forwarded greedily.
func (r *Route) Recovered(here, target spatial.Point) bool {
	return r.walk == nil || here.Dist2(target) < r.walk.entry.Dist2(target)
}

// Mode names the last choice of Next, for the hops table.
func (r *Route) Mode() string {
	if r.InPerimeter() {
		return "perimeter"
	}
	return "greedy"
}

// Restart begins a new leg in greedy mode. It may cross the earlier legs without counting as a loop.
func (r *Route) Restart() { r.walk, r.before, r.Serial = nil, nil, kernel.Mix(r.Serial, 1) }

// Greedily returns the packet to greedy mode, for a step that its protocol chooses without Next.
func (r *Route) Greedily() { r.walk, r.before = nil, nil }

// Undo takes back the last choice of Next and the hop it spent, after the MAC gave up.
func (r *Route) Undo() { r.walk, r.TTL, r.undone = r.before, r.TTL+1, r.TTL+1 }

// Retrying reports whether the packet has not moved since Undo. To repeat a step is then no loop.
func (r *Route) Retrying() bool { return r.undone > 0 && r.undone == r.TTL }

// Bytes is the size on the air: flags, TTL and place, and in perimeter mode the places
// of entry and of the last face change or the ball, and the face's first edge. IP carries the ids.
func (r *Route) Bytes() int {
	if r.InPerimeter() {
		return 4 + 3*PlaceBytes + 3*IDBytes
	}
	return 4 + PlaceBytes
}
