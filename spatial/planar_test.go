package spatial

import "testing"

func TestWitnessesThatRemoveAnEdge(t *testing.T) {
	u, v := Point{0, 0}, Point{100, 0}
	for _, c := range []struct {
		name         string
		witness      Point
		gabriel, rng bool
	}{
		{"on the edge", Point{30, 0}, true, true},
		{"on the circle", Point{50, 50}, true, true},
		{"in the lune only", Point{50, 70}, false, true},
		{"outside the lune", Point{50, 90}, false, false},
		{"at an end", v, false, false},
		{"in line beyond an end", Point{120, 0}, false, false},
	} {
		if gabriel, rng := BlocksGabriel(u, v, c.witness), BlocksRNG(u, v, c.witness); gabriel != c.gabriel || rng != c.rng {
			t.Errorf("%s: Gabriel %v, RNG %v", c.name, gabriel, rng)
		}
	}
}

func TestHullIncludesItsEdge(t *testing.T) {
	triangle, segment := []Point{{0, 0}, {4, 0}, {1, 1}, {0, 4}}, []Point{{0, 0}, {2, 2}}
	for _, c := range []struct {
		p      Point
		points []Point
		want   bool
	}{
		{Point{1, 2}, triangle, true}, {Point{2, 2}, triangle, true}, {Point{4, 0}, triangle, true},
		{Point{3, 3}, triangle, false}, {Point{5, 0}, triangle, false},
		{Point{1, 1}, segment, true}, {Point{3, 3}, segment, false}, {Point{1, 0}, segment, false},
		{Point{}, nil, false},
	} {
		if got := InHull(c.p, c.points); got != c.want {
			t.Errorf("%v in the hull of %v: %v", c.p, c.points, got)
		}
	}
}

func TestAPlaceBelongsToTheTownAroundItOrElseTheNearest(t *testing.T) {
	towns := TownMap{{Centre: Point{0, 0}, Reach: 500}, {Centre: Point{700, 0}, Reach: 100}}
	for place, want := range map[Point]int{{450, 0}: 0, {550, 0}: 1, {0, 900}: 0} {
		if got := towns.At(place); got != want {
			t.Errorf("%v is in town %d, want %d", place, got, want)
		}
	}
	if got := (TownMap{}).At(Point{}); got != -1 {
		t.Errorf("an empty map gave town %d", got)
	}
}
