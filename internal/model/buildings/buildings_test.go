package buildings

import (
	"math"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

var (
	sommer = Loss{Wall: 9, Metre: 0.4}
	tall   = math.Inf(1)
)

func ring(coordinates ...float64) (corners []spatial.Point) {
	for i := 0; i < len(coordinates); i += 2 {
		corners = append(corners, spatial.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return corners
}

func rectangle(x, y, width, height float64) []spatial.Point {
	return ring(x, y, x+width, y, x+width, y+height, x, y+height)
}

func decibels(gain float64) float64 { return -10 * math.Log10(gain) }

func TestLossIsWallsAndMetres(t *testing.T) {
	house := Building{[][]spatial.Point{rectangle(0, 0, 20, 10)}, tall}
	low := Building{house.Rings, 15}
	yard := Building{[][]spatial.Point{rectangle(0, 0, 20, 10), rectangle(5, 2, 10, 6)}, tall}
	u := Building{[][]spatial.Point{ring(0, 0, 20, 0, 20, 10, 16, 10, 16, 4, 4, 4, 4, 10, 0, 10)}, tall}
	for name, c := range map[string]struct {
		building      Building
		ends          [6]float64
		walls, metres float64
	}{
		"through":               {house, [6]float64{-50, 5, 0, 70, 5, 0}, 2, 20},
		"northwards":            {house, [6]float64{3, -5, 0, 3, 70, 0}, 2, 10},
		"past":                  {house, [6]float64{-50, 11, 0, 70, 11, 0}, 0, 0},
		"short of it":           {house, [6]float64{-50, 5, 0, -1, 5, 0}, 0, 0},
		"from indoors":          {house, [6]float64{15, 5, 0, 70, 5, 0}, 1, 5},
		"all indoors":           {house, [6]float64{2, 5, 0, 9, 5, 0}, 0, 7},
		"one spot":              {house, [6]float64{2, 5, 0, 2, 5, 0}, 0, 0},
		"from its wall":         {house, [6]float64{20, 5, 0, 70, 5, 0}, 0, 0},
		"along the south wall":  {house, [6]float64{-50, 0, 0, 70, 0, 0}, 0, 0},
		"along the north wall":  {house, [6]float64{-50, 10, 0, 70, 10, 0}, 0, 0},
		"touching a corner":     {house, [6]float64{-5, 5, 0, 5, -5, 0}, 0, 0},
		"corner to corner":      {house, [6]float64{-20, -10, 0, 40, 20, 0}, 2, math.Hypot(20, 10)},
		"across a courtyard":    {yard, [6]float64{-50, 5, 0, 70, 5, 0}, 4, 10},
		"within a courtyard":    {yard, [6]float64{6, 5, 0, 14, 5, 0}, 0, 0},
		"through both wings":    {u, [6]float64{-50, 7, 0, 70, 7, 0}, 4, 8},
		"high, without a roof":  {house, [6]float64{-50, 5, 900, 70, 5, 900}, 2, 20},
		"over the roof":         {low, [6]float64{-50, 5, 15, 70, 5, 15}, 0, 0},
		"climbing clear":        {low, [6]float64{-20, 5, 0, 20, 5, 40}, 0, 0},
		"in a wall, out on top": {low, [6]float64{-12, 5, 0, 28, 5, 30}, 2, 10},
		"straight up":           {low, [6]float64{2, 5, 0, 2, 5, 100}, 1, 15},
	} {
		for _, shift := range []spatial.Point{{}, {X: 644000, Y: 5492000}} { // as in UTM
			moved := Building{Roof: c.building.Roof}
			for i, corners := range c.building.Rings {
				moved.Rings = append(moved.Rings, nil)
				for _, corner := range corners {
					moved.Rings[i] = append(moved.Rings[i], corner.Add(shift))
				}
			}
			m := New([]Building{moved}, sommer, moved.Bounds().Grow(100))
			a, b := spatial.Point{X: c.ends[0], Y: c.ends[1]}.Add(shift), spatial.Point{X: c.ends[3], Y: c.ends[4]}.Add(shift)
			got := m.Gain(a, b, c.ends[2], c.ends[5], 0)
			if want := 9*c.walls + 0.4*c.metres; !(math.Abs(decibels(got)-want) < 1e-5) || got != m.Gain(b, a, c.ends[5], c.ends[2], 0) {
				t.Errorf("%s, at %v: %.6f dB, want %.6f both ways", name, shift, decibels(got), want)
			}
		}
	}
}

// scattered returns buildings of many sizes and slants, some overlapping.
func scattered(rand *kernel.Rand, count int, side float64) (all []Building) {
	for range count {
		centre, size := spatial.Point{X: rand.Uniform(0, side), Y: rand.Uniform(0, side)}, 4/rand.Uniform(0.04, 1)
		var corners []spatial.Point
		for angle := rand.Float64(); angle < 2*math.Pi; angle += rand.Uniform(0.3, 1.5) {
			corners = append(corners, centre.Add(spatial.Point{X: math.Cos(angle), Y: math.Sin(angle)}.Scale(size*rand.Uniform(0.4, 1))))
		}
		all = append(all, Building{[][]spatial.Point{corners}, rand.Uniform(5, 60)})
	}
	return all
}

// The area is smaller than the town, and paths reach beyond both, so the outer strips are tried too.
func TestTheIndexMeetsEachBuildingOnce(t *testing.T) {
	rand, faint := kernel.NewRand(1, 0, "town"), Loss{Wall: 1, Metre: 0.01}
	town := scattered(&rand, 300, 1000)
	m := New(town, faint, spatial.Rect{Max: spatial.Point{X: 1000, Y: 1000}}.Grow(-100))
	hindered, walls := 0, []wall{}
	for i := range 5000 {
		a, b := spatial.Point{X: rand.Uniform(-200, 1200), Y: rand.Uniform(-200, 1200)}, spatial.Point{X: rand.Uniform(0, 1000), Y: rand.Uniform(0, 1000)}
		switch i % 10 {
		case 0:
			b.X = a.X
		case 1:
			b.Y = a.Y
		}
		aZ, bZ, least := rand.Uniform(0, 50), rand.Uniform(0, 50), math.Pow(10, rand.Uniform(-3, 0))
		path, want := newPath(a, b, aZ, bZ), 0.0
		for _, building := range town {
			walls = building.appendWalls(walls[:0])
			want += path.lossIn(walls, building.Roof, faint)
		}
		gain := m.Gain(a, b, aZ, bZ, 0)
		if math.Abs(decibels(gain)-want) > 1e-5 {
			t.Fatalf("%v to %v: %g dB, and %g without the index", a, b, decibels(gain), want)
		}
		if early := m.Gain(a, b, aZ, bZ, least); gain >= least && early != gain || gain < least && early != 0 {
			t.Fatalf("%v to %v: a gain of %g, and %g with a minimum of %g", a, b, gain, early, least)
		}
		if gain < least {
			hindered++
		}
	}
	if hindered < 500 {
		t.Errorf("only %d searches could stop early", hindered)
	}
}

// BenchmarkGain follows paths between the streets of a town of 10,000 buildings, twenty from each sender.
func BenchmarkGain(b *testing.B) {
	for name, side := range map[string]float64{"houses": 30, "sheds": 10} {
		var all []Building
		for i := range 10_000 {
			all = append(all, Building{[][]spatial.Point{rectangle(float64(i%100*50+10), float64(i/100*50+10), side, side)}, tall})
		}
		m, rand := New(all, sommer, spatial.Rect{Max: spatial.Point{X: 5000, Y: 5000}}), kernel.NewRand(1, 0, "paths")
		b.Run(name, func(b *testing.B) {
			var from spatial.Point
			for i := 0; b.Loop(); i++ {
				if i%20 == 0 {
					from = spatial.Point{X: float64(50 * rand.IntN(100)), Y: rand.Uniform(0, 5000)}
				}
				m.Gain(from, spatial.Point{X: from.X + rand.Uniform(-220, 220), Y: float64(50 * (int(from.Y/50) + rand.IntN(9) - 4))}, 0, 0, 0.1)
			}
		})
	}
}
