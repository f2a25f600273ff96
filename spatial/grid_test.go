package spatial

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Areas run from one spot to a continent, where the grid wraps around many times; some discs are as wide as a jump.
func TestTheGridAgreesWithBruteForce(t *testing.T) {
	var grid Grid
	hits := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(among ...float64) float64 { return among[random.IntN(len(among))] }
		size, corner := Point{pick(0, 300, 5e3, 4e6), pick(0, 300, 5e3, 4e6)}, pick(0, -2e3, 7e6)
		anywhere := func() Point { return Point{corner + size.X*random.Float64(), corner + size.Y*random.Float64()} }
		around := func(p Point, by float64) Point {
			return Point{p.X + by*(2*random.Float64()-1), p.Y + by*(2*random.Float64()-1)}
		}
		discs := make([]Disc, random.IntN(300))
		for i := range discs {
			from := anywhere()
			to := around(from, pick(0, 0, 20, 20, 200, 3e3))
			discs[i] = DiscAround(int32(i), Rect{from, from}.Include(to))
			if d := discs[i]; d.Centre().Dist(from) > d.Radius() || d.Centre().Dist(to) > d.Radius() {
				t.Fatalf("seed %d: %+v does not hold %v and %v", seed, d, from, to)
			}
		}
		grid.Build(discs, 250)
		for range 50 {
			place, radius := around(anywhere(), 1e3), pick(0, 250, 550, 1e4)
			if len(discs) > 0 && random.IntN(2) == 0 {
				place = around(discs[random.IntN(len(discs))].Centre(), 300)
			}
			got := grid.Near(nil, place, radius)
			slices.SortFunc(got, func(a, b Disc) int { return int(a.ID - b.ID) })
			want := slices.DeleteFunc(slices.Clone(discs), func(d Disc) bool { return d.Centre().Dist(place) > radius+d.Radius() })
			if hits += len(want); !slices.Equal(got, want) {
				t.Fatalf("seed %d: within %v m of %v the grid finds %v, want %v", seed, radius, place, got, want)
			}
		}
		if cells := len(grid.starts); cells > 6*len(discs)+3 {
			t.Fatalf("seed %d: %d discs take %d cells", seed, len(discs), cells)
		}
	}
	if hits == 0 {
		t.Error("no search found anything")
	}
}
