package textfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/units"
)

// Table reads chosen columns from rows of separated values.
type Table struct {
	*File
	// Bindings says where each of the wanted columns is.
	Bindings []Binding

	columns   []Column
	separator byte
	header    []string
	cells     []string
	notation  notation
	suffixes  []suffix // the last one seen in each column
	fault     error
}

type suffix struct {
	text, unit string
	scale      float64
}

// NewTable finds the header and the separator, skipping any title. There need be no
// header if every column that is not optional is chosen by position.
func NewTable(f *File, columns []Column) (*Table, error) {
	if f.SkipComments() == "" {
		if f.Err() != nil {
			return nil, f.Err()
		}
		return nil, &problem.Error{File: f.Path, What: "the file is empty, or all comments", Remedy: "check that it was saved whole"}
	}
	t := &Table{File: f, columns: columns, suffixes: make([]suffix, len(columns))}
	if err := t.findHeader(); err != nil {
		return nil, err
	}
	for _, line := range f.Ahead() {
		if cells, _ := splitCells(nil, line, t.separator); !isComment(line) {
			for i, b := range t.Bindings {
				if b.Index >= 0 && b.Index < len(cells) && len(columns[i].Units) > 0 {
					if number, ok := readNumeral(cells[b.Index]); ok {
						t.notation.learn(number)
					}
				}
			}
		}
	}
	return t, nil
}

// isComment tells comments from rows that begin with a spreadsheet's error, such as #N/A.
func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "#") && !isSpreadsheetError(line)
}

func isSpreadsheetError(text string) bool {
	return strings.HasPrefix(text, "#") && slices.ContainsFunc([]string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"},
		func(fault string) bool { return strings.HasPrefix(text, fault) })
}

// Next advances to the next row that is not empty. After it returns false, see Err.
func (t *Table) Next() bool {
	for t.fault == nil && t.Scan() {
		if isComment(t.Text()) || !t.splitRow() {
			continue
		}
		filled := len(t.cells)
		for filled > 0 && t.cells[filled-1] == "" {
			filled--
		}
		if filled == 0 || slices.Equal(t.cells, t.header) { // files get joined end to end
			continue
		}
		t.fault = t.checkWidth(filled)
		return t.fault == nil
	}
	return false
}

// splitRow takes in more lines while a quote is open.
func (t *Table) splitRow() bool {
	const maxRowLines = 100
	row, first := t.Text(), t.Line
	for {
		var closed bool
		if t.cells, closed = splitCells(t.cells[:0], row, t.separator); len(t.cells) > maxFields {
			t.fault = t.Problem(fmt.Sprintf("the row has more than the limit of %d cells", maxFields), "check that it is the right file")
			return false
		} else if closed {
			return true
		}
		if t.Line-first == maxRowLines || len(row) > 1<<20 || !t.Scan() {
			t.fault = &problem.Error{File: t.Path, Line: first, What: "a quote is never closed", Remedy: "close it, or check that the file is not truncated"}
			return false
		}
		row += "\n" + t.Text()
	}
}

func (t *Table) checkWidth(filled int) error {
	if filled > len(t.header) {
		return t.Problem(fmt.Sprintf("the row has %d cells and the header %d", filled, len(t.header)),
			"quote any value that holds the separator, such as a number with a decimal comma")
	}
	if len(t.cells) >= len(t.header) {
		return nil
	}
	// Some programs leave out empty cells at the end of a row. That is safe only if none of them is wanted.
	wanted := slices.ContainsFunc(t.Bindings, func(b Binding) bool { return b.Index >= len(t.cells) })
	if wanted || t.separator == ' ' || t.Unended() && t.header[len(t.cells)] != "" {
		return t.Problem(fmt.Sprintf("the row has %d cells and the header %d", len(t.cells), len(t.header)),
			"complete or remove it, and check that the file is not truncated")
	}
	return nil
}

// Err returns the fault that ended Next, if any.
func (t *Table) Err() error {
	if err := t.File.Err(); err != nil {
		return err
	}
	return t.fault
}

// Header returns the names of all columns, which are empty if the table has no header.
func (t *Table) Header() []string { return t.header }

// Cell returns the text of a wanted column in this row, or "" if there is no such column.
func (t *Table) Cell(column int) string {
	if at := t.Bindings[column].Index; at >= 0 {
		return t.cells[at]
	}
	return ""
}

// CellProblem returns an error about a wanted column in this row.
func (t *Table) CellProblem(column int, what, remedy string) *problem.Error {
	err := t.Problem(what, remedy)
	err.Key = t.Bindings[column].Name
	return err
}

// Number returns the value of a cell, scaled by the unit that it or its column states, and that unit.
func (t *Table) Number(column int) (value float64, unit string, err error) {
	text := t.Cell(column)
	number, ok := readNumeral(text)
	scale := suffix{unit: t.Bindings[column].Unit, scale: t.Bindings[column].Scale}
	if ok && number.unit != "" {
		if scale = t.suffixes[column]; scale.text != number.unit {
			scale.text = number.unit
			scale.unit, scale.scale = unitOf(number.unit, t.columns[column].Units)
			t.suffixes[column] = scale
		}
		ok = scale.unit != ""
	}
	switch {
	case text == "":
		return 0, "", t.CellProblem(column, "the cell is empty", "fill it in, or remove the row")
	case !ok:
		return 0, "", t.CellProblem(column, Quote(text)+" is not a finite number, or is in an unknown unit", "write it like 12, 0.5 or 1e3")
	}
	value, err = t.settle(number, column)
	return float64(value * scale.scale), scale.unit, err
}

// settle reads a number such as 1,234 by the decimal mark that the table's other numbers use.
func (t *Table) settle(number numeral, column int) (float64, error) {
	const remedy = "use one decimal mark throughout, and no thousands separators"
	n := &t.notation
	if n.learn(number); n.contradicted() {
		return 0, t.CellProblem(column, fmt.Sprintf("%s has another decimal mark than the numbers before it, so %s on line %d is ambiguous",
			Quote(t.Cell(column)), Quote(n.doubt), n.doubtLine), remedy)
	}
	if !number.doubtful {
		return number.value, nil
	}
	mark := n.decimalMark(number.mark, t.separator)
	// A lone 12.345 among decimal commas is as likely to have been pasted in as to mean 12345.
	if mark == 0 || mark != number.mark && !n.grouped && !slices.Contains(t.columns[column].Units, units.Bytes) {
		return 0, t.CellProblem(column, fmt.Sprintf("%s is ambiguous: the %q may be a decimal mark or a thousands separator", Quote(t.Cell(column)), number.mark), remedy)
	}
	if n.assumed == 0 {
		n.assumed, n.doubt, n.doubtLine = mark, strings.Clone(t.Cell(column)), t.Line
	}
	if mark == number.mark {
		return number.value, nil
	}
	return math.Round(number.value * 1000), nil
}

// Missing reports whether a cell is empty, or holds what programs write for a missing value.
func Missing(cell string) bool {
	switch cell {
	case "", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "<NA>":
		return true
	}
	return isSpreadsheetError(cell)
}

// splitCells appends a row's cells, unquoted and trimmed. It reports false if a quote is left open.
// Unlike encoding/csv it allows space around quotes, and columns aligned with spaces.
// It stops once it is past maxFields.
func splitCells(cells []string, row string, separator byte) ([]string, bool) {
	padding := " \t"
	if separator == '\t' {
		padding = " "
	}
	for {
		row = strings.TrimLeft(row, padding)
		if separator == ' ' && row == "" || len(cells) > maxFields {
			return cells, true
		}
		quoted := ""
		if strings.HasPrefix(row, `"`) {
			var closed bool
			if quoted, row, closed = cutQuoted(row[1:]); !closed {
				return cells, false
			}
		}
		end := strings.IndexByte(row, separator)
		if separator == ' ' {
			end = strings.IndexAny(row, padding)
		}
		if end < 0 {
			return append(cells, strings.TrimSpace(quoted+row)), true
		}
		cells, row = append(cells, strings.TrimSpace(quoted+row[:end])), row[end+1:]
	}
}

func cutQuoted(text string) (quoted, rest string, closed bool) {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return strings.ReplaceAll(text[:i], `""`, `"`), text[i+1:], true
		}
		i++
	}
	return "", "", false
}
