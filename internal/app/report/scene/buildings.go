package scene

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/spatial"
)

// addBuildings keeps those on the map and, if they have too many corners, the largest of them.
func (b *builder) addBuildings() error {
	const maxCorners = 100_000
	size := func(one buildings.Building) float64 { return one.Bounds().Size().X * one.Bounds().Size().Y }
	shown := slices.DeleteFunc(slices.Clone(b.Buildings), func(one buildings.Building) bool { return !one.Bounds().Overlaps(b.area) })
	slices.SortStableFunc(shown, func(x, y buildings.Building) int { return cmp.Compare(size(y), size(x)) })
	corners := 0
	for i, one := range shown {
		for _, ring := range one.Rings {
			corners += len(ring)
		}
		if corners > maxCorners {
			b.note(fmt.Sprintf("The map shows the largest %s of %s buildings.", chart.Count(i), chart.Count(len(shown))))
			break
		}
		for j, ring := range one.Rings {
			b.scene.Buildings = append(b.scene.Buildings, b.outline(ring, j > 0))
		}
	}
	return nil
}

// outline winds a courtyard the other way round, which is how a canvas leaves it open.
func (b *builder) outline(ring []spatial.Point, courtyard bool) []place {
	corners, area := make([]place, len(ring)), 0.0
	for i, corner := range ring {
		corners[i] = b.place(corner)
		area += corner.Sub(ring[0]).Cross(ring[(i+1)%len(ring)].Sub(ring[0]))
	}
	if (area > 0) == courtyard {
		slices.Reverse(corners)
	}
	return corners
}
