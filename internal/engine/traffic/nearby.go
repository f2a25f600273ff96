package traffic

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// neighbourhoods draws a node near another in a time that does not grow with their number.
// It files nodes by the square, as wide as the radius, in which they start.
type neighbourhoods struct {
	movement mobility.Movement
	radius   float64
	starts   []spatial.Point
	squares  map[[2]int64][]kernel.NodeID
}

func newNeighbourhoods(movement mobility.Movement, nodes []kernel.NodeID, radius float64) *neighbourhoods {
	n := &neighbourhoods{movement, radius, make([]spatial.Point, movement.Nodes), map[[2]int64][]kernel.NodeID{}}
	for _, node := range nodes {
		n.starts[node] = firstPlace(movement.Track(node))
		square := n.square(n.starts[node])
		n.squares[square] = append(n.squares[square], node)
	}
	return n
}

// firstPlace returns where a node first has its radio on. Traces park the others anywhere.
func firstPlace(track mobility.Track) spatial.Point {
	leg, ok := track.Next()
	for ok && leg.Off {
		leg, ok = track.Next()
	}
	return leg.From
}

func (n *neighbourhoods) square(start spatial.Point) [2]int64 {
	width := max(n.radius, 1)
	return [2]int64{int64(math.Floor(start.X / width)), int64(math.Floor(start.Y / width))}
}

// choose draws uniformly among the other nodes within the radius of src.
// It fails if there are none, or next to none among those of the squares around.
func (n *neighbourhoods) choose(src kernel.NodeID, rand *kernel.Rand) (kernel.NodeID, bool) {
	const tries = 500
	var around [9][]kernel.NodeID
	start := firstPlace(n.movement.Track(src))
	centre, total := n.square(start), 0
	for i := range around {
		around[i] = n.squares[[2]int64{centre[0] + int64(i%3) - 1, centre[1] + int64(i/3) - 1}]
		total += len(around[i])
	}
	for try := 0; try < tries && total > 0; try++ {
		square, index := 0, rand.IntN(total)
		for ; index >= len(around[square]); square++ {
			index -= len(around[square])
		}
		if node := around[square][index]; node != src && n.starts[node].Dist(start) <= n.radius {
			return node, true
		}
	}
	return 0, false
}
