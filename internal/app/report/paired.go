package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// A pair is two points that differ only in what is compared. They share their seeds, so a
// difference taken seed by seed is free of the luck that both had with movement and traffic.
type pair struct {
	name string
	a, b *sweep.Point
}

func minus(a, b string) string {
	if strings.Contains(a+b, ", ") {
		return "(" + a + ") minus (" + b + ")"
	}
	return a + " minus " + b
}

// compared returns the view's lines. A single line over categories gives a line for each category.
func (v view) compared() (lines []line, alongX bool) {
	if len(v.lines) > 1 || numeric(v.design.Keys[v.x]) {
		return v.lines, false
	}
	for _, point := range v.lines[0].points {
		lines = append(lines, line{keys{v.x}.label(v.design, point), []*sweep.Point{point}})
	}
	return lines, true
}

// partner returns the point of a line that has the same x as another, or nil.
func (v view) partner(l line, other *sweep.Point) *sweep.Point {
	for _, point := range l.points {
		if point.Values[v.x].Text == other.Values[v.x].Text {
			return point
		}
	}
	return nil
}

// pairs compares each line with all earlier ones or, if there are many, with the first.
func (v view) pairs() (pairs []pair) {
	lines, alongX := v.compared()
	for i, base := range lines {
		if i > 0 && len(lines) > maxLines {
			break
		}
		for _, l := range lines[i+1:] {
			for _, a := range l.points {
				b := v.partner(base, a)
				if alongX {
					b = base.points[0]
				}
				if b != nil {
					pairs = append(pairs, pair{minus(l.name, base.name), a, b})
				}
			}
		}
	}
	return pairs
}

func (m metric) differenceAxis() chart.Axis {
	axis := chart.Axis{Label: "Difference in " + m.Phrase, Unit: m.Unit, MarkZero: true}
	if m.Unit == "%" {
		axis.Unit = "% points"
	}
	return axis
}

// differences draws each line minus the first, in the colours of their means.
func (v view) differences(m metric) *figure {
	lines, alongX := v.compared()
	first := slices.IndexFunc(lines, func(l line) bool { return len(l.points) > 0 })
	base := lines[first]
	if v.lines = make([]line, len(lines)); alongX {
		v.lines = []line{{name: "minus " + base.name}}
	}
	for i := first + 1; i < len(lines); i++ {
		if alongX {
			v.lines[0].points = append(v.lines[0].points, lines[i].points...)
		} else if len(lines[i].points) > 0 {
			v.lines[i] = line{minus(lines[i].name, base.name), lines[i].points}
		}
	}
	return v.figure(m.name+"-difference", m.differenceAxis(), func(a *sweep.Point) chart.Point {
		if b := v.partner(base, a); b != nil || alongX {
			return m.shown(a.Difference(cmp.Or(b, base.points[0]), m.name))
		}
		return chart.Point{Y: math.NaN()}
	})
}

func (l *layout) pairTable() *table {
	shared := slices.DeleteFunc(l.allKeys(), func(k int) bool {
		return slices.ContainsFunc(l.pairs, func(p pair) bool { return p.a.Values[k].Text != p.b.Values[k].Text })
	})
	t, cellsOf := l.keyColumns(shared)
	t.Columns = slices.Concat([]column{{"Difference", false}}, t.Columns, []column{{"Seeds", true}})
	for _, m := range l.metrics {
		t.Columns = append(t.Columns, column{chart.Axis{Label: m.Label(), Unit: m.differenceAxis().Unit}.Title(), true})
	}
	for _, p := range l.pairs {
		cells := slices.Concat([]cell{{Text: p.name}}, cellsOf(p.a), []cell{countCell(p.a.Difference(p.b, "sent").N)})
		for _, m := range l.metrics {
			cells = append(cells, differenceCell(m.shown(p.a.Difference(p.b, m.name))))
		}
		t.Rows = append(t.Rows, row{Cells: cells})
	}
	return t
}

func differenceCell(p chart.Point) cell {
	c := estimateCell(p)
	if p.Y > 0 {
		c.Text = "+" + c.Text
	}
	c.Strong = p.Low > 0 || p.High < 0
	return c
}

func (l *layout) pairedSection() section {
	out := section{Title: "Paired differences", Table: l.pairTable()}
	text := "All points share their seeds, so each difference is taken seed by seed and then averaged. This removes the variation that both sides have in common. " +
		"In the table, a bold difference has a 95 % confidence interval that excludes zero. Where there is no real difference, one in twenty still does."
	if len(l.Seeds) == 1 {
		text = "Each difference rests on a single seed, so it may be chance. Give the sweep more seeds for confidence intervals."
	}
	out.Notes = append([]note{{Text: text}}, out.Table.thin("difference")...)
	return out
}
