package propagation

import (
	"math"
	"sort"

	"github.com/terminode-sim/terminode/internal/base/portable"
)

// quantiles turns random bits into a draw from a distribution. Each half of the distribution has a table
// whose steps shrink toward the tail as floating-point numbers do, so that rare draws are as true as common ones.
type quantiles [2][octaves<<stepBits + 1]float64

const (
	// The rarest draw on either side has the chance 2^-(octaves+1).
	octaves  = 30
	stepBits = 5

	lower, upper = 0, 1
)

// chanceAt returns the share of the draws that lie beyond an entry of either table.
func chanceAt(entry int) float64 {
	return math.Ldexp(float64(1<<stepBits+entry%(1<<stepBits)), entry>>stepBits-stepBits-octaves-1)
}

// newQuantiles tabulates exp(scale·y), where y lies between from and to and has the given density, up to a factor.
func newQuantiles(from, to, scale float64, density func(y float64) float64) *quantiles {
	const steps = 4096
	width := (to - from) / steps
	var mass [steps]float64
	total := 0.0
	for i := range mass {
		mass[i] = density(from + float64((float64(i)+0.5)*width))
		total += mass[i]
	}
	q := new(quantiles)
	for side, walk := range [2]struct {
		edge        float64
		first, step int
	}{lower: {from, 0, 1}, upper: {to, steps - 1, -1}} {
		passed, beyond := 0, 0.0
		next := func() float64 { return mass[walk.first+passed*walk.step] }
		for entry := range q[side] {
			wanted := float64(chanceAt(entry) * total)
			for ; beyond+next() < wanted; passed++ {
				beyond += next()
			}
			y := walk.edge + float64((float64(passed)+(wanted-beyond)/next())*width*float64(walk.step))
			q[side][entry] = portable.Exp(float64(scale * y))
		}
	}
	return q
}

// logNormal is the gain whose decibels are normal with mean 0.
func logNormal(sigma float64) *quantiles {
	return newQuantiles(-7.5, 7.5, sigma*(math.Ln10/10), func(y float64) float64 { return portable.Exp(float64(-y * y / 2)) })
}

// nakagami is the gain that has a gamma distribution with shape m and mean 1. y is its logarithm.
func nakagami(m float64) *quantiles {
	spread := 26/m + 7.5/math.Sqrt(m)
	return newQuantiles(-spread, portable.Log(1+spread), 1, func(y float64) float64 {
		return portable.Exp(float64(m * (1 + y - portable.Exp(y))))
	})
}

func (q *quantiles) draw(random uint64) float64 {
	const restBits = 52 - stepBits
	bits := math.Float64bits(float64(int64(random>>(64-octaves) | 1)))
	entry, rest := bits>>restBits-1023<<stepBits, float64(int64(bits&(1<<restBits-1)))*(1.0/(1<<restBits))
	table := &q[random&1]
	low := table[entry]
	return low + float64((table[entry+1]-low)*rest)
}

// above returns the share of the draws that exceed gain.
func (q *quantiles) above(gain float64) float64 {
	const last = octaves << stepBits
	table, sign := &q[upper], -1.0
	if gain < table[last] {
		table, sign = &q[lower], 1
	}
	entry, beyond := sort.Search(last, func(i int) bool { return sign*table[i] > sign*gain }), 0.0
	if entry > 0 {
		part := min(1, (gain-table[entry-1])/(table[entry]-table[entry-1]))
		beyond = chanceAt(entry-1) + float64((chanceAt(entry)-chanceAt(entry-1))*part)
	}
	if sign > 0 {
		return 1 - beyond
	}
	return beyond
}

// mean returns the mean of f over the draws.
func (q *quantiles) mean(f func(gain float64) float64) float64 {
	const stride = 4
	sum := 0.0
	for side := range q {
		for entry := 0; entry < octaves<<stepBits; entry += stride {
			sum += float64((chanceAt(entry+stride) - chanceAt(entry)) * f(q[side][entry+stride/2]))
		}
	}
	return sum
}
