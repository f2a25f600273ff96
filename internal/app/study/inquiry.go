package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// An inquiry turns a study's sweeps into its findings. It keeps the first error, so that a study reads as its paper does.
type inquiry struct {
	ctx      context.Context
	options  Options
	sweeps   map[string]*sweep.Stored
	findings *Findings
	reading  reading
	err      error
}

// settings are values of varied keys, as a sweep file has them.
type settings map[string]string

// A curve is the points of a part that have some settings.
type curve struct {
	name, part string
	settings   settings
}

// An abscissa is the varied key along which curves run.
type abscissa struct {
	key  string
	axis chart.Axis
}

var (
	pauseTime   = abscissa{"mobility.pause", chart.Axis{Label: "Pause time", Unit: "s"}}
	networkSize = abscissa{"nodes", chart.Axis{Label: "Nodes", Log: true}}
)

func (q *inquiry) measure(x abscissa, y metric, c curve) series {
	stored := q.sweeps[c.part]
	s := series{name: c.name, xUnit: cmp.Or(x.axis.Unit, x.key)}
	for i := range stored.Points {
		point, wanted := &stored.Points[i], true
		for key, value := range q.reading.settings {
			_, own := c.settings[key]
			text := stored.Value(point, key).Text
			wanted = wanted && (own || text == "" || text == value)
		}
		for key, value := range c.settings {
			wanted = wanted && stored.Value(point, key).Text == value
		}
		if !wanted {
			continue
		}
		values := slices.Repeat(samples{math.NaN()}, len(stored.Seeds))
		for _, run := range point.Runs {
			if q.err = cmp.Or(q.err, q.ctx.Err()); q.err == nil {
				values[slices.Index(stored.Seeds, run.Summary.Seed)], q.err = y.of(&run)
			}
		}
		s.x, s.y = append(s.x, stored.Value(point, x.key).Number), append(s.y, values)
	}
	return s
}

// plot measures some curves, adds their figure, and returns them in order.
func (q *inquiry) plot(name, title string, x abscissa, y metric, curves ...curve) []series {
	all := make([]series, len(curves))
	for i, c := range curves {
		all[i] = q.measure(x, y, c)
	}
	q.draw(name, title, x.axis, y.axis, all...)
	return all
}

func (q *inquiry) draw(name, title string, x, y chart.Axis, all ...series) {
	figure := Figure{name + q.reading.suffix, chart.Chart{Title: q.reading.title(title), X: x, Y: y}}
	for _, s := range all {
		figure.Chart.Series = append(figure.Chart.Series, s.drawn())
	}
	q.findings.Figures = append(q.findings.Figures, figure)
}

// A column of a table has a series for each row.
type column struct {
	title string
	rows  []series
}

// tabulate adds a table whose cells are each one sample of a series, such as its mean.
func (q *inquiry) tabulate(title string, pick func(series) samples, columns ...column) {
	table := Table{Title: q.reading.title(title), Header: []string{""}}
	for _, s := range columns[0].rows {
		table.Rows = append(table.Rows, []string{s.name})
	}
	for _, c := range columns {
		table.Header = append(table.Header, c.title)
		for i, s := range c.rows {
			table.Rows[i] = append(table.Rows[i], pick(s).estimate().String())
		}
	}
	q.findings.Tables = append(q.findings.Tables, table)
}

// protocolCurves makes a curve for each protocol of a part, from pairs of its name in the paper and in routing.protocol.
func protocolCurves(part string, protocols ...[2]string) []curve {
	curves := make([]curve, len(protocols))
	for i, p := range protocols {
		curves[i] = curve{p[0], part, settings{"routing.protocol": p[1]}}
	}
	return curves
}
