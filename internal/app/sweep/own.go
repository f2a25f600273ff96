package sweep

import "strings"

// This file makes figures of the counters and samples that a protocol defines.

const (
	countersPrefix = "counters."
	samplesPrefix  = "samples."
)

func ownFigureNames(s *summary) (names []string) {
	for name := range s.Counters {
		names = append(names, countersPrefix+name)
	}
	for name := range s.Samples {
		for _, statistic := range []string{"count", "mean", "min", "max"} {
			names = append(names, samplesPrefix+name+"."+statistic)
		}
	}
	return names
}

func ownFigure(name string) (figure, bool) {
	if counter, ok := strings.CutPrefix(name, countersPrefix); ok {
		return figure{name: name, count: func(s *summary) int64 { return s.Counters[counter] }}, true
	}
	rest, ok := strings.CutPrefix(name, samplesPrefix)
	f := figure{name: name}
	switch metric, statistic, _ := strings.Cut(rest, "."); statistic {
	case "count":
		f.count = func(s *summary) int64 { return s.Samples[metric].Count }
	case "mean":
		f.real = func(s *summary) *float64 { return s.Samples[metric].Mean }
	case "min":
		f.real = func(s *summary) *float64 { return s.Samples[metric].Min }
	case "max":
		f.real = func(s *summary) *float64 { return s.Samples[metric].Max }
	default:
		return figure{}, false
	}
	return f, ok
}
