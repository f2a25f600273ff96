package wifi

import (
	"math"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
)

func mustRate(t *testing.T, s Standard, megabits float64) Rate {
	t.Helper()
	rate, ok := s.Rate(int(megabits * 1e6))
	if !ok {
		t.Fatalf("%v lacks %v Mb/s", s, megabits)
	}
	return rate
}

func TestTimingIsTheStandards(t *testing.T) {
	for s, want := range map[Standard]Timing{
		A: {9 * us, 16 * us, 34 * us, 94 * us, 15}, B: {20 * us, 10 * us, 50 * us, 364 * us, 31},
		G: {20 * us, 10 * us, 50 * us, 364 * us, 15}, P: {13 * us, 32 * us, 58 * us, 178 * us, 15},
	} {
		if got := s.Timing(); got != want {
			t.Errorf("%v: %+v, want %+v", s, got, want)
		}
	}
}

func TestAirtimeAndTheRateOfTheAnswer(t *testing.T) {
	for _, c := range []struct {
		standard     Standard
		rate, answer float64
		airtime      kernel.Time // of 576 bytes
	}{
		{A, 6, 6, 792}, {A, 9, 6, 536}, {A, 18, 12, 280}, {A, 54, 24, 108}, {G, 6, 6, 798}, {G, 9, 6, 542}, {G, 11, 11, 611},
		{B, 11, 11, 611}, {B, 1, 1, 4800}, {P, 27, 12, 216},
		{P, 6, 6, 816}, // ns-3 has 812, since it rounds to half a symbol
	} {
		rate := mustRate(t, c.standard, c.rate)
		if airtime, answer := rate.Airtime(576), c.standard.Answer(rate).BitRate; airtime != c.airtime*us || answer != int(c.answer*1e6) {
			t.Errorf("%+v: the frame takes %v, and is answered at %d", c, airtime, answer)
		}
	}
}

// The figures are the SINR in dB at which ns-3.37, with its defaults, loses a tenth of the frames of 1,458 bytes.
func TestErrorsAreWithinADecibelOfNS3(t *testing.T) {
	for standard, rates := range map[Standard][]float64{
		A: {0.92, 3.03, 3.94, 6.43, 9.70, 12.80, 17.04, 18.37},
		P: {0.92, 3.03, 3.94, 6.43, 9.70, 12.80, 17.04, 18.37},
		B: {-3.04, 1.61, 4.13, 7.14},
	} {
		for i, rate := range standard.Rates() {
			sinr := rate.Needs(1458, 0.9)
			got, within := 10*math.Log10(sinr), 1.0
			if standard == B { // whose formulas are the same
				within = 0.02
			}
			t.Logf("%v at %d: %.2f dB, ns-3 %.2f", standard, rate.BitRate, got, rates[i])
			if math.Abs(got-rates[i]) > within {
				t.Errorf("%v at %d needs %.2f dB, want %.2f", standard, rate.BitRate, got, rates[i])
			}
			length := kernel.Seconds(1458 * 8 / float64(rate.BitRate))
			if survives := math.Exp(-NewErrors(rate).Hazard(sinr, length)); math.Abs(survives-0.9) > 0.002 {
				t.Errorf("%v at %d: by the table %.4f survive, and by the formula 0.9", standard, rate.BitRate, survives)
			}
		}
	}
}

func TestAHazardIsSurvivedWithItsExponential(t *testing.T) {
	const draws = 100_000
	rand := kernel.NewRand(1, 0, "test")
	for _, hazard := range []float64{0.01, 0.7, 3} {
		survived := 0.0
		for range draws {
			if Survives(hazard, rand.Uint64()) {
				survived++
			}
		}
		if want := math.Exp(-hazard); math.Abs(survived/draws-want) > 0.005 {
			t.Errorf("%v survive a hazard of %v, want %v", survived/draws, hazard, want)
		}
	}
}
