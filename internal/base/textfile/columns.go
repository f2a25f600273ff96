package textfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/units"
)

// Column describes a column to be found in a header.
type Column struct {
	// Names lists the usual names, the likeliest first. Names separated by spaces are equally
	// likely. They are written in lower case without punctuation or unit, as "starttime".
	Names []string
	// Example is a name to suggest when the column is missing.
	Example string
	// Units lists the units, from package units, that the column may be in. It is empty for text.
	Units    []string
	Optional bool
	// Unless is the Example of another column, which makes this one optional where it is found.
	Unless string
	// Fits, if set, must accept the column's cell in the first row, unless the column is Chosen. It keeps a title from passing for a header.
	Fits func(name, cell string) bool
	// FirstOfEquals takes the first of several columns that fit equally, which is otherwise a fault.
	FirstOfEquals bool
	// Key is the setting that names the column, if there is one, and Chosen its value:
	// a name, or a position counted from 1.
	Key, Chosen string
}

// Binding is where a Column was found.
type Binding struct {
	Index int // -1 if it is absent
	Name  string
	// Base is the name in the form of Column.Names.
	Base string
	// Unit is the one that the name states, if any, and Scale turns values into it.
	Unit  string
	Scale float64
}

// Bind finds columns in a header. Its error has no file or line.
func Bind(header []string, columns []Column) ([]Binding, *problem.Error) {
	bindings := make([]Binding, len(columns))
	words := make([][]string, len(header))
	for i, name := range header {
		words[i] = NameWords(name)
	}
	faults := make([]*problem.Error, len(columns))
	found := map[string]bool{}
	for i, column := range columns {
		bindings[i], faults[i] = column.find(header, words)
		if at := bindings[i].Index; faults[i] == nil && at >= 0 && slices.ContainsFunc(bindings[:i], func(b Binding) bool { return b.Index == at }) {
			if column.Optional && column.Chosen == "" {
				bindings[i] = Binding{Index: -1}
				continue
			}
			faults[i] = &problem.Error{Key: column.Key, What: "the column " + Quote(header[at]) + " would be used twice", Remedy: column.remedy("rename one")}
		}
		found[column.Example] = bindings[i].Index >= 0
	}
	for i, column := range columns {
		if excused := column.Unless != "" && found[column.Unless] && column.Chosen == "" && bindings[i].Index < 0; faults[i] != nil && !excused {
			return bindings, faults[i]
		}
	}
	return bindings, nil
}

func (c Column) find(header []string, words [][]string) (Binding, *problem.Error) {
	described := make([]Binding, len(header))
	for i, name := range header {
		described[i] = c.describe(name, words[i], i)
	}
	var ways []func(Binding) bool
	if c.Chosen != "" {
		ways = append(ways,
			func(b Binding) bool { return strconv.Itoa(b.Index+1) == c.Chosen },
			func(b Binding) bool { return b.Name == c.Chosen },
			func(b Binding) bool { return strings.EqualFold(b.Name, strings.TrimSpace(c.Chosen)) })
	} else {
		for _, names := range c.Names {
			usual := strings.Fields(names)
			ways = append(ways, func(b Binding) bool { return slices.Contains(usual, b.Base) })
		}
	}
	for _, fits := range ways {
		at := slices.IndexFunc(described, fits)
		if at < 0 {
			continue
		}
		if other := slices.IndexFunc(described[at+1:], fits); other >= 0 && !c.FirstOfEquals {
			return described[at], &problem.Error{
				What:   fmt.Sprintf("both %s and %s could be the column %s", Quote(header[at]), Quote(header[at+1+other]), c.Example),
				Remedy: c.remedy("rename one"),
			}
		}
		return described[at], nil
	}
	absent, among := Binding{Index: -1}, Quote(strings.Join(header, ", "))
	switch {
	case c.Chosen != "":
		return absent, &problem.Error{Key: c.Key, What: fmt.Sprintf("there is no column %s among %s", Quote(c.Chosen), among), Remedy: "give its name, or its position counted from 1"}
	case c.Optional:
		return absent, nil
	}
	return absent, &problem.Error{What: fmt.Sprintf("there is no column %s among %s", c.Example, among), Remedy: c.remedy("give the header a column of that name")}
}

func (c Column) remedy(inFile string) string {
	if c.Key == "" {
		return inFile
	}
	return inFile + ", or set " + c.Key + " to the right column's name or position"
}

// references end a name without changing what it holds, as in "Altitude (ft MSL)".
var references = []string{"utc", "msl", "amsl", "asl", "agl", "wgs84"}

// describe reads a name such as "Start time (ms)" as a base name and a unit.
func (c Column) describe(name string, words []string, index int) Binding {
	b := Binding{Index: index, Name: strings.TrimSpace(name), Scale: 1}
	for last := len(words) - 1; last > 0; last-- {
		if unit, scale := unitOf(words[last], c.Units); unit != "" && b.Unit == "" {
			b.Unit, b.Scale = unit, scale
		} else if !slices.Contains(references, words[last]) {
			break
		}
		words = words[:last]
	}
	b.Base = strings.Join(words, "")
	return b
}

// NameWords splits a name such as "Start time (ms)" or altitudeFeet into words, in lower case.
func NameWords(name string) []string {
	var spaced []rune
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced = append(spaced, ' ')
		}
		spaced, previous = append(spaced, unicode.ToLower(r)), r
	}
	return strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// unitOf returns which of some units a suffix such as "km" is a multiple of, or "".
func unitOf(suffix string, among []string) (unit string, scale float64) {
	if suffix == "" || strings.ContainsAny(suffix, "0123456789.,") {
		return "", 0
	}
	for _, unit := range among {
		if scale, err := units.Parse("1"+suffix, unit); err == nil {
			return unit, scale
		}
	}
	return "", 0
}
