// Package portable computes elementary functions to the same bits on every
// platform. Those of package math differ between amd64 and arm64, which would
// change a run's results. Only math.Sqrt and the rounding functions are safe there.
package portable

import "math"

// Exp returns e to the power x.
func Exp(x float64) float64 {
	x = max(-750, min(x, 750))
	twos := math.Round(x / math.Ln2)
	rest := x - float64(twos*math.Ln2)
	sum := 1.0
	for n := 18.0; n > 0; n-- {
		sum = 1 + float64(sum*rest)/n
	}
	return math.Ldexp(sum, int(twos))
}

// Log returns the natural logarithm of a positive x.
func Log(x float64) float64 {
	fraction, twos := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, twos = fraction+fraction, twos-1
	}
	z := (fraction - 1) / (fraction + 1)
	sum := 0.0
	for n := 25.0; n > 0; n -= 2 {
		sum = 2/n + float64(sum*z*z)
	}
	return float64(sum*z) + float64(float64(twos)*math.Ln2)
}

// SinCos returns the sine and cosine of an angle in radians.
func SinCos(angle float64) (sin, cos float64) {
	angle -= float64(math.Round(angle/(2*math.Pi)) * (2 * math.Pi))
	sin, cos = 1, 1
	for n := 32.0; n > 0; n -= 2 {
		sin = 1 - float64(sin*angle*angle)/float64(n*(n+1))
		cos = 1 - float64(cos*angle*angle)/float64(n*(n-1))
	}
	return float64(sin * angle), cos
}

// Watts converts a power from dBm.
func Watts(dBm float64) float64 { return Exp(float64((dBm - 30) * (math.Ln10 / 10))) }
