package report

import (
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/study"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

func studyPage(dir string, options Options) (*page, error) {
	findings, err := study.Open(dir)
	if err != nil {
		return nil, err
	}
	p := &page{Kind: "Study " + findings.Name, Title: findings.Title, Facts: []string{findings.Source, string(findings.Size) + " size"}}
	for _, text := range findings.Notes {
		p.Alerts = append(p.Alerts, note{Text: text})
	}
	if len(findings.Claims) > 0 {
		p.Sections = append(p.Sections, section{Title: "Claims", Notes: []note{{Text: study.Method}}, Claims: findings.Claims})
	}
	if len(findings.Figures) > 0 {
		g := &gallery{}
		for _, f := range findings.Figures {
			title := strings.TrimSuffix(f.Chart.Y.Label+": "+f.Chart.Title, ": ")
			g.Figures = append(g.Figures, &figure{Name: f.Name, Title: title, Chart: f.Chart, Values: valueTable(&f.Chart)})
		}
		p.Sections, p.exports = append(p.Sections, section{Title: "Figures", Galleries: []*gallery{g}}), g.Figures
	}
	for _, t := range findings.Tables {
		p.Sections = append(p.Sections, section{Title: t.Title, Table: studyTable(t)})
	}
	if len(findings.Departures) > 0 {
		p.Sections = append(p.Sections, section{Title: "Departures", List: findings.Departures})
	}
	for _, name := range findings.Sweeps {
		if folder := filepath.Join(dir, name); sweep.Is(folder) {
			part, err := studyPart(folder, path.Base(name), len(findings.Sweeps), options)
			if err != nil {
				return nil, err
			}
			p.Sections = append(p.Sections, part)
		}
	}
	return p, nil
}

// studyPart folds one of a study's sweeps into one section.
func studyPart(dir, name string, parts int, options Options) (section, error) {
	s, err := sweep.Open(dir)
	if err != nil {
		return section{}, err
	}
	l, err := newLayout(s, Selection{})
	if err != nil {
		return section{}, err
	}
	charts, err := l.sections(maxChartBytes / parts)
	out := l.pointSection(options)
	out.Title, out.Notes = "Sweep "+name, append(sweepAlerts(s), out.Notes...)
	for _, byKey := range charts {
		out.Notes = append(out.Notes, byKey.Notes...)
		for _, g := range byKey.Galleries {
			g.Label = strings.TrimSuffix(byKey.Title+", "+g.Label, ", ")
			out.Galleries = append(out.Galleries, g)
		}
	}
	for _, f := range out.figures() {
		f.Name = name + "-" + f.Name
	}
	return out, err
}

// studyTable takes a column for numeric if each of its cells starts with a number, or holds none.
func studyTable(t study.Table) *table {
	out := &table{}
	for _, title := range t.Header {
		out.Columns = append(out.Columns, column{title, true})
	}
	for _, texts := range t.Rows {
		cells := make([]cell, len(out.Columns))
		for i, text := range texts[:min(len(texts), len(cells))] {
			cells[i].Text = text
			first, _, _ := strings.Cut(strings.ReplaceAll(text, ",", ""), " ")
			if _, err := strconv.ParseFloat(first, 64); err == nil {
				cells[i].Order = first
			} else if len([]rune(text)) > 1 {
				out.Columns[i].Numeric = false
			}
		}
		out.Rows = append(out.Rows, row{Cells: cells})
	}
	return out
}
