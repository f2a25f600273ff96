package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// samples holds a value for each seed, or NaN where there is none. All points of a study
// share their seeds, so combining samples seed by seed makes every comparison a paired one.
type samples []float64

func (s samples) estimate() sweep.Estimate { return sweep.EstimateMean(s) }

func (s samples) with(other samples, combine func(a, b float64) float64) samples {
	combined := make(samples, min(len(s), len(other)))
	for i := range combined {
		if combined[i] = combine(s[i], other[i]); math.IsInf(combined[i], 0) {
			combined[i] = math.NaN()
		}
	}
	return combined
}

func (s samples) minus(other samples) samples { return s.with(other, difference) }

func (s samples) shifted(by float64) samples {
	return s.with(s, func(a, _ float64) float64 { return a + by })
}

func difference(a, b float64) float64 { return a - b }

// excess is by how many per cent a exceeds b.
func excess(a, b float64) float64 { return 100 * (a - b) / b }

// A series is one quantity along a curve. X ascends.
type series struct {
	name string
	// xUnit follows an X in the name of a trial.
	xUnit string
	x     []float64
	y     []samples
}

func (s series) first() samples { return s.y[0] }
func (s series) last() samples  { return s.y[len(s.y)-1] }

// rise is the change from the first point to the last.
func (s series) rise() samples { return s.last().minus(s.first()) }

// mean averages each seed over the curve. The points of one seed share their movement
// and traffic, so they count as one sample and not as several.
func (s series) mean() samples {
	mean := make(samples, len(s.first()))
	for _, y := range s.y {
		mean = mean.with(y, func(sum, value float64) float64 { return sum + value/float64(len(s.y)) })
	}
	return mean
}

func (s series) unnamed() series {
	s.name = ""
	return s
}

// where keeps the points whose X passes.
func (s series) where(keep func(x float64) bool) series {
	kept := series{name: s.name, xUnit: s.xUnit}
	for i, x := range s.x {
		if keep(x) {
			kept.x, kept.y = append(kept.x, x), append(kept.y, s.y[i])
		}
	}
	return kept
}

// with combines two series at the X that both have.
func (s series) with(other series, combine func(a, b float64) float64) series {
	s = s.where(func(x float64) bool { return slices.Contains(other.x, x) })
	for i, x := range s.x {
		s.y[i] = s.y[i].with(other.y[slices.Index(other.x, x)], combine)
	}
	return s
}

func (s series) minus(other series) series { return s.with(other, difference) }

// atEachPoint makes a trial of every point.
func atEachPoint(all ...series) []trial {
	var trials []trial
	for _, s := range all {
		for i, x := range s.x {
			trials = append(trials, trial{strings.TrimSpace(fmt.Sprintf("%s at %g %s", s.name, x, s.xUnit)), s.y[i]})
		}
	}
	return trials
}

// against makes a trial of each rival: one curve's mean minus the rival's.
func against(one series, rivals ...series) []trial {
	var trials []trial
	for _, rival := range rivals {
		trials = append(trials, trial{one.name + " − " + rival.name, one.minus(rival).mean()})
	}
	return trials
}

func (s series) drawn() chart.Series {
	drawn := chart.Series{Name: s.name}
	for i, x := range s.x {
		e := s.y[i].estimate()
		drawn.Points = append(drawn.Points, chart.Point{X: x, Y: e.Mean, Low: e.Low, High: e.High})
	}
	return drawn
}
