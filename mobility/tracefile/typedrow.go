package tracefile

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/base/units"
)

// cell is a value of Parquet, Arrow or JSON. The zero value is null.
type cell struct {
	kind   cellKind
	text   string
	number float64
	whole  int64
}

type cellKind uint8

const (
	null cellKind = iota
	anyText
	anyNumber
	wholeNumber
	// These three count seconds: since 1970, since midnight, and from nothing in particular.
	instant
	clockTime
	duration
)

func textCell(text string) cell {
	if !isWKB(text) {
		text = strings.TrimSpace(text)
	}
	return cell{kind: anyText, text: text}
}

func numberCell(number float64) cell { return cell{kind: anyNumber, number: number} }

func wholeCell(n int64) cell { return cell{kind: wholeNumber, number: float64(n), whole: n} }

func secondsOf(count int64, unit time.Duration) float64 {
	inSecond := int64(time.Second / unit)
	return float64(count/inSecond) + float64(count%inSecond)/float64(inSecond)
}

// typedRow is a row of cells.
type typedRow struct {
	*input
	bindings []textfile.Binding
	cells    [columnCount]cell
}

func (r *typedRow) Cell(column int) string {
	switch c := &r.cells[column]; c.kind {
	case null, anyText:
		return c.text
	case wholeNumber:
		return strconv.FormatInt(c.whole, 10)
	case instant:
		return time.Unix(int64(c.number), 0).UTC().Format(time.DateOnly) // only the column of dates is read so
	case clockTime:
		return time.UnixMicro(int64(math.Round(c.number * 1e6))).UTC().Format("15:04:05.999999")
	default:
		return strconv.FormatFloat(c.number, 'f', -1, 64)
	}
}

func (r *typedRow) missing(column int) bool {
	c := &r.cells[column]
	return c.kind <= anyText && textfile.Missing(c.text) || math.IsNaN(c.number)
}

func (r *typedRow) Number(column int) (float64, string, error) {
	value, ok := r.cells[column].number, true
	switch r.cells[column].kind {
	case null:
		return 0, "", r.CellProblem(column, "the cell is null", "fill it in, or remove the row")
	case duration:
		return value, units.Seconds, nil
	case anyText, instant, clockTime:
		value, ok = textfile.Number(r.Cell(column))
	}
	if !ok || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, "", r.CellProblem(column, textfile.Quote(r.Cell(column))+" is not a finite number", "mend or remove the row")
	}
	return float64(value * r.bindings[column].Scale), r.bindings[column].Unit, nil
}

func (r *typedRow) timestamp() (float64, timeKind) {
	switch c := &r.cells[timeColumn]; c.kind {
	case instant:
		return c.number, zonedDate
	case anyText, clockTime:
		return textTimestamp(r)
	}
	return 0, 0
}

func (r *typedRow) CellProblem(column int, what, remedy string) *problem.Error {
	bad := r.Problem(what, remedy)
	bad.Key = r.bindings[column].Name
	return bad
}
