package tracefile

import (
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/base/units"
)

// typedRows walks the rows of a Parquet or Arrow file.
type typedRows struct {
	in       *input
	source   batches
	bindings []textfile.Binding
	arrays   []arrow.Array
	row      int // within the arrays
	err      error
}

func (r *typedRows) Next() bool {
	for r.row++; r.arrays == nil || r.row >= r.arrays[nodeColumn].Len(); r.row = 0 {
		if r.arrays, r.err = r.source.next(r.bindings); r.err != nil {
			return false
		}
	}
	r.in.Line++
	return true
}

func (r *typedRows) Err() error {
	if r.err == io.EOF { //nolint:errorlint // one that is wrapped means a truncated file
		return nil
	}
	return r.err
}

// cell returns the array and the index that hold a cell's value, or nil if it has none.
func (r *typedRows) cell(column int) (arrow.Array, int) {
	values := r.arrays[column]
	if values == nil || values.IsNull(r.row) {
		return nil, 0
	}
	if coded, ok := values.(*array.Dictionary); ok {
		return coded.Dictionary(), coded.GetValueIndex(r.row)
	}
	return values, r.row
}

func (r *typedRows) Cell(column int) string {
	switch values, i := r.cell(column); values := values.(type) {
	case nil:
		return ""
	case *array.Binary:
		return values.ValueString(i)
	case *array.Float64:
		return strconv.FormatFloat(values.Value(i), 'f', -1, 64)
	default:
		return strings.TrimSpace(values.ValueStr(i))
	}
}

func (r *typedRows) Number(column int) (float64, string, error) {
	value, ok := 0.0, true
	switch values, i := r.cell(column); values := values.(type) {
	case nil:
		return 0, "", r.CellProblem(column, "the cell is null", "fill it in, or remove the row")
	case *array.Float64:
		value = values.Value(i)
	case *array.Float32:
		value = float64(values.Value(i))
	case *array.Int64:
		value = float64(values.Value(i))
	case *array.Duration:
		return secondsOf(int64(values.Value(i)), values.DataType().(*arrow.DurationType).Unit), units.Seconds, nil
	default:
		value, ok = textfile.Number(r.Cell(column))
	}
	if !ok || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, "", r.CellProblem(column, textfile.Quote(r.Cell(column))+" is not a finite number", "mend or remove the row")
	}
	return float64(value * r.bindings[column].Scale), r.bindings[column].Unit, nil
}

func (r *typedRows) timestamp() (float64, timeKind) {
	switch values, i := r.cell(timeColumn); values := values.(type) {
	case *array.Timestamp:
		return secondsOf(int64(values.Value(i)), values.DataType().(*arrow.TimestampType).Unit), zonedDate
	case *array.Float64, *array.Int64:
		return 0, 0
	}
	return textTimestamp(r)
}

func secondsOf(count int64, unit arrow.TimeUnit) float64 {
	inSecond := int64(1e9 / unit.Multiplier())
	return float64(count/inSecond) + float64(count%inSecond)/float64(inSecond)
}

func (r *typedRows) CellProblem(column int, what, remedy string) *problem.Error {
	bad := r.in.Problem(what, remedy)
	bad.Key = r.bindings[column].Name
	return bad
}
