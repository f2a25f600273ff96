package tracefile

import (
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/spatial"
)

const foot = 0.3048 // metres

// inFileUnits turns metres into what the file's bare numbers are in.
func (s *samples) inFileUnits(metres float64) float64 {
	if s.units == Feet {
		return metres / foot
	}
	return metres
}

// settleUnits decides what sorted samples are in. Where nothing says, it looks for proof of metres, then takes what is likely, and then asks.
func (s *samples) settleUnits() (err error) {
	if s.units == "" && s.crs != "" {
		if s.units, err = s.unitsOfCRS(); err != nil {
			return err
		}
	}
	switch {
	case s.units != "":
	case s.onGlobe && !s.offTheGlobe():
		s.units = Degrees
	case s.cannotBeDegrees():
		if s.units = Metres; s.onGlobe {
			s.warn(0, "the positions cannot be the longitudes and latitudes that this format should hold, and are read as metres", "set mobility.units to metres if they are")
		}
	case s.likelyDegrees || s.order.standard:
		s.units = Degrees
	default:
		remedy := "set mobility.units to metres or degrees"
		if s.order.inCells {
			remedy = orderRemedy + " if they are degrees, or mobility.units to metres"
		}
		return s.problemAt(s.nodes[0].records[0].line, "the positions could be metres, or degrees of longitude and latitude", remedy)
	}
	if s.units == Degrees && s.order.inCells {
		return s.settleOrder()
	}
	if s.units == Feet {
		for one := range s.all {
			one.at, one.z = one.at.Scale(foot), one.z*foot
		}
	}
	return nil
}

// toMetres projects samples that are in degrees, and checks the size of all.
func (s *samples) toMetres() error {
	if s.units == Degrees {
		if err := s.project(); err != nil {
			return err
		}
	}
	for one := range s.all {
		for _, value := range [...]float64{one.at.X, one.at.Y, one.z} {
			if math.Abs(value) > maxMetres {
				return s.tooFar(one.line, value)
			}
		}
	}
	return nil
}

// offTheGlobe allows for the few wild fixes that logs of degrees hold, such as 999 for none.
func (s *samples) offTheGlobe() bool {
	outside := 0
	for one := range s.all {
		if x, y := math.Abs(one.at.X), math.Abs(one.at.Y); max(x, y) > 360 || min(x, y) > 90 { // x and y may be swapped
			outside++
		}
	}
	return 20*outside > s.records
}

// notOnTheGlobe explains a position that should be in degrees and cannot be.
func (s *samples) notOnTheGlobe(one *sample) error {
	what := fmt.Sprintf("there is no position at longitude %.10g and latitude %.10g", one.at.X, one.at.Y)
	middle := s.middle()
	x, y := math.Abs(middle.X), math.Abs(middle.Y)
	isNMEA := x <= 18000 && y <= 9000 && math.Mod(x, 100) < 60 && math.Mod(y, 100) < 60
	power := 5
	for ; power <= 7 && (x > 180*math.Pow10(power) || y > 90*math.Pow10(power)); power++ {
	}
	remedy := "check that the columns are the right ones"
	switch {
	case globe.Holds(middle.X, middle.Y):
		remedy = "remove such false fixes, or set mobility.speed_limit to leave them out"
	case globe.Holds(middle.Y, middle.X):
		remedy = "check that the two are not swapped, and that they are degrees"
	case isNMEA:
		remedy = "if they are degrees and minutes, as a GPS receiver writes 4730.5 for 47° 30.5', convert them to degrees; if they are metres, set mobility.units to metres"
	case power <= 7 && max(x, y) > 1e5 && middle.X == math.Trunc(middle.X):
		what += fmt.Sprintf("; they may be degrees multiplied by 1e%d", power)
		remedy = fmt.Sprintf("if so, divide them, or name the columns lon_e%[1]d and lat_e%[1]d", power)
		if power == 5 { // as large as UTM's coordinates
			remedy += "; if they are metres, set mobility.units to metres"
		}
	case max(x, y) <= maxMetres:
		remedy = "if they are metres, not degrees, set mobility.units to metres"
	}
	return s.problemAt(one.line, what, remedy)
}

// cannotBeDegrees reports whether the positions, as degrees, would be off the globe, would
// all be whole degrees, or would cross a continent faster than any aircraft.
func (s *samples) cannotBeDegrees() bool {
	const (
		fastest   = 0.02 // degrees a second: 2.2 km/s along a meridian
		continent = 10   // degrees
	)
	moves, tooFast, whole := 0, 0, true
	box := spatial.Rect{Min: s.nodes[0].records[0].at, Max: s.nodes[0].records[0].at}
	for _, node := range s.nodes {
		for i, one := range node.records {
			box, whole = box.Include(one.at), whole && one.at.X == math.Trunc(one.at.X) && one.at.Y == math.Trunc(one.at.Y)
			if before := node.records[max(i-1, 0)]; before.at != one.at {
				if moves++; before.at.Dist(one.at) > fastest*(one.t-before.t) {
					tooFast++
				}
			}
		}
	}
	return s.offTheGlobe() || whole || 2*tooFast > moves && box.Min.Dist(box.Max) > continent
}

// project puts longitudes and latitudes on the plane that touches the WGS 84 ellipsoid at
// their middle, with x to the east and y to the north of their south-west corner.
func (s *samples) project() error {
	for one := range s.all {
		if !globe.Holds(one.at.X, one.at.Y) {
			return s.notOnTheGlobe(one)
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
			return s.problemAt(one.line,
				fmt.Sprintf("longitude %g, latitude %g is %.0f km from the middle of the trace, past the limit of %.0f km", one.at.X, one.at.Y, distance/1e3, globe.Farthest/1e3),
				"set mobility.speed_limit to leave out false fixes such as 0, 0; if the positions are metres, set mobility.units to metres")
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
