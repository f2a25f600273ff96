package wifi

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
)

// Errors says how likely a stretch of a frame is to survive at one rate, given its signal to
// interference and noise ratio (SINR). The stretch survives with the probability exp(-hazard),
// so the hazards of a frame's stretches add up.
type Errors struct {
	// perNanosecond has an entry for each step of a floating-point SINR from lowestSINR on.
	perNanosecond []float64
	// Clear is the SINR from which there are no errors.
	Clear float64
}

const (
	lowestSINR = 1.0 / 64
	stepBits   = 5
	restBits   = 52 - stepBits
	// negligible is the chance of an error in a bit at which the table ends. The longest frame then fails twice in 10⁸.
	negligible = 1e-12
)

// NewErrors tabulates a rate's errors.
func NewErrors(r Rate) *Errors {
	e, bitError := new(Errors), r.coding.bitError()
	for bits := math.Float64bits(lowestSINR); ; bits += 1 << restBits {
		e.Clear = math.Float64frombits(bits)
		chance := min(0.5, bitError(e.Clear))
		if chance < negligible {
			e.perNanosecond = append(e.perNanosecond, 0)
			return e
		}
		e.perNanosecond = append(e.perNanosecond, hazardOf(chance)*float64(r.BitRate)/1e9)
	}
}

// Needs returns the SINR at which the given share of the frames of so many bytes survive.
func (r *Rate) Needs(bytes int, share float64) float64 {
	bitError, bearable := r.coding.bitError(), -portable.Log(share)/float64(8*bytes)
	low, high := lowestSINR, 1e4
	for range 32 {
		if middle := math.Sqrt(low * high); hazardOf(min(0.5, bitError(middle))) > bearable {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// hazardOf returns -ln(1 - chance).
func hazardOf(chance float64) float64 {
	if chance < 1e-6 {
		return chance
	}
	return -portable.Log(1 - chance)
}

// Hazard returns the hazard of a stretch.
func (e *Errors) Hazard(sinr float64, length kernel.Time) float64 {
	if sinr >= e.Clear {
		return 0
	}
	if sinr < lowestSINR {
		sinr = lowestSINR
	}
	bits := math.Float64bits(sinr) - math.Float64bits(lowestSINR)
	entry, rest := bits>>restBits, float64(int64(bits&(1<<restBits-1)))*(1.0/(1<<restBits))
	low := e.perNanosecond[entry]
	return float64((low + float64((e.perNanosecond[entry+1]-low)*rest)) * float64(length))
}

// Survives decides on a hazard, given random bits.
func Survives(hazard float64, random uint64) bool {
	switch draw := float64(float64(random>>11) / (1 << 53)); {
	case draw <= 1-hazard:
		return true
	case draw*(1+hazard) > 1:
		return false
	default:
		return draw < portable.Exp(-hazard)
	}
}

// bitError returns the chance, as a function of the SINR, that a frame goes wrong at any one bit.
func (c coding) bitError() func(sinr float64) float64 {
	switch c.modulation {
	case dbpsk:
		return func(sinr float64) float64 { return portable.Exp(float64(-22*sinr)) / 2 }
	case dqpsk:
		return func(sinr float64) float64 {
			x := 11 * sinr
			return (math.Sqrt2 + 1) / math.Sqrt(8*math.Pi*math.Sqrt2*x) * portable.Exp(float64(-(2-math.Sqrt2)*x))
		}
	case cck4:
		return cckError(16)
	case cck8:
		return cckError(8)
	}
	return c.unionBound()
}

// cckError treats every 4 bits as one of 16 biorthogonal signals, after Pursley and Royster,
// "Properties and Performance of the IEEE 802.11b Complementary-Code-Key Signal Sets".
func cckError(gain float64) func(sinr float64) float64 {
	// wrong[i] is the normal density at u, times the chance that u is negative or one of 7 rivals is larger in size.
	const from, step, steps = -8.0, 1.0 / 32, 24 * 32
	density := func(u float64) float64 { return portable.Exp(float64(-u*u/2)) / math.Sqrt(2*math.Pi) }
	var wrong [steps]float64
	outside := 0.0
	for i := steps - 1; i >= 0; i-- {
		u := from + float64(float64(i)*step)
		outside += float64((density(u) + float64(4*density(u+step/2)) + density(u+step)) * (step / 3))
		beaten := 0.0
		for range 7 {
			beaten += float64((1 - beaten) * min(1, outside))
		}
		wrong[i] = beaten * density(u)
	}
	return func(sinr float64) float64 {
		beta := math.Sqrt(gain * sinr)
		shift, growth := portable.Exp(float64(beta*(from-float64(beta/2)))), portable.Exp(float64(beta*step))
		symbol := 0.0
		for _, w := range wrong {
			symbol += float64(w * shift * step)
			shift *= growth
		}
		return symbol / (1 + math.Sqrt(1-symbol)) / (1 + math.Sqrt(math.Sqrt(1-symbol))) // 1 - (1 - symbol)^¼
	}
}
