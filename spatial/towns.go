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
