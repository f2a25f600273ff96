package geo

import (
	"math"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// walk is a packet's state in perimeter mode. It is immutable: each hop makes a new one.
//
// Nodes at one place act as one vertex of the planar graph: they have no edges among
// themselves, and the lowest id stands for them all.
type walk struct {
	entry     spatial.Point // where greedy forwarding failed
	entryNode protocols.NodeID
	crossed   float64 // how much of the line from entry to the target lies behind, from 0 to 1
	faces     int32
	firstEdge [2]protocols.NodeID // of the current face
	from      protocols.NodeID
	fromPlace spatial.Point
	ball      spatial.Point // its centre
	hand      float64       // 1 for the right-hand rule, -1 for its mirror
	leash     float64       // how far from entry the walk turns back, or 0
}

const leashGrowth = 3

func (r *Route) beginWalk(v *View) walk {
	w := walk{entry: v.Place, entryNode: v.ID, from: Nobody, hand: 1, leash: r.Leash}
	if r.LeftHand {
		w.hand = -1
	}
	return w
}

func (w *walk) strayed(here spatial.Point) bool { return w.leash > 0 && here.Dist(w.entry) > w.leash }

// turnBack changes hands, which walks the same face backwards.
func (w *walk) turnBack() { w.hand, w.leash, w.faces = -w.hand, w.leash*leashGrowth, w.faces+1 }

// step sends the walk over an edge, unless it began its face with that edge.
func (r *Route) step(v *View, w walk, next protocols.NodeID, newFace bool) (protocols.NodeID, protocols.Reason) {
	if edge := [2]protocols.NodeID{v.vertex(), next}; newFace {
		w.firstEdge = edge
	} else if edge == w.firstEdge {
		return Nobody, Unreachable
	}
	w.from, w.fromPlace = v.ID, v.Place
	r.walk = &w
	return next, ""
}

// aroundFace takes one step of the right-hand rule.
func (r *Route) aroundFace(v *View, target spatial.Point) (protocols.NodeID, protocols.Reason) {
	w, bearing, newFace := r.beginWalk(v), target, true
	var previous *Hello
	if r.walk != nil {
		w, bearing, newFace = *r.walk, r.walk.fromPlace, false
		// The edge back must sort last, so take it from the same table as the others.
		if previous = v.Find(w.from); previous != nil {
			bearing = previous.Place
		}
	}
	next := v.sweep(bearing, w.hand)
	if next == nil {
		return Nobody, protocols.NoRoute
	}
	if previous != nil && w.strayed(v.Place) {
		next, newFace = previous, true
		w.turnBack()
	}
	for (!v.EarlyGreedy || next.Place.Dist2(target) >= w.entry.Dist2(target)) && w.leavesFace(v.Place, next.Place, target) {
		next, newFace = v.sweep(next.Place, w.hand), true
		w.faces++
	}
	return r.step(v, w, next.ID, newFace)
}

// leavesFace reports whether the line to the target passes into the next face through
// the edge from here to there, further along than at any edge before.
func (w *walk) leavesFace(here, there, target spatial.Point) bool {
	line, edge, offset := target.Sub(w.entry), there.Sub(here), here.Sub(w.entry)
	turn := edge.Cross(line)
	if turn*w.hand <= 0 {
		return false // parallel, or the line enters this face here
	}
	alongLine, alongEdge := edge.Cross(offset)/turn, line.Cross(offset)/turn
	if alongEdge <= 0 || alongEdge > 1 || alongLine > 1 || alongLine <= w.crossed+1e-9 {
		return false
	}
	w.crossed = alongLine
	return true
}

// sweep returns the first planar neighbour counterclockwise from the bearing (clockwise if hand is -1).
func (v *View) sweep(bearing spatial.Point, hand float64) *Hello {
	var best *Hello
	bestTurn := math.Inf(1)
	for _, n := range v.Neighbours {
		if n.Place == v.Place {
			continue
		}
		turn := pseudoAngle(bearing.Sub(v.Place), n.Place.Sub(v.Place), hand)
		if (turn < bestTurn || turn == bestTurn && n.ID < best.ID) && v.planar(n) {
			best, bestTurn = n, turn
		}
	}
	return best
}

// vertex returns the id that stands for this node's place.
func (v *View) vertex() protocols.NodeID {
	id := v.ID
	for _, n := range v.Neighbours {
		if n.Place == v.Place {
			id = min(id, n.ID)
		}
	}
	return id
}

func (v *View) planar(n *Hello) bool {
	if v.Blocks == nil {
		return true
	}
	for _, witness := range v.Neighbours {
		if v.Blocks(v.Place, n.Place, witness.Place) {
			return false
		}
	}
	return true
}

// Values of pseudoAngle.
const halfTurn, fullTurn = 2, 4

// pseudoAngle grows with the angle from a to b, over (0, 4]. The same direction is a full turn.
func pseudoAngle(a, b spatial.Point, hand float64) float64 {
	if a == (spatial.Point{}) {
		a.X = 1
	}
	x, y := a.Dot(b), float64(a.Cross(b)*hand)
	cosine := x / (math.Abs(x) + math.Abs(y))
	if y > 0 {
		return 1 - cosine
	}
	return 3 + cosine
}
