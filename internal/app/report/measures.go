package report

import (
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// A measure is a figure of a sweep's runs, as it is shown.
type measure struct {
	name, label, unit string
	scale             float64
}

// mainMeasures stand in the open, and in the table of points.
var mainMeasures = []measure{
	{"delivery_ratio", "Delivery ratio", "%", 100},
	{"delay_mean_s", "Mean delay", "ms", 1e3},
	{"delay_p95_s", "95th percentile of delay", "ms", 1e3},
	{"hops_mean", "Mean path length", "hops", 1},
	{"control_packets", "Overhead", "control packets", 1},
	{"control_bytes", "Overhead in bytes", "kB", 1e-3},
}

var otherMeasures = []measure{
	{"throughput_bps", "Throughput", "kb/s", 1e-3},
	{"jitter_mean_s", "Mean jitter", "ms", 1e3},
	{"routing_load", "Routing load", "control packets per delivery", 1},
	{"header_bytes", "Routing headers on data", "kB", 1e-3},
	{"delay_p50_s", "Median delay", "ms", 1e3},
	{"sent", "Sent", "packets", 1},
	{"delivered", "Delivered", "packets", 1},
	{"dropped", "Dropped", "packets", 1},
	{"in_flight", "In flight at the end", "packets", 1},
	{"frames", "Transmissions", "frames", 1},
	{"broadcasts_received", "Broadcasts received", "frames", 1},
}

// moreMeasures adds the sweep's drop reasons and kinds of control packet to otherMeasures.
func moreMeasures(s *sweep.Stored) []measure {
	measures := slices.Clone(otherMeasures)
	for _, name := range s.Figures() {
		kind, control := strings.CutPrefix(name, "control_by_kind.")
		if reason, ok := strings.CutPrefix(name, "drops."); ok {
			measures = append(measures, measure{name, "Dropped: " + reason, "packets", 1})
		} else if kind, ok := strings.CutSuffix(kind, ".packets"); ok && control {
			measures = append(measures, measure{name, "Control: " + kind, "packets", 1})
		}
	}
	return measures
}

func (m measure) axis() chart.Axis {
	axis := chart.Axis{Label: m.label, Unit: m.unit, FromZero: true}
	if m.unit == "%" {
		axis.Ceiling = 100
	}
	return axis
}

func (m measure) at(point *sweep.Point) chart.Point {
	e := point.Estimate(m.name)
	return chart.Point{Y: e.Mean * m.scale, Low: e.Low * m.scale, High: e.High * m.scale}
}

// valueTable lists a chart's numbers, a row for each X.
func valueTable(c *chart.Chart) *table {
	var xs []float64
	t := &table{Columns: []column{{c.X.Title(), true}}}
	series := slices.DeleteFunc(slices.Clone(c.Series), func(s chart.Series) bool { return len(s.Points) == 0 })
	for _, s := range series {
		title := s.Name
		if title == "" {
			title = c.Y.Title()
		}
		t.Columns = append(t.Columns, column{title, true})
		for _, p := range s.Points {
			xs = append(xs, p.X)
		}
	}
	slices.Sort(xs)
	for _, x := range slices.Compact(xs) {
		cells := []cell{numberCell(chart.Number(chart.Significant(x, 7)), x)}
		if i := int(x); 0 <= i && i < len(c.X.Categories) {
			cells[0].Text = c.X.Categories[i]
		}
		for _, s := range series {
			if i := slices.IndexFunc(s.Points, func(p chart.Point) bool { return p.X == x }); i >= 0 {
				cells = append(cells, estimateCell(s.Points[i]))
			} else {
				cells = append(cells, cell{Text: missing})
			}
		}
		t.Rows = append(t.Rows, row{Cells: cells})
	}
	return t
}
