package report

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

const (
	maxChartBytes = 8_000_000
	maxViews      = 60 // of all keys together
	maxFailures   = 20
)

func sweepPage(dir string, options Options) (*page, error) {
	s, err := sweep.Open(dir)
	if err != nil {
		return nil, err
	}
	p := &page{Kind: "Sweep", Title: scene.Clip(s.Name), Alerts: sweepAlerts(s), Facts: []string{
		plural(len(s.Points), "point"), plural(len(s.Seeds), "seed"), plural(s.Finished, "finished run"),
	}}
	for _, alert := range p.Alerts {
		options.Notify(alert.Text)
	}
	if p.Sections, err = sweepCharts(s, maxChartBytes); err != nil {
		return nil, err
	}
	p.Sections = append(p.Sections, pointSection(s, options))
	if len(s.Failures) > 0 {
		p.Sections = append(p.Sections, failureSection(s))
	}
	return p, nil
}

func sweepAlerts(s *sweep.Stored) []note {
	if s.Complete() {
		return nil
	}
	return []note{{Text: fmt.Sprintf("The sweep %s is incomplete: of %s, %d failed and %d have not ended. Means and intervals cover those that finished.",
		scene.Clip(s.Name), plural(s.Finished+s.Pending+len(s.Failures), "run"), len(s.Failures), s.Pending)}}
}

// sweepCharts has a section for each key, with the numeric keys first, and stops adding charts when they take that many bytes.
func sweepCharts(s *sweep.Stored, budget int) ([]section, error) {
	if s.Finished == 0 {
		return nil, nil
	}
	type slot struct {
		view
		*gallery
	}
	var sections []section
	var slots []slot
	for _, wantNumeric := range []bool{true, false} {
		for x, key := range s.Keys {
			if numeric(key) != wantNumeric {
				continue
			}
			out := section{Title: "By " + key.Name}
			all := views(&s.Design, x)
			shown := spread(all, max(1, maxViews/len(s.Keys)))
			if len(shown) < len(all) {
				out.Notes = []note{{Text: fmt.Sprintf("The charts show a sample of %d of the %d combinations of the other keys.", len(shown), len(all))}}
			}
			for _, v := range shown {
				g := &gallery{Label: v.held}
				out.Galleries, slots = append(out.Galleries, g), append(slots, slot{v, g})
			}
			sections = append(sections, out)
		}
	}
	if len(sections) == 0 {
		return nil, nil
	}
	first := &sections[0]
	first.Notes = slices.Insert(first.Notes, 0, note{Text: intervalsNote(len(s.Seeds))})
	for i, m := range slices.Concat(mainMeasures, moreMeasures(s)) {
		for _, slot := range slots {
			f := slot.figure(m)
			if f == nil {
				continue
			}
			size, err := f.size()
			if err != nil {
				return nil, err
			}
			if budget -= size; budget < 0 {
				first.Notes = append(first.Notes, note{Text: "To keep the page small, charts from " + m.name + " on are left out. summary.parquet has every figure."})
				return sections, nil
			}
			if i < len(mainMeasures) {
				slot.Figures = append(slot.Figures, f)
			} else {
				slot.More = append(slot.More, f)
			}
		}
	}
	return sections, nil
}

func intervalsNote(seeds int) string {
	if seeds == 1 {
		return "Each point is a single run, so there are no intervals. Give the sweep more seeds for them."
	}
	return fmt.Sprintf("Each point is the mean of %d seeds, with its 95 %% confidence interval by Student's t.", seeds)
}

// figure returns nil if the measure has no samples here.
func (v view) figure(m measure) *figure {
	c := v.chart(m)
	if !slices.ContainsFunc(c.Series, func(s chart.Series) bool {
		return slices.ContainsFunc(s.Points, func(p chart.Point) bool { return !math.IsNaN(p.Y) })
	}) {
		return nil
	}
	return &figure{Name: m.name + "-by-" + c.X.Label + " " + v.held, Title: m.label, Chart: c, Values: valueTable(&c)}
}

// size bounds the bytes that a figure adds to a page.
func (f *figure) size() (int, error) {
	svg, err := f.SVG()
	return 1000 + len(svg) + f.Values.size(), err
}

func (t *table) size() (bytes int) {
	const markup, escaped = 40, 5
	for _, c := range t.Columns {
		bytes += 2*markup + escaped*len(c.Title)
	}
	for _, r := range t.Rows {
		for _, c := range r.Cells {
			if bytes += markup + len(c.Text); c.Order == "" {
				bytes += (escaped - 1) * len(c.Text)
			}
		}
	}
	return bytes
}

func pointSection(s *sweep.Stored, options Options) section {
	const maxBytes = 3_000_000
	out := section{Title: "Points", Table: &table{}}
	for _, key := range s.Keys {
		out.Table.Columns = append(out.Table.Columns, column{key.Name, numeric(key)})
	}
	out.Table.Columns = append(out.Table.Columns, column{"Runs", true})
	for _, m := range mainMeasures {
		out.Table.Columns = append(out.Table.Columns, column{m.axis().Title(), true})
	}
	out.Table.Columns = append(out.Table.Columns, column{"First run", false})
	example := ""
	for _, point := range spread(s.Points, maxTableRows) {
		var cells []cell
		for i, value := range point.Values {
			if cells = append(cells, textCell(value.Text)); numeric(s.Keys[i]) {
				cells[i] = numberCell(value.Text, value.Number)
			}
		}
		cells = append(cells, numberCell(chart.Count(len(point.Runs)), float64(len(point.Runs))))
		for _, m := range mainMeasures {
			cells = append(cells, estimateCell(m.at(&point)))
		}
		first := missing
		if len(point.Runs) > 0 {
			if first = point.Runs[0].ID; example == "" {
				example = filepath.Clean(point.Runs[0].Dir)
			}
		}
		out.Table.Rows = append(out.Table.Rows, row{Cells: append(cells, textCell(first))})
	}
	if size := out.Table.size(); size > maxBytes {
		out.Table.Rows = spread(out.Table.Rows, len(out.Table.Rows)*maxBytes/size)
	}
	if shown := len(out.Table.Rows); shown < len(s.Points) {
		out.Notes = append(out.Notes, note{Text: fmt.Sprintf("The table has a sample of %s of the %s.", chart.Count(shown), plural(len(s.Points), "point"))})
	}
	if example != "" {
		out.Notes = append(out.Notes, note{
			"A value is a mean ± half of its 95 % interval. Any run has a report of its own, with a map and replay:",
			[]string{options.Command("report", example)},
		})
	}
	return out
}

func failureSection(s *sweep.Stored) section {
	out := section{Title: "Failed runs"}
	for _, f := range s.Failures[:min(len(s.Failures), maxFailures)] {
		out.List = append(out.List, fmt.Sprintf("%.300s, seed %d: %.500s", s.Label(&s.Points[f.Point]), f.Seed, f.Reason))
	}
	if more := len(s.Failures) - maxFailures; more > 0 {
		out.Notes = []note{{Text: fmt.Sprintf("The folder failed has the reasons of %d more.", more)}}
	}
	return out
}
