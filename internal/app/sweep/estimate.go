package sweep

import (
	"fmt"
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

// String reads "mean ± half the interval", to two digits of the latter, or "-" if there is no mean.
func (e Estimate) String() string {
	const fewestDecimals, mostDecimals = 0, 4
	half := e.High - e.Mean
	switch {
	case math.IsNaN(e.Mean):
		return "-"
	case math.IsNaN(half):
		return decimal(e.Mean, 4)
	case half < 1e-9*math.Abs(e.Mean) || half == 0:
		return decimal(e.Mean, 4) + " ± 0"
	}
	decimals := min(max(1-int(math.Floor(math.Log10(half))), fewestDecimals), mostDecimals)
	return fmt.Sprintf("%.*f ± %.*f", decimals, e.Mean, decimals, half)
}

// decimal writes at least so many significant digits, without an exponent.
func decimal(value float64, digits int) string {
	if value == math.Trunc(value) {
		return fmt.Sprintf("%.0f", value)
	}
	return fmt.Sprintf("%.*f", max(0, digits-1-int(math.Floor(math.Log10(math.Abs(value))))), value)
}
