// Package globe turns longitudes and latitudes into metres.
package globe

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
)

// Farthest is how far from its middle a Plane may be used, in metres. There, distances are short by 0.3 %.
const Farthest = 500e3

const (
	radians                         = math.Pi / 180
	equatorialRadius, eccentricity2 = 6378137.0, 6.69437999014e-3 // of WGS 84
)

// Plane touches the WGS 84 ellipsoid at one point, its middle. Its x runs east and its y north.
type Plane struct {
	// OriginX and OriginY say where its origin lies, in metres from the middle.
	OriginX, OriginY float64

	longitude, sin, cos, out, up float64
}

// PlaneAt returns the plane whose middle and origin are at a longitude and latitude.
func PlaneAt(longitude, latitude float64) *Plane {
	p := &Plane{longitude: longitude}
	p.sin, p.cos = portable.SinCos(float64(latitude * radians))
	p.out, _, p.up = onEllipsoid(0, latitude)
	return p
}

// Project returns a position on the plane, and its distance from the middle.
func (p *Plane) Project(longitude, latitude float64) (x, y, distance float64) {
	out, east, up := onEllipsoid(longitude-p.longitude, latitude)
	out, up = out-p.out, up-p.up
	north := float64(up*p.cos) - float64(out*p.sin)
	return east - p.OriginX, north - p.OriginY, math.Sqrt(float64(out*out) + float64(east*east) + float64(up*up))
}

// Holds reports whether there is such a position. Longitudes may run to 360.
func Holds(longitude, latitude float64) bool {
	return -180 <= longitude && longitude <= 360 && math.Abs(latitude) <= 90
}

// RoughDistance returns the metres between two positions, to 1 % if they are near each other.
func RoughDistance(longitude1, latitude1, longitude2, latitude2 float64) float64 {
	_, cos := portable.SinCos(float64((latitude1 + latitude2) * (radians / 2)))
	east, north := math.Remainder(longitude2-longitude1, 360)*cos, latitude2-latitude1
	return math.Sqrt(float64(east*east)+float64(north*north)) * (equatorialRadius * radians)
}

// onEllipsoid returns a position's distances from the Earth's centre: towards longitude 0, towards 90° east, and towards the north pole.
func onEllipsoid(longitude, latitude float64) (out, east, up float64) {
	sinLon, cosLon := portable.SinCos(float64(longitude * radians))
	sinLat, cosLat := portable.SinCos(float64(latitude * radians))
	radius := equatorialRadius / math.Sqrt(1-float64(eccentricity2*sinLat*sinLat))
	return float64(radius * cosLat * cosLon), float64(radius * cosLat * sinLon), float64(radius * (1 - eccentricity2) * sinLat)
}
