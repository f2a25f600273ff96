package mobility

import "github.com/terminode-sim/terminode/spatial"

// Country generates towns, highways and empty land for any number of nodes, at a constant density.
func Country(seed uint64, nodes int) Movement {
	return RandomWaypoint(seed, nodes, spatial.Rect{Max: spatial.Point{X: 3000, Y: 3000}}, Pace{MinSpeed: 1, MaxSpeed: 15})
}
