package sim

import (
	"pgregory.net/rapid"

	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// drawBuildings may scatter thin-walled buildings, which weaken many links and cut some.
func drawBuildings(t *rapid.T, config Config) Config {
	count := rapid.SampledFrom([]int{0, 0, 100}).Draw(t, "buildings")
	if count == 0 {
		return config
	}
	rand, area := kernel.NewRand(config.Seed, 0, "buildings"), config.Movement.Area.Grow(50)
	var town []buildings.Building
	for range count {
		corner := spatial.Point{X: rand.Uniform(area.Min.X, area.Max.X), Y: rand.Uniform(area.Min.Y, area.Max.Y)}
		outline := []spatial.Point{corner, corner.Add(spatial.Point{X: 90, Y: -20}), corner.Add(spatial.Point{X: 30, Y: 80})}
		town = append(town, buildings.Building{Rings: [][]spatial.Point{outline}, Roof: rand.Uniform(10, 200)})
	}
	radio := config.Radio.Config
	radio.Propagation.Obstacles = buildings.New(town, buildings.Loss{Wall: 2, Metre: 0.05}, area)
	config.Radio = air.NewRadio(radio)
	return config
}
