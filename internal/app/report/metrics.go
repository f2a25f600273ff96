package report

import (
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/label"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// A metric is a column of a sweep's runs, as it is shown.
type metric struct {
	name string
	label.Quantity
}

func newMetric(name string) metric { return metric{name, label.Metric(name)} }

func (m metric) axis() chart.Axis {
	axis := chart.Axis{Label: m.Label(), Unit: m.Unit, NonNegative: true}
	if m.Unit == "%" {
		axis.Ceiling = 100
	}
	return axis
}

func (m metric) at(point *sweep.Point) chart.Point { return m.shown(point.Estimate(m.name)) }

func (m metric) shown(e sweep.Estimate) chart.Point {
	return chart.Point{Y: m.Shown(e.Mean), Low: m.Shown(e.Low), High: m.Shown(e.High)}
}

// A dimension is a varied key, as it is shown.
type dimension struct {
	sweep.Key
	label.Quantity
}

func newDimension(key sweep.Key) dimension {
	if !numeric(key) {
		key.Unit = ""
	}
	return dimension{key, label.Key(key.Name, key.Unit)}
}

func numeric(key sweep.Key) bool { return key.Type == export.Int64 || key.Type == export.Float64 }

// cell shows a value without its unit.
func (d dimension) cell(value sweep.Value) cell {
	switch {
	case numeric(d.Key):
		return numberCell(chart.Number(d.Shown(value.Number)), d.Shown(value.Number))
	case d.Name == label.ProtocolKey:
		return textCell(label.Protocol(value.Text))
	case d.Type == export.Bool && value.Number != 0:
		return cell{Text: "on"}
	case d.Type == export.Bool:
		return cell{Text: "off"}
	}
	return textCell(value.Text)
}

// setting names the key with a value, as in "pause time = 60 s". A protocol's name needs no key.
func (d dimension) setting(value sweep.Value) string {
	if d.Name == label.ProtocolKey {
		return d.cell(value).Text
	}
	return strings.TrimSpace(d.Phrase + " = " + d.cell(value).Text + " " + d.Quantity.Unit)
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
