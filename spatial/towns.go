package spatial

// Town is a square where nodes gather.
type Town struct {
	Centre Point
	// Reach is the distance from the centre to each side.
	Reach float64
	// Highways lists the towns joined to this one, as ascending indexes into the map.
	Highways []int
}

// Area returns the town's square.
func (t Town) Area() Rect { return Rect{t.Centre, t.Centre}.Grow(t.Reach) }

// TownMap is the towns of a scenario. It is empty where there are none.
type TownMap []Town

// At returns the index of the town whose area holds p, or else of the one whose centre is nearest.
// It returns -1 if the map is empty.
func (m TownMap) At(p Point) int {
	best, bestInside, bestDist2 := -1, false, 0.0
	for i := range m {
		inside, dist2 := m[i].Area().Contains(p), m[i].Centre.Dist2(p)
		if best < 0 || inside && !bestInside || inside == bestInside && dist2 < bestDist2 {
			best, bestInside, bestDist2 = i, inside, dist2
		}
	}
	return best
}
