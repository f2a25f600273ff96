package sweep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is the mean of N samples, with its 95 % confidence interval by Student's t.
// Without samples the mean is NaN, and with fewer than two so is the interval.
type Estimate struct {
	N               int
	Mean, Low, High float64
}

// EstimateMean sums up samples, leaving out those that are NaN.
func EstimateMean(samples []float64) Estimate {
	samples = slices.DeleteFunc(slices.Clone(samples), math.IsNaN)
	n := float64(len(samples))
	mean, deviation := stat.MeanStdDev(samples, nil)
	half := math.NaN()
	if n > 1 {
		half = distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * deviation / math.Sqrt(n)
	}
	return Estimate{N: len(samples), Mean: mean, Low: mean - half, High: mean + half}
}
