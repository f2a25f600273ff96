package textfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

// The separators of cells. A space stands for any run of white space.
const separators = ",;\t| "

// Bounds on the search for a header, which may stand among the last comments or after a title.
const (
	maxTitleLines  = 60
	maxHeaderBytes = 16 << 10
)

// reading is one way to take a line as the header.
type reading struct {
	line      int // among those ahead
	comment   bool
	separator byte
	cells     []string
	bindings  []Binding
	err       *problem.Error
}

// merit ranks readings. Among those that fail it picks the one that gives the most helpful message.
func (r *reading) merit() []int {
	merit := []int{0, 0, 0, min(len(r.cells), 3)}
	if r.err == nil {
		merit[0] = 1
	}
	if !r.comment {
		merit[1] = 1
	}
	for _, b := range r.bindings {
		if b.Index >= 0 {
			merit[2]++
		}
	}
	return merit
}

func (t *Table) bestReading() reading {
	ahead := t.Ahead()
	first := slices.IndexFunc(ahead, func(line string) bool { return strings.TrimSpace(line) != "" && !isComment(line) })
	best := reading{line: max(first, 0), comment: true, err: &problem.Error{
		What: "this is not a header: it is too long, or leaves a quote open", Remedy: "check that it is the right file",
	}}
	for i := max(0, first-maxTitleLines); i < min(len(ahead), first+maxTitleLines) && (best.err != nil || best.comment); i++ {
		for _, separator := range []byte(separators) {
			line := ahead[i]
			if len(line) > maxHeaderBytes || separator != ',' && strings.IndexByte(line, separator) < 0 {
				continue
			}
			r := reading{line: i, comment: isComment(line), separator: separator}
			if r.comment {
				line = strings.TrimLeft(line, "# ")
			}
			var closed bool
			if r.cells, closed = splitCells(nil, line, separator); !closed {
				continue
			}
			if t.bind(&r, ahead[i+1:]); slices.Compare(r.merit(), best.merit()) > 0 {
				best = r
			}
		}
	}
	return best
}

// bind finds the columns in a reading's cells, but for those that do not fit the row after it.
func (t *Table) bind(r *reading, after []string) {
	r.bindings, r.err = Bind(r.cells, t.columns)
	next := slices.IndexFunc(after, func(line string) bool { return strings.Trim(line, separators) != "" && !isComment(line) })
	for i, column := range t.columns {
		if at := r.bindings[i].Index; column.Fits != nil && column.Chosen == "" && at >= 0 && next >= 0 {
			if row, _ := splitCells(nil, after[next], r.separator); at >= len(row) || !column.Fits(r.bindings[i].Base, row[at]) {
				others := slices.Clone(t.columns)
				others[i].Names = nil
				r.bindings, r.err = Bind(r.cells, others)
			}
		}
	}
}

// HasHeader reports whether one of the next lines names the columns.
func HasHeader(f *File, columns []Column) bool {
	return (&Table{File: f, columns: columns}).bestReading().err == nil
}

// ResemblesTable reports whether one of the next lines names any of the columns, or some are chosen.
func ResemblesTable(f *File, columns []Column) bool {
	return slices.ContainsFunc(columns, func(c Column) bool { return c.Chosen != "" }) ||
		slices.ContainsFunc((&Table{File: f, columns: columns}).bestReading().bindings, func(b Binding) bool { return b.Index >= 0 })
}

// BareRows splits the lines ahead by the separator that gives them all the same number of cells, at least two.
// It returns nil if there is none.
func BareRows(f *File) [][]string {
	for _, separator := range []byte("\t;|, ") {
		var rows [][]string
		for _, line := range f.Ahead() {
			if strings.TrimSpace(line) == "" || isComment(line) {
				continue
			}
			cells, closed := splitCells(nil, line[:min(len(line), maxHeaderBytes)], separator)
			if !closed || len(line) > maxHeaderBytes || len(cells) < 2 || rows != nil && len(cells) != len(rows[0]) {
				rows = nil
				break
			}
			rows = append(rows, cells)
		}
		if rows != nil {
			return rows
		}
	}
	return nil
}

// findHeader leaves the file before the first row.
func (t *Table) findHeader() error {
	best := t.bestReading()
	if best.err != nil {
		best.err.File, best.err.Line = t.Path, t.Line+best.line+1
		return best.err
	}
	t.header, t.separator, t.Bindings = best.cells, best.separator, best.bindings
	for range best.line {
		t.Scan()
	}
	if !t.headerIsRow() {
		t.Scan()
		return nil
	}
	for i, b := range t.Bindings {
		t.Bindings[i] = Binding{Index: b.Index, Name: "column " + strconv.Itoa(b.Index+1), Scale: 1}
	}
	t.header = make([]string, len(t.header))
	return nil
}

// valueLike matches the beginning of a number, a date or a point.
var valueLike = regexp.MustCompile(`(?i)^(?:srid=|point\s*[zm]*\s*\(|[(\[]?\s*[-+−]?[.,]?\d)`)

// headerIsRow reports whether a column of quantities that was chosen by position begins with one.
func (t *Table) headerIsRow() bool {
	for i, b := range t.Bindings {
		if valueLike.MatchString(b.Name) && len(t.columns[i].Units) > 0 && t.columns[i].Chosen == strconv.Itoa(b.Index+1) {
			return true
		}
	}
	return false
}
