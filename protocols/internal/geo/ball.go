package geo

import (
	"math"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// rollBall takes one step along the boundary of a void. A disc one radio range across lies in the void,
// touching this node, and swings round it until it touches another, which is the next hop. The method
// is from Liu and Feng, "Greedy Routing with Anti-Void Traversal for Wireless Sensor Networks".
//
// The packet carries the disc's centre, so nodes need not agree on a graph. One that lacks
// a neighbour, or has it slightly misplaced, only moves the disc a little.
func (r *Route) rollBall(v *View, target spatial.Point) (protocols.NodeID, protocols.Reason) {
	w, newFace := r.beginWalk(v), true
	w.ball = target
	if r.walk != nil {
		w, newFace = *r.walk, false
		if w.strayed(v.Place) {
			w.turnBack()
			w.from, newFace = Nobody, true
		}
	}
	var next *Hello
	least, facing := math.Inf(1), w.ball.Sub(v.Place)
	for _, n := range v.Neighbours {
		if n.Place == v.Place {
			continue
		}
		offset := n.Place.Sub(v.Place)
		centre := touching(offset, v.Ball, w.hand)
		turn := pseudoAngle(facing, centre, w.hand)
		switch {
		case n.ID == w.from && turn < halfTurn:
			turn = fullTurn // the disc has just left it, whatever the tables say
		case n.ID != w.from && turn > halfTurn && facing.Cross(offset)*w.hand > 0:
			turn -= fullTurn // already inside the front of the disc
		}
		if turn < least || turn == least && n.ID < next.ID {
			next, least, w.ball = n, turn, v.Place.Add(centre)
		}
	}
	if next == nil {
		return Nobody, protocols.NoRoute
	}
	return r.step(v, w, next.ID, newFace)
}

// touching returns the centre of a disc that swings round the origin, as it first touches a point.
func touching(point spatial.Point, diameter, hand float64) spatial.Point {
	// Even at full range the centre lags a little, so that the disc's front and back stay distinct.
	const leastLag = 1e-6
	lag := math.Sqrt(max(float64(diameter*diameter)/point.Dot(point)-1, leastLag))
	return point.Add(spatial.Point{X: point.Y, Y: -point.X}.Scale(lag * hand)).Scale(0.5)
}
