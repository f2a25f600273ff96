// Package study reproduces papers. A study is some sweeps, the figures drawn from them,
// and the paper's claims, each with a rule that turns the runs into a verdict.
package study

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
)

// Study is one built-in study.
type Study struct {
	Name, Title string
	// Source cites the paper.
	Source string
	design func(Size) design
	// judge adds the figures, tables and claims.
	judge func(*inquiry)
}

// Size says how much of a study is run.
type Size string

// The sizes. Quick is rough, and Full is the paper's whole grid.
const (
	Quick   Size = "quick"
	Default Size = "default"
	Full    Size = "full"
)

func bySize[T any](size Size, quick, standard, full T) T {
	return map[Size]T{Quick: quick, Default: standard, Full: full}[size]
}

// design is what a study runs at one size, and how that departs from the paper.
type design struct {
	parts      []part
	departures []string
}

// A part is one of a study's sweeps, as the text of its file.
type part struct{ name, text string }

// departs notes a departure from the paper, if it applies.
func (d *design) departs(applies bool, how string) {
	if applies {
		d.departures = append(d.departures, how)
	}
}

// All returns the built-in studies.
func All() []Study {
	return []Study{tlrStudy(), anchorsStudy(), smallWorldStudy(), lgfStudy(), psfStudy(), wideAreaStudy()}
}

// Names lists the built-in studies.
func Names() []string {
	var names []string
	for _, study := range All() {
		names = append(names, study.Name)
	}
	return names
}

// Find returns the study of that name.
func Find(name string) (Study, error) {
	i := slices.Index(Names(), name)
	if i < 0 {
		return Study{}, &problem.Error{File: name, What: "there is no such study", Remedy: setting.Suggest(name, Names())}
	}
	return All()[i], nil
}
