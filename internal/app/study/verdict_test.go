package study

import (
	"math"
	"slices"
	"testing"
)

func TestAVerdictNeedsTheWholeInterval(t *testing.T) {
	// The interval of {m-1, m, m+1} is m ± 2.48.
	around := func(mean float64) trial { return trial{"", samples{mean - 1, mean, mean + 1}} }
	positive, small := above("x", 0, ""), within("x", 5, "")
	for name, c := range map[string]struct {
		rule   rule
		trials []trial
		want   Verdict
	}{
		"clear of the limit":         {positive, []trial{around(2.5)}, Holds},
		"only the mean is":           {positive, []trial{around(2.4)}, Unclear},
		"only the mean is not":       {positive, []trial{around(-2.4)}, Unclear},
		"beyond the limit":           {positive, []trial{around(-2.5)}, DoesNotHold},
		"no difference is no gain":   {positive, []trial{{"", samples{0, 0, 0}}}, DoesNotHold},
		"alike":                      {small, []trial{around(2)}, Holds},
		"noise does not show alike":  {small, []trial{{"", samples{-9, 0, 9}}}, Unclear},
		"unlike":                     {small, []trial{around(8)}, DoesNotHold},
		"one doubt leaves it open":   {positive, []trial{around(9), around(0)}, Unclear},
		"one failure decides":        {positive, []trial{around(9), around(0), around(-9)}, DoesNotHold},
		"one sample has no interval": {positive, []trial{{"", samples{9, math.NaN()}}}, Unclear},
		"nothing was measured":       {positive, nil, Unclear},
	} {
		if got := c.rule.claim("", c.trials); got.Verdict != c.want {
			t.Errorf("%s: %s is judged %q, want %q", name, got.Measured, got.Verdict, c.want)
		}
	}
}

func TestALongClaimShowsItsWorstCases(t *testing.T) {
	s := series{name: "A", xUnit: "s"}
	for i, value := range []float64{99, 90, 98, 80, 97, 94, 96} {
		s.x, s.y = append(s.x, float64(i)), append(s.y, samples{value, value})
	}
	const want = "of 7 cases, 4 hold and 3 do not; the worst: A at 3 s: 80 ± 0 %; A at 1 s: 90 ± 0 %"
	if got := above("delivery", 95, "%").claim("", atEachPoint(s)); got.Measured != want || got.Rule != "delivery is above 95 %" {
		t.Errorf("got %q by the rule %q", got.Measured, got.Rule)
	}
}

func TestCurvesAreComparedSeedBySeedWhereBothHavePoints(t *testing.T) {
	a := series{x: []float64{1, 2, 3}, y: []samples{{11, 91}, {0, 0}, {23, 73}}}
	b := series{x: []float64{1, 3}, y: []samples{{10, 90}, {20, 70}}}
	if got := against(a, b)[0].samples; !slices.Equal(got, samples{2, 2}) || a.y[0][0] != 11 {
		t.Errorf("got %v, and the first curve is now %v", got, a.y)
	}
}

func TestTheGrowthExponentTellsALogarithmFromARoot(t *testing.T) {
	for want, f := range map[float64]func(float64) float64{0: math.Log, 0.5: math.Sqrt} {
		s := series{x: graphSizes(Default)}
		for _, n := range s.x {
			s.y = append(s.y, samples{3 + 2*f(n)})
		}
		if got := growthExponent(s).samples[0]; math.Abs(got-want) > 1e-9 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
