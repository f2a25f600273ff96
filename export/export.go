// Package export writes and reads flat tables as Parquet or Arrow IPC files, in bounded memory.
//
// A file's bytes depend only on its columns, rows and metadata: rows are grouped by count, never
// by when they arrived.
package export

import (
	"math"
	"strconv"
)

// Format is a file format, named as its files end.
type Format string

// The formats.
const (
	Parquet Format = "parquet"
	Arrow   Format = "arrow"
)

// Type is the type of a column.
type Type string

// The types.
const (
	Bool    Type = "bool"
	Int32   Type = "int32"
	Int64   Type = "int64"
	Float64 Type = "float64"
	String  Type = "string"
)

// Column describes one column of a table.
type Column struct {
	Name     string
	Type     Type
	Nullable bool
}

// vector holds a column's cells for one group of rows. It uses the one slice that suits its type,
// in which a null is the zero value; valid is kept for nullable columns only.
type vector struct {
	Column
	bools   []bool
	ints    []int64
	floats  []float64
	strings []string
	valid   []bool
}

func (v *vector) reset() {
	v.bools, v.ints, v.floats, v.strings, v.valid = v.bools[:0], v.ints[:0], v.floats[:0], v.strings[:0], v.valid[:0]
}

// Row is one row of a scan. Its cells are numbered in the order in which the columns were asked for.
// It is valid until the function that was given it returns.
type Row struct {
	vectors []vector
	index   int
}

// Null reports whether a cell has no value.
func (r Row) Null(cell int) bool {
	v := &r.vectors[cell]
	return v.Nullable && !v.valid[r.index]
}

// Bool returns a cell of a Bool column; a null is false.
func (r Row) Bool(cell int) bool { return r.vectors[cell].bools[r.index] }

// Int returns a cell of an integer column; a null is 0.
func (r Row) Int(cell int) int64 { return r.vectors[cell].ints[r.index] }

// Float returns a cell of any numeric column; a null is NaN.
func (r Row) Float(cell int) float64 {
	switch v := &r.vectors[cell]; {
	case r.Null(cell):
		return math.NaN()
	case v.Type == Float64:
		return v.floats[r.index]
	default:
		return float64(v.ints[r.index])
	}
}

// Text returns a cell of any column as text; a null is empty.
func (r Row) Text(cell int) string {
	switch v := &r.vectors[cell]; {
	case r.Null(cell):
		return ""
	case v.Type == String:
		return v.strings[r.index]
	case v.Type == Float64:
		return strconv.FormatFloat(v.floats[r.index], 'g', -1, 64)
	case v.Type == Bool:
		return strconv.FormatBool(v.bools[r.index])
	default:
		return strconv.FormatInt(v.ints[r.index], 10)
	}
}

func convert[To, From int32 | int64](to []To, from []From) []To {
	for _, value := range from {
		to = append(to, To(value))
	}
	return to
}
