package tracefile

import (
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/spatial"
)

// toMetres projects sorted samples if they are in degrees, and says which they were in. Without
// units it looks for proof of metres, then takes what is likely, and then asks.
func (s *samples) toMetres(units, likely Units) (Units, error) {
	if len(s.nodes) == 0 {
		return Metres, nil
	}
	if units == "" && !s.cannotBeDegrees() {
		if units = likely; units == "" {
			return "", &problem.Error{
				File: s.Path, Line: int(s.nodes[0].records[0].line),
				What: "the positions could be metres, or degrees of longitude and latitude", Remedy: "set mobility.units to metres or degrees",
			}
		}
	}
	if units != Degrees {
		return Metres, nil
	}
	return Degrees, s.project()
}

// cannotBeDegrees reports whether the positions, as degrees, would be off the globe, would
// all be whole degrees, or would cross a continent faster than any aircraft.
func (s *samples) cannotBeDegrees() bool {
	const (
		fastest   = 0.02 // degrees a second: 2.2 km/s along a meridian
		continent = 10   // degrees
	)
	moves, tooFast, outside, whole := 0, 0, 0, true
	box := spatial.Rect{Min: s.nodes[0].records[0].at, Max: s.nodes[0].records[0].at}
	for _, node := range s.nodes {
		for i, one := range node.records {
			x, y := math.Abs(one.at.X), math.Abs(one.at.Y)
			if max(x, y) > 360 || min(x, y) > 90 { // x and y may be swapped, and longitudes may run to 360
				outside++
			}
			box, whole = box.Include(one.at), whole && x == math.Trunc(x) && y == math.Trunc(y)
			if before := node.records[max(i-1, 0)]; before.at != one.at {
				if moves++; before.at.Dist(one.at) > fastest*(one.t-before.t) {
					tooFast++
				}
			}
		}
	}
	// Logs of degrees hold a few wild fixes, such as 999 for none.
	return 20*outside > s.records || whole || 2*tooFast > moves && box.Min.Dist(box.Max) > continent
}

// project puts longitudes and latitudes on the plane that touches the WGS 84 ellipsoid at
// their middle, with x to the east and y to the north of their south-west corner.
func (s *samples) project() error {
	for one := range s.all {
		if !globe.Holds(one.at.X, one.at.Y) {
			return s.problemAt(int(one.line), fmt.Sprintf("there is no place at longitude %g and latitude %g", one.at.X, one.at.Y),
				"check that the two are not swapped, and that they are degrees")
		}
	}
	if s.plane = s.options.Plane; s.plane == nil {
		middle := s.middle()
		s.plane = globe.PlaneAt(middle.X, middle.Y)
	}
	corner := spatial.Point{X: math.Inf(1), Y: math.Inf(1)}
	for one := range s.all {
		x, y, distance := s.plane.Project(one.at.X, one.at.Y)
		if distance > globe.Farthest {
			return s.problemAt(int(one.line),
				fmt.Sprintf("longitude %g, latitude %g is %.0f km from the middle of the trace, past the limit of %.0f km", one.at.X, one.at.Y, distance/1e3, globe.Farthest/1e3),
				"remove false fixes such as 0, 0, or project the trace to metres yourself")
		}
		one.at, corner = spatial.Point{X: x, Y: y}, spatial.Point{X: min(corner.X, x), Y: min(corner.Y, y)}
	}
	if s.options.Plane == nil {
		s.plane.OriginX, s.plane.OriginY = corner.X, corner.Y
		for one := range s.all {
			one.at = one.at.Sub(corner)
		}
	}
	return nil
}

// middle returns the median longitude and latitude of some of the samples, which a false fix does not move.
func (s *samples) middle() spatial.Point {
	const enough = 10_000
	var longitudes, latitudes []float64
	skip := 0
	for one := range s.all {
		if skip--; skip < 0 {
			longitudes, latitudes, skip = append(longitudes, one.at.X), append(latitudes, one.at.Y), s.records/enough
		}
	}
	slices.Sort(longitudes)
	slices.Sort(latitudes)
	return spatial.Point{X: longitudes[len(longitudes)/2], Y: latitudes[len(latitudes)/2]}
}
