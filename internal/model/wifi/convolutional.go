package wifi

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
)

// code is the convolutional code (133, 171) of OFDM, punctured to some rate.
type code struct {
	// period is the number of data bits after which the puncturing repeats.
	period float64
	// paths counts, for each distance from freeDistance on, the wrong paths that leave the right one within a period.
	freeDistance int
	paths        []float64
}

var (
	half          = code{1, 10, []float64{11, 0, 38, 0, 193, 0, 1331, 0, 7275}}
	twoThirds     = code{2, 6, []float64{1, 16, 48, 158, 642, 2435, 9174}}
	threeQuarters = code{3, 5, []float64{8, 31, 160, 892, 4512, 23297}}
)

// spacing describes a Gray-coded constellation. energy is a quarter of the squared distance between adjacent
// points, over the mean energy. steps[j] is the share of the bits for which the nearest point with the opposite
// bit is j+1 such distances away.
func (m modulation) spacing() (energy float64, steps []float64) {
	switch m {
	case bpsk:
		return 1, []float64{1}
	case qpsk:
		return 1.0 / 2, []float64{1}
	case qam16:
		return 1.0 / 10, []float64{3.0 / 4, 1.0 / 4}
	}
	return 1.0 / 42, []float64{7.0 / 12, 3.0 / 12, 1.0 / 12, 1.0 / 12}
}

// unionBound is the chance that a soft-decision Viterbi decoder leaves the right path at a given bit: the
// expurgated union bound of Caire, Taricco and Biglieri, "Bit-Interleaved Coded Modulation". By Craig's form
// of the normal tail, a wrong path at distance d wins with the mean over θ in (0, π/2) of M(θ)^d / 2, where
// M(θ) is the mean of exp(-j²·energy·sinr / sin²θ) over the steps j.
func (c coding) unionBound() func(sinr float64) float64 {
	energy, steps := c.modulation.spacing()
	var sines2 [12]float64
	for i := range sines2 {
		sin, _ := portable.SinCos(float64((float64(i) + 0.5) * (math.Pi / 2 / float64(len(sines2)))))
		sines2[i] = sin * sin
	}
	return func(sinr float64) float64 {
		sum := 0.0
		for _, sin2 := range sines2 {
			oneStep, m := portable.Exp(-energy*sinr/sin2), 0.0
			for j, share := range steps {
				m += float64(share * power(oneStep, (j+1)*(j+1)))
			}
			wins := power(m, c.code.freeDistance)
			for _, paths := range c.code.paths {
				sum += float64(paths * wins)
				wins *= m
			}
		}
		return sum / float64(2*len(sines2)) / c.code.period
	}
}

func power(x float64, n int) float64 {
	product := 1.0
	for range n {
		product *= x
	}
	return product
}
