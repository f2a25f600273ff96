package tracefile

import (
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/portable"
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
	const farthest = 500e3 // metres; there, distances are short by 0.3 %
	for one := range s.all {
		if one.at.X < -180 || one.at.X > 360 || math.Abs(one.at.Y) > 90 {
			return s.problemAt(int(one.line), fmt.Sprintf("there is no place at longitude %g and latitude %g", one.at.X, one.at.Y),
				"check that the two are not swapped, and that they are degrees")
		}
	}
	middle := s.middle()
	sin, cos := portable.SinCos(float64(middle.Y * radians))
	middleOut, _, middleUp := onEllipsoid(0, middle.Y)
	corner := spatial.Point{X: math.Inf(1), Y: math.Inf(1)}
	for one := range s.all {
		out, east, up := onEllipsoid(one.at.X-middle.X, one.at.Y)
		out, up = out-middleOut, up-middleUp
		if distance := math.Sqrt(float64(out*out) + float64(east*east) + float64(up*up)); distance > farthest {
			return s.problemAt(int(one.line),
				fmt.Sprintf("longitude %g, latitude %g is %.0f km from the middle of the trace, past the limit of %.0f km", one.at.X, one.at.Y, distance/1e3, farthest/1e3),
				"remove false fixes such as 0, 0, or project the trace to metres yourself")
		}
		one.at = spatial.Point{X: east, Y: float64(up*cos) - float64(out*sin)}
		corner = spatial.Point{X: min(corner.X, one.at.X), Y: min(corner.Y, one.at.Y)}
	}
	for one := range s.all {
		one.at = one.at.Sub(corner)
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

const radians = math.Pi / 180

// onEllipsoid returns a place's distances from the Earth's centre: towards longitude 0, towards 90° east, and towards the north pole.
func onEllipsoid(longitude, latitude float64) (out, east, up float64) {
	const equatorialRadius, eccentricity2 = 6378137.0, 6.69437999014e-3
	sinLon, cosLon := portable.SinCos(float64(longitude * radians))
	sinLat, cosLat := portable.SinCos(float64(latitude * radians))
	radius := equatorialRadius / math.Sqrt(1-float64(eccentricity2*sinLat*sinLat))
	return float64(radius * cosLat * cosLon), float64(radius * cosLat * sinLon), float64(radius * (1 - eccentricity2) * sinLat)
}
