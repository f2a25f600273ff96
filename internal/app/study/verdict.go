package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// Verdict is what the runs say of a claim.
type Verdict string

// The verdicts.
const (
	Holds       Verdict = "holds"
	DoesNotHold Verdict = "does not hold"
	Unclear     Verdict = "unclear"
)

// Method tells the reader how verdicts come about.
const Method = "Each value is a mean over the seeds ± half the width of its 95 % confidence interval. A difference is taken between runs with the same seed. " +
	"A claim holds if every interval lies within the range that its rule allows. It does not hold if one interval lies wholly outside that range, " +
	"and is otherwise unclear."

// Claim is a statement and its verdict. It holds if all its tests do, and does not if any does not.
type Claim struct {
	Text string `json:"text"`
	Rule string `json:"rule"`
	// Measured gives the tests in a line: all of a few, or else those that decide.
	Measured string  `json:"measured"`
	Verdict  Verdict `json:"verdict"`
	Tests    []Test  `json:"tests"`
	// Reading says which version of the protocols was judged, such as "as published". It may be empty.
	Reading string        `json:"reading,omitempty"`
	Beside  []Alternative `json:"beside,omitempty"`
}

// Alternative is a claim's verdict under another reading, such as "with our defaults".
type Alternative struct {
	Reading  string  `json:"reading"`
	Measured string  `json:"measured"`
	Verdict  Verdict `json:"verdict"`
	Tests    []Test  `json:"tests"`
}

// Test compares one quantity's 95 % interval with the range that a claim allows.
type Test struct {
	Measured string  `json:"measured"`
	Verdict  Verdict `json:"verdict"`
}

// A rule is the open range in which a quantity must lie for a claim to hold.
type rule struct {
	quantity, unit string
	low, high      float64
}

func above(quantity string, low float64, unit string) rule {
	return rule{quantity, unit, low, math.Inf(1)}
}

func below(quantity string, high float64, unit string) rule {
	return rule{quantity, unit, math.Inf(-1), high}
}

func within(quantity string, margin float64, unit string) rule {
	return rule{quantity, unit, -margin, margin}
}

func (r rule) String() string {
	limits := fmt.Sprintf("between %g and %g", r.low, r.high)
	if math.IsInf(r.low, 0) {
		limits = fmt.Sprintf("below %g", r.high)
	} else if math.IsInf(r.high, 0) {
		limits = fmt.Sprintf("above %g", r.low)
	}
	return strings.TrimSpace(fmt.Sprintf("%s is %s %s", r.quantity, limits, r.unit))
}

// judge decides only when the whole interval lies on one side. One that is NaN lies on neither.
func (r rule) judge(e sweep.Estimate) Verdict {
	switch {
	case r.low < e.Low && e.High < r.high:
		return Holds
	case e.High <= r.low || e.Low >= r.high:
		return DoesNotHold
	}
	return Unclear
}

// A trial is one case of a rule's quantity, such as its value at one pause time. Its name may be empty.
type trial struct {
	name    string
	samples samples
}

func (r rule) claim(text string, trials []trial) Claim {
	type outcome struct {
		Test
		margin float64
	}
	claim := Claim{Text: text, Rule: r.String(), Verdict: Unclear}
	var outcomes []outcome
	count := map[Verdict]int{}
	for _, t := range trials {
		e := t.samples.estimate()
		test := Test{strings.TrimSpace(strings.TrimPrefix(t.name+": ", ": ") + e.String() + " " + r.unit), r.judge(e)}
		claim.Tests, outcomes = append(claim.Tests, test), append(outcomes, outcome{test, min(e.Mean-r.low, r.high-e.Mean)})
		count[test.Verdict]++
	}
	if count[DoesNotHold] > 0 {
		claim.Verdict = DoesNotHold
	} else if count[Holds] > 0 && count[Unclear] == 0 {
		claim.Verdict = Holds
	}

	const few, shown = 6, 2
	if len(outcomes) > few {
		claim.Measured = fmt.Sprintf("of %d cases, %d hold and %d do not; the worst: ", len(outcomes), count[Holds], count[DoesNotHold])
		outcomes = slices.DeleteFunc(outcomes, func(o outcome) bool { return o.Verdict != claim.Verdict })
		slices.SortStableFunc(outcomes, func(a, b outcome) int { return cmp.Compare(a.margin, b.margin) })
		outcomes = outcomes[:min(shown, len(outcomes))]
	}
	for i, o := range outcomes {
		if i > 0 {
			claim.Measured += "; "
		}
		claim.Measured += o.Measured
	}
	return claim
}
