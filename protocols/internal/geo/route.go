package geo

import (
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
		if next, why = r.aroundFace(v, target); why != "" {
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
// The addressee wins a tie, even with this node.
func (v *View) Greedy(target spatial.Point, addressee protocols.NodeID) protocols.NodeID {
	best, bestDist2 := Nobody, v.Place.Dist2(target)
	for _, n := range v.Neighbours {
		if dist2 := n.Place.Dist2(target); dist2 < bestDist2 || dist2 == bestDist2 && n.ID == addressee {
			best, bestDist2 = n.ID, dist2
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
// of entry and of the last face change, and the face's first edge. IP carries the ids.
func (r *Route) Bytes() int {
	if r.InPerimeter() {
		return 4 + 3*PlaceBytes + 3*IDBytes
	}
	return 4 + PlaceBytes
}

// HopLimit gives packets their first TTL.
type HopLimit struct {
	base     int32
	perMetre float64
}

// NewHopLimit returns the limit for a setting, where 0 asks for one that suits the network. That one
// lets any packet detour across the whole area, and grows with the way the packet means to go.
func NewHopLimit(setting int, world protocols.World) HopLimit {
	if setting > 0 {
		return HopLimit{base: int32(setting)}
	}
	diagonal := world.Area.Min.Dist(world.Area.Max)
	return HopLimit{128 + int32(min(3*diagonal/world.Range, maxTTL)), 8 / world.Range}
}

const maxTTL = 65535

// For returns the TTL of a packet that has this many metres to go.
func (l HopLimit) For(metres float64) int32 {
	return min(l.base+int32(min(metres*l.perMetre, maxTTL)), maxTTL)
}
