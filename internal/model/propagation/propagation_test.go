package propagation

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

func decibels(gain float64) float64 { return 10 * math.Log10(gain) }

func TestLossFollowsItsFormula(t *testing.T) {
	const frequency, height, wavelength = 5.9e9, 1.9, speedOfLight / 5.9e9
	friis := func(d float64) float64 { return 20 * math.Log10(4*math.Pi*d/wavelength) }
	for model, want := range map[Model]func(d float64) float64{
		FreeSpace:   friis,
		LogDistance: func(d float64) float64 { return friis(1) + 27*math.Log10(max(1, d)) },
		TwoRay:      func(d float64) float64 { return max(friis(d), 40*math.Log10(d)-20*math.Log10(height*height)) },
		TwoRayInterference: func(d float64) float64 {
			reflected := math.Hypot(d, 2*height)
			sin, cos := 2*height/reflected, d/reflected
			q := math.Sqrt(1.02 - cos*cos)
			return friis(d) - 20*math.Log10(cmplx.Abs(1+cmplx.Rect((sin-q)/(sin+q), 2*math.Pi*(d-reflected)/wavelength)))
		},
	} {
		loss := NewLoss(&Config{Model: model, Exponent: 2.7, Permittivity: 1.02}, frequency, height)
		for d := 0.5; d < 50_000; d *= 1.003 {
			gain := loss.Gain(d * d)
			if got := -decibels(gain); math.Abs(got-want(d)) > 0.001 {
				t.Fatalf("model %d loses %.4f dB at %.2f m, want %.4f", model, got, d, want(d))
			}
			// Every search and every promise relies on this.
			if far := loss.Bound(gain); far < d {
				t.Fatalf("model %d has at %.2f m a gain that it says ends at %.2f m", model, d, far)
			}
			if far := loss.Distance(gain * 0.99); d > 20 && (far < d || math.Abs(loss.Gain(far*far)/gain-0.99) > 1e-6) {
				t.Fatalf("model %d has at %.2f m more than the gain whose distance is %.2f m", model, d, far)
			}
		}
	}
}

// gammaAbove is the share of a gamma distribution with shape m and mean 1 that lies above x.
func gammaAbove(m, x float64) float64 {
	logGamma, _ := math.Lgamma(m + 1)
	sum := 0.0
	for term, n := 1.0, 1.0; term > 1e-18; n++ {
		sum, term = sum+term, term*m*x/(m+n)
	}
	return 1 - sum*math.Exp(m*math.Log(m*x)-m*x-logGamma)
}

func TestDrawsFollowTheirDistributionUpToTheCut(t *testing.T) {
	const draws, tail = 100_000, 1e-4
	for _, config := range []Config{{M: 0.5}, {M: 1}, {M: 1.5}, {M: 3}, {M: 50}, {Sigma: 2}, {Sigma: 8}} {
		config.Tail, config.Patch = tail, 1
		above := func(gain float64) float64 {
			if config.M > 0 {
				return gammaAbove(config.M, gain)
			}
			return math.Erfc(decibels(gain)/config.Sigma/math.Sqrt2) / 2
		}
		chance, gains := NewChance(&config), make([]float64, draws)
		for i := range gains {
			gains[i] = chance.Gain(uint64(i), kernel.Mix(1, uint64(i)))
		}
		slices.Sort(gains)
		for i := 0; i < draws; i += 50 {
			// Kolmogorov and Smirnov's bound at the level of 0.1 %.
			if got, want := 1-float64(i)/draws, above(gains[i]); math.Abs(got-want) > 1.95/math.Sqrt(draws) {
				t.Fatalf("%+v: %.4f of the draws exceed %.3g, want %.4f", config, got, gains[i], want)
			}
			if got, want := chance.AtLeast(gains[i]), above(gains[i]); math.Abs(got-want) > 0.003*min(want, 1-want)+1e-7 {
				t.Fatalf("%+v: AtLeast(%.3g) is %.6f, want %.6f", config, gains[i], got, want)
			}
		}
		if cut := above(chance.Strongest); math.Abs(cut/tail-1) > 0.01 || gains[draws-1] > chance.Strongest {
			t.Errorf("%+v: the cut at %.3g takes %.3g of the draws, and the strongest is %.3g", config, chance.Strongest, cut, gains[draws-1])
		}
	}
}

func TestShadowingAndFadingTogetherAreCutOnce(t *testing.T) {
	const draws = 400_000
	chance := NewChance(&Config{M: 1, Sigma: 6, Patch: 1, Tail: 0.01})
	cut, strong := 0.0, 0.0
	for i := range uint64(draws) {
		gain := chance.Gain(i, kernel.Mix(1, i))
		if gain == chance.Strongest {
			cut++
		}
		if gain >= 2 {
			strong++
		}
	}
	if math.Abs(cut/draws-0.01) > 0.0006 || math.Abs(strong/draws-chance.AtLeast(2)) > 0.003 {
		t.Errorf("%.4f of the draws are cut, want 0.01; %.4f reach 2, want %.4f", cut/draws, strong/draws, chance.AtLeast(2))
	}
}

func TestShadowingChangesOnlyWhenAnEndLeavesItsPatch(t *testing.T) {
	chance := NewChance(&Config{Sigma: 6, Patch: 20, Tail: 1e-4})
	gain := func(seed uint64, x, height float64) float64 {
		return chance.Shadow(chance.End(seed, 1, spatial.Point{X: x}, height) + chance.End(seed, 2, spatial.Point{X: 500}, 0))
	}
	if first := gain(1, 1, 0); gain(1, 19, 5) != first || gain(1, 21, 0) == first || gain(1, -1, 0) == first || gain(1, 1, 21) == first || gain(2, 1, 0) == first {
		t.Error("shadowing does not follow the patch and the seed")
	}
}
