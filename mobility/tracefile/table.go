package tracefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/base/units"
)

// row is the current row of a table of text or of typed cells, whose columns are those of tableColumns.
type row interface {
	Cell(column int) string
	Number(column int) (value float64, unit string, err error)
	CellProblem(column int, what, remedy string) *problem.Error
	missing(column int) bool
	// timestamp reads the time column, unless it holds a plain number.
	timestamp() (seconds float64, kind timeKind)
}

type textRow struct{ *textfile.Table }

func (r textRow) missing(column int) bool { return textfile.Missing(r.Cell(column)) }

func (r textRow) timestamp() (float64, timeKind) { return textTimestamp(r) }

func readCSV(s *samples) error {
	table, err := textfile.NewTable(s.File, s.tableColumns())
	if err != nil {
		return err
	}
	r, err := newTableReader(s, table.Header(), table.Bindings)
	for err == nil && table.Next() {
		err = r.put(textRow{table})
	}
	return cmp.Or(err, table.Err())
}

// tableReader makes samples of the rows under one header.
type tableReader struct {
	*samples
	header   []string
	bindings []textfile.Binding
	// isSUMO is set for SUMO's output, and mayCount if the column of ids may only count the rows.
	isSUMO, mayCount bool
	timeLayout       digitLayout
}

// newTableReader takes in what the header says, and drops the bindings that are of no use beside the others.
func newTableReader(s *samples, header []string, bindings []textfile.Binding) (*tableReader, error) {
	r := &tableReader{samples: s, header: header, bindings: bindings}
	o := s.options.Columns
	s.logged = true
	r.isSUMO = bindings[timeColumn].Base == "timesteptime" || r.names("angle") && r.names("pos") && r.names("slope")
	s.stepped = s.stepped || r.isSUMO
	r.mayCount = o.Node == "" && isOneOf(bindings[nodeColumn].Base, counterNames) && r.has(timeColumn)
	if !r.isSUMO || !r.has(personXColumn) || !r.has(personYColumn) || bindings[rivalColumn].Base != "personid" {
		r.drop(personXColumn, personYColumn, personZColumn)
		if !r.mayCount {
			r.drop(rivalColumn)
		}
	}
	r.timesOfHeader()
	r.heightsOfHeader()
	if !r.has(xColumn) || !r.has(yColumn) {
		r.drop(xColumn, yColumn)
		r.pointsOfHeader()
		return r, nil
	}
	r.drop(pointColumn)
	return r, r.unitsOfHeader()
}

func (r *tableReader) has(column int) bool { return r.bindings[column].Index >= 0 }

func (r *tableReader) drop(columns ...int) {
	for _, column := range columns {
		r.bindings[column] = textfile.Binding{Index: -1}
	}
}

func (r *tableReader) names(name string) bool {
	return slices.ContainsFunc(r.header, func(other string) bool { return strings.EqualFold(other, name) })
}

func (r *tableReader) unitsOfHeader() error {
	x, y, z := r.bindings[xColumn], r.bindings[yColumn], r.bindings[zColumn]
	if isOneOf(x.Base, latitudeNames) || isOneOf(y.Base, longitudeNames) {
		return r.Problem("x is longitude and y is latitude, not the other way round", "swap mobility.columns.x and mobility.columns.y")
	}
	isDegrees := isOneOf(x.Base, longitudeNames)
	if isDegrees != isOneOf(y.Base, latitudeNames) && r.options.Columns.X == "" && r.options.Columns.Y == "" {
		return r.Problem(fmt.Sprintf("the columns %s and %s are not a pair", textfile.Quote(x.Name), textfile.Quote(y.Name)), "name two that are in mobility.columns.x and mobility.columns.y")
	}
	// mobility.units overrules a name, since projected traces often keep theirs.
	if isDegrees && r.units == "" && x.Unit != units.Metres {
		r.units = Degrees
	}
	for _, column := range []int{xColumn, yColumn} {
		if b := &r.bindings[column]; isDegrees && b.Base != stem(b.Base) && isOneOf(b.Base, longitudeNames+" "+latitudeNames) { // as in latitudeE7
			b.Scale = math.Pow10(-int(b.Base[len(b.Base)-1] - '0'))
		}
	}
	axes := []textfile.Binding{x, y, z}
	scaled := slices.IndexFunc(axes, func(b textfile.Binding) bool { return b.Unit == units.Metres && b.Scale != 1 })
	bare := slices.IndexFunc(axes, func(b textfile.Binding) bool { return b.Index >= 0 && b.Unit == "" })
	if scaled >= 0 && bare >= 0 && r.units == "" {
		r.warn(r.here(), fmt.Sprintf("the column %s names no unit, unlike %s, and is read as metres", textfile.Quote(axes[bare].Name), textfile.Quote(axes[scaled].Name)),
			"end its name in its unit, such as _m or _ft")
	}
	return nil
}

// put adds a row's sample.
func (r *tableReader) put(row row) error {
	id, axes := row.Cell(nodeColumn), [...]int{xColumn, yColumn, zColumn}
	switch {
	case !r.has(nodeColumn):
		id = r.nodeOfFile
		if !r.namesByFile() {
			id = strconv.Itoa(len(r.still))
		}
	case id == "" && r.has(personXColumn) && row.Cell(rivalColumn) != "":
		id, axes = personMark+row.Cell(rivalColumn), [...]int{personXColumn, personYColumn, personZColumn}
	case id == "" && r.isSUMO && row.Cell(xColumn) == "":
		return nil // an empty step, or a container
	case textfile.Missing(id):
		return row.CellProblem(nodeColumn, "the row has no id", "fill it in, or remove the row")
	}
	one := sample{line: r.here()}
	var err error
	if one.t, err = r.time(row); err != nil {
		return err
	}
	if err := r.position(row, axes, &one); err != nil {
		return err
	}
	if one.off, err = r.isOff(row); err != nil {
		return err
	}
	switch {
	case one.at.X == sumoNoPosition:
		r.putNowhere(id, one.t)
		return nil
	case !r.has(timeColumn):
		return r.putStill(id, one)
	case r.mayCount:
		return r.putCounted(id, row.Cell(rivalColumn), one)
	}
	return r.add(r.input, id, one)
}

func (r *tableReader) position(row row, axes [3]int, one *sample) (err error) {
	if r.has(pointColumn) {
		err = r.pointOfCell(row, one)
	} else if one.at.X, err = r.length(row, axes[0]); err == nil {
		one.at.Y, err = r.length(row, axes[1])
		one.z = noHeight
	}
	if err == nil && r.has(axes[2]) && !row.missing(axes[2]) {
		one.z, err = r.height(row, axes[2])
	}
	return err
}

func (r *tableReader) length(row row, column int) (float64, error) {
	value, unit, err := row.Number(column)
	if err != nil || unit == "" {
		return value, err
	}
	stated := Metres
	if unit == units.Degrees {
		stated = Degrees
	}
	if r.units != "" && (r.units == Degrees) != (stated == Degrees) {
		return 0, row.CellProblem(column, fmt.Sprintf("this is in %s, but mobility.units or another column says %s", stated, r.units), "make them agree")
	}
	r.units = cmp.Or(r.units, stated)
	return r.inFileUnits(value), nil
}

func (r *tableReader) isOff(row row) (bool, error) {
	if !r.has(onColumn) {
		return false, nil
	}
	switch text := row.Cell(onColumn); strings.ToLower(text) {
	case "true", "1", "1.0", "yes", "on":
		return false, nil
	case "false", "0", "0.0", "no", "off":
		return true, nil
	default:
		return false, row.CellProblem(onColumn, textfile.Quote(text)+" does not say whether the radio is on", "write true or false")
	}
}
