package sim

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

// This file keeps the counters and samples that a protocol defines. Each node has its own,
// and they are added up in the order of the nodes, so the sums do not depend on the partitions.

// maxMetrics bounds a node's names, each of which becomes a column.
const maxMetrics = 200

var metricName = regexp.MustCompile(`^[a-z][a-z0-9_]{0,59}$`)

type metric struct {
	name    string
	sampled bool
	// whole covers the whole run, and measured leaves out the warm-up.
	whole, measured Samples
}

// Samples sums up the values of a metric. A counter uses only Count.
type Samples struct {
	Count         int64
	Sum, Min, Max float64
}

func (s *Samples) add(more Samples) {
	switch {
	case s.Count == 0:
		*s = more
	case more.Count != 0:
		*s = Samples{s.Count + more.Count, s.Sum + more.Sum, min(s.Min, more.Min), max(s.Max, more.Max)}
	}
}

// Mean is NaN without samples.
func (s Samples) Mean() float64 {
	if s.Count == 0 {
		return math.NaN()
	}
	return s.Sum / float64(s.Count)
}

func (n *node) Count(name string, by int) { n.measure(name, false, Samples{Count: int64(by)}) }

func (n *node) Sample(name string, value float64) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		panic(misuse(fmt.Sprintf("sampled the value %g of %.60q, which is not finite", value, name)))
	}
	n.measure(name, true, Samples{1, value, value, value})
}

func (n *node) measure(name string, sampled bool, more Samples) {
	e := n.extras()
	i := e.findMetric(name, sampled)
	switch {
	case i >= 0:
	case !metricName.MatchString(name):
		panic(misuse(fmt.Sprintf("named a metric %.100q; use up to 60 lower-case letters, digits and underscores", name)))
	case len(e.metrics) == maxMetrics:
		panic(misuse(fmt.Sprintf("used more than %d names of metrics, such as %q; each becomes a column", maxMetrics, name)))
	default:
		i, e.metrics = len(e.metrics), append(e.metrics, metric{name: name, sampled: sampled})
	}
	if e.metrics[i].whole.add(more); n.Now() >= n.partition.sim.MeasureFrom {
		e.metrics[i].measured.add(more)
	}
}

func (e *extras) findMetric(name string, sampled bool) int {
	if e == nil {
		return -1
	}
	for i := range e.metrics {
		if m := &e.metrics[i]; m.name == name && m.sampled == sampled {
			return i
		}
	}
	return -1
}

// sumMetrics fills in the result, and returns the metrics that the nodes table has columns for.
func (s *simulation) sumMetrics() (columns []rows.Metric) {
	r := &s.result
	r.Counters, r.Samples = map[string]int64{}, map[string]Samples{}
	for node := range s.states {
		if s.states[node].extras == nil {
			continue
		}
		for _, m := range s.states[node].extras.metrics {
			if !m.sampled {
				r.Counters[m.name] += m.measured.Count
				continue
			}
			total := r.Samples[m.name]
			total.add(m.measured)
			r.Samples[m.name] = total
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Counters)) {
		columns = append(columns, rows.Metric{Name: name})
	}
	for _, name := range slices.Sorted(maps.Keys(r.Samples)) {
		columns = append(columns, rows.Metric{Name: name, Sampled: true, Mean: math.NaN()})
	}
	return columns
}

func (s *simulation) metricsOf(node kernel.NodeID, columns []rows.Metric) []rows.Metric {
	e, cells := s.states[node].extras, slices.Clone(columns)
	for i := range cells {
		if at := e.findMetric(cells[i].Name, cells[i].Sampled); at >= 0 {
			cells[i].Count, cells[i].Mean = e.metrics[at].whole.Count, e.metrics[at].whole.Mean()
		}
	}
	return cells
}
