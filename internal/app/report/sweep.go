package report

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

const (
	maxChartBytes = 8_000_000
	maxTableBytes = 1_500_000
	maxViews      = 60 // of all keys together
	maxFailures   = 20
)

func openSweep(dir string, options Options) (*layout, error) {
	s, err := sweep.Open(dir)
	if err != nil {
		return nil, err
	}
	for _, alert := range sweepAlerts(s) {
		options.Notify(alert.Text)
	}
	return newLayout(s, options.Selection)
}

func sweepPage(dir string, options Options) (*page, error) {
	l, err := openSweep(dir, options)
	if err != nil {
		return nil, err
	}
	p := &page{Kind: "Sweep", Title: scene.Clip(l.Name), Alerts: sweepAlerts(l.Stored), exports: l.selectedFigures(), Facts: []string{
		plural(len(l.Points), "point"), plural(len(l.Seeds), "seed"), plural(l.Finished, "finished run"),
	}}
	if p.Sections, err = l.sections(maxChartBytes); err != nil {
		return nil, err
	}
	p.Sections = append(p.Sections, l.pointSection(options))
	if len(l.Failures) > 0 {
		p.Sections = append(p.Sections, failureSection(l.Stored))
	}
	if len(p.exports) > 0 {
		p.Sections = append(p.Sections, section{Title: "For a paper", Notes: []note{{
			"These commands write the main figures with their points as CSV, and print the table. --metric, --x and --series choose others.",
			[]string{options.Command("report", dir, "--figures", "pdf"), options.Command("report", dir, "--table", "latex")},
		}}})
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

// A slot is a gallery that waits for its figures.
type slot struct {
	*gallery
	draw func(metric) *figure
	// brief leaves out the metrics that were not selected.
	brief bool
}

// sections has the charts against each key, with the paired differences after the first key's.
func (l *layout) sections(budget int) ([]section, error) {
	if l.Finished == 0 || len(l.xs) == 0 {
		return nil, nil
	}
	var sections []section
	var slots []slot
	add := func(out section, x int, draw func(view, metric) *figure, brief bool) {
		all := l.views(x)
		shown := spread(all, max(1, maxViews/len(l.Keys)))
		if len(shown) < len(all) {
			out.Notes = append(out.Notes, note{Text: fmt.Sprintf("The charts show a sample of %d of the %d combinations of the other keys.", len(shown), len(all))})
		}
		for _, v := range shown {
			g := &gallery{Label: v.held}
			out.Galleries, slots = append(out.Galleries, g), append(slots, slot{g, func(m metric) *figure { return draw(v, m) }, brief})
		}
		sections = append(sections, out)
	}
	for i, x := range slices.Concat(l.xs, l.otherXs) {
		add(section{Title: "By " + newDimension(l.Keys[x]).Phrase}, x, view.means, false)
		if i == 0 && len(l.pairs) > 0 {
			add(l.pairedSection(), x, view.differences, true)
		}
	}
	first := &sections[0]
	first.Notes = slices.Insert(first.Notes, 0, note{Text: intervalsNote(len(l.Seeds))})
	leftOut, err := l.fill(slots, budget)
	if leftOut != "" {
		first.Notes = append(first.Notes, note{Text: "To keep the page small, charts from " + leftOut + " on are left out. Choose any with --metric."})
	}
	for i := range sections {
		sections[i].Galleries = slices.DeleteFunc(sections[i].Galleries, func(g *gallery) bool { return len(g.Figures)+len(g.More) == 0 })
	}
	return sections, err
}

// fill draws one metric after another until the charts take that many bytes, and returns the first for which they did not suffice.
func (l *layout) fill(slots []slot, budget int) (leftOut string, err error) {
	for i, m := range slices.Concat(l.metrics, l.otherMetrics) {
		selected := i < len(l.metrics)
		for _, slot := range slots {
			if slot.brief && !selected {
				continue
			}
			f := slot.draw(m)
			if f == nil {
				continue
			}
			size, err := f.size()
			if budget -= size; budget < 0 || err != nil {
				return m.name, err
			}
			if selected {
				slot.Figures = append(slot.Figures, f)
			} else {
				slot.More = append(slot.More, f)
			}
		}
	}
	return "", nil
}

func intervalsNote(seeds int) string {
	if seeds == 1 {
		return "Each point is a single run, so there are no intervals. Give the sweep more seeds for them."
	}
	return fmt.Sprintf("Each point is the mean of %d seeds, with its 95 %% confidence interval (Student's t).", seeds)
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

// thin drops rows at even steps until the table fits a page, and says so if it did.
func (t *table) thin(noun string) []note {
	total := len(t.Rows)
	t.Rows = spread(t.Rows, maxTableRows)
	if size := t.size(); size > maxTableBytes {
		t.Rows = spread(t.Rows, len(t.Rows)*maxTableBytes/size)
	}
	if len(t.Rows) == total {
		return nil
	}
	return []note{{Text: fmt.Sprintf("The table has a sample of %s of the %s.", chart.Count(len(t.Rows)), plural(total, noun))}}
}

// keyColumns starts a table with these keys' columns, and returns what fills them.
func (l *layout) keyColumns(ks keys) (t *table, cellsOf func(*sweep.Point) []cell) {
	t = &table{}
	var dimensions []dimension
	for _, k := range ks {
		d := newDimension(l.Keys[k])
		dimensions, t.Columns = append(dimensions, d), append(t.Columns, column{d.Title(), numeric(d.Key)})
	}
	return t, func(point *sweep.Point) (cells []cell) {
		for i, d := range dimensions {
			cells = append(cells, d.cell(point.Values[ks[i]]))
		}
		return cells
	}
}

// pointTable has a row for each point.
func (l *layout) pointTable() *table {
	t, cellsOf := l.keyColumns(l.allKeys())
	t.Columns = append(t.Columns, column{"Runs", true})
	for _, m := range l.metrics {
		t.Columns = append(t.Columns, column{m.Title(), true})
	}
	for i := range l.Points {
		point := &l.Points[i]
		cells := append(cellsOf(point), countCell(len(point.Runs)))
		for _, m := range l.metrics {
			cells = append(cells, estimateCell(m.at(point)))
		}
		t.Rows = append(t.Rows, row{Cells: cells})
	}
	return t
}

func (l *layout) pointSection(options Options) section {
	out, example := section{Title: "Points", Table: l.pointTable()}, ""
	out.Table.Columns = append(out.Table.Columns, column{"First run", false})
	for i, point := range l.Points {
		first := missing
		if len(point.Runs) > 0 {
			if first = point.Runs[0].ID; example == "" {
				example = filepath.Clean(point.Runs[0].Dir)
			}
		}
		out.Table.Rows[i].Cells = append(out.Table.Rows[i].Cells, textCell(first))
	}
	if out.Notes = out.Table.thin("point"); example != "" {
		out.Notes = append(out.Notes, note{
			"Each value is a mean ± half of its 95 % confidence interval. Every run has a report of its own, with a map and a replay:",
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
		out.Notes = []note{{Text: fmt.Sprintf("The reasons for %d more are in the folder named failed.", more)}}
	}
	return out
}
