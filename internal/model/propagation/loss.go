package propagation

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
)

const (
	speedOfLight = 299792458.0
	// nearField2 keeps the power finite between nodes that stand in one place.
	nearField2 = 0.01
)

// Loss gives the mean gain at a distance. It works on squared distances, which need no square root.
type Loss struct {
	model Model
	// freeSpace and twoRay are the gains at 1 m of the laws of the second and the fourth power.
	freeSpace, twoRay float64
	decay             *powerLaw
	ground            *reflection
}

// NewLoss returns the loss between two antennas that stand height above the ground.
func NewLoss(c *Config, frequency, height float64) Loss {
	wavelength := speedOfLight / frequency
	aperture, height2 := wavelength/(4*math.Pi), height*height
	l := Loss{model: c.Model, freeSpace: aperture * aperture, twoRay: height2 * height2}
	switch c.Model {
	case LogDistance:
		l.decay = newPowerLaw(min(1, l.freeSpace), -c.Exponent/2)
	case TwoRayInterference:
		l.ground = newReflection(wavelength, height, c.Permittivity)
	}
	return l
}

// Gain returns the share of the power that arrives, given the square of the distance.
func (l *Loss) Gain(dist2 float64) float64 {
	if l.model == LogDistance {
		return l.decay.at(dist2)
	}
	return l.rays(dist2)
}

func (l *Loss) rays(dist2 float64) float64 {
	if l.model == TwoRay && l.freeSpace*dist2 > l.twoRay {
		return l.twoRay / (dist2 * dist2)
	}
	if dist2 < nearField2 {
		dist2 = nearField2
	}
	gain := l.freeSpace / dist2
	if l.model == TwoRayInterference {
		gain *= l.ground.factor(dist2)
	}
	if gain > 1 {
		return 1
	}
	return gain
}

// ceiling falls with distance, and is never below Gain.
func (l *Loss) ceiling(dist2 float64) float64 {
	if l.model != TwoRayInterference {
		return l.Gain(dist2)
	}
	return l.freeSpace / dist2 * min(4, l.ground.farFactor/dist2)
}

const nearest, farthest = 0.01, 1e9

// Bound returns a distance beyond which the gain is surely under the given one.
func (l *Loss) Bound(gain float64) float64 {
	const rounding = 1 + 1e-9
	return rounding * lastTrue(nearest, farthest, func(d float64) bool { return l.ceiling(d*d) >= gain })
}

// Distance returns the maximum distance at which the gain is at least the given one, or 0 if there is none.
func (l *Loss) Distance(gain float64) float64 {
	far := l.Bound(gain)
	enough := func(d float64) bool { return l.Gain(d*d) >= gain }
	// Only interference has dips. This step misses no more than the tip of a lobe between them.
	const step = 0.999
	near := far
	for !enough(near) {
		if far, near = near, near*step; near < nearest {
			return 0
		}
	}
	return lastTrue(near, far, enough)
}

// lastTrue finds, between two positive numbers, where a condition stops holding.
func lastTrue(low, high float64, holds func(float64) bool) float64 {
	for range 60 {
		if middle := math.Sqrt(low * high); holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// powerLaw is scale·x^exponent for x from 1 on, and scale below that. It looks up the exponent of x
// and interpolates its mantissa, which is true to 0.002 % and over ten times as fast as Exp and Log.
type powerLaw struct {
	octaves  [64]float64
	mantissa [1<<powerLawBits + 1]float64
}

const powerLawBits = 8

func newPowerLaw(scale, exponent float64) *powerLaw {
	p := new(powerLaw)
	for i := range p.octaves {
		p.octaves[i] = scale * portable.Exp(float64(exponent*float64(i)*math.Ln2))
	}
	for i := range p.mantissa {
		p.mantissa[i] = portable.Exp(float64(exponent * portable.Log(1+float64(float64(i)/(1<<powerLawBits)))))
	}
	return p
}

func (p *powerLaw) at(x float64) float64 {
	if x < 1 {
		x = 1
	}
	const restBits = 52 - powerLawBits
	bits := math.Float64bits(x)
	i, rest := uint8(bits>>restBits), float64(int64(bits&(1<<restBits-1)))*(1.0/(1<<restBits))
	low, high := p.mantissa[i], p.mantissa[int(i)+1]
	return p.octaves[min(bits>>52-1023, 63)] * (low + float64((high-low)*rest))
}

// reflection is the ray that bounces off the ground, after Sommer, Joerer and Dressler,
// "On the Applicability of Two-Ray Path Loss Models for Vehicular Network Simulation".
type reflection struct {
	wavelength, bounce, permittivity float64
	// farFactor over the squared distance is never below factor.
	farFactor float64
	sines     [sineSteps + 1]float64 // of half a turn
}

const sineSteps = 512

func newReflection(wavelength, height, permittivity float64) *reflection {
	r := &reflection{wavelength: wavelength, bounce: 2 * height, permittivity: permittivity}
	// |1 + Γ·exp(iφ)| is at most |1 + Γ| + φ, and each of the two is at most a constant over the distance.
	far := 4*height/math.Sqrt(permittivity-1) + 4*math.Pi*height*height/wavelength
	r.farFactor = far * far
	for i := range r.sines {
		r.sines[i], _ = portable.SinCos(float64(math.Pi * float64(i) / sineSteps))
	}
	return r
}

// factor returns |1 + Γ·exp(iφ)|², in a form that stays exact where the two rays all but cancel.
func (r *reflection) factor(dist2 float64) float64 {
	bounce2 := float64(r.bounce * r.bounce)
	direct, reflected := math.Sqrt(dist2), math.Sqrt(dist2+bounce2)
	sin := r.bounce / reflected
	q := math.Sqrt(r.permittivity - 1 + float64(sin*sin))
	gamma := (sin - q) / (sin + q)
	waves := bounce2 / (direct + reflected) / r.wavelength
	step := float64((waves - math.Floor(waves)) * sineSteps)
	i := int(step)
	half := r.sines[i] + float64((r.sines[i+1]-r.sines[i])*(step-float64(i)))
	return float64((1+gamma)*(1+gamma)) - float64(4*gamma*half*half)
}
