package tracefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	nodeColumn = iota
	xColumn
	yColumn
	timeColumn
	dateColumn
	onColumn
)

const (
	longitudeNames = "lon long lng longitude"
	latitudeNames  = "lat latitude"
)

func tableColumns(o Options) []textfile.Column {
	lengths := []string{units.Metres, units.Degrees}
	xNames := []string{"x posx xpos positionx xposition xcoord xcoordinate coordx easting vehiclex", longitudeNames}
	yNames := []string{"y posy ypos positiony yposition ycoord ycoordinate coordy northing vehicley", latitudeNames}
	if o.Units == Degrees {
		slices.Reverse(xNames)
		slices.Reverse(yNames)
	}
	return []textfile.Column{
		nodeColumn: {Example: "node", Key: "mobility.columns.node", Chosen: o.Columns.Node, Names: []string{
			"node nodeid", "vehicle vehicleid vehid taxi taxiid cab cabid car carid bus busid user userid device deviceid host hostid agent agentid mmsi",
			"id", "uid trackid trajectoryid trajid personid objectid", "name",
		}},
		xColumn: {Example: "x", Key: "mobility.columns.x", Chosen: o.Columns.X, Names: xNames, Units: lengths},
		yColumn: {Example: "y", Key: "mobility.columns.y", Chosen: o.Columns.Y, Names: yNames, Units: lengths},
		timeColumn: {Example: "time", Key: "mobility.columns.time", Chosen: o.Columns.Time, Units: []string{units.Seconds}, Optional: true, Names: []string{
			"t time simtime timesteptime", "timestamp datetime basedatetime ts unixtime epoch gpstime", "seconds second sec secs", "date",
		}},
		dateColumn: {Example: "date", Names: []string{"date"}, Optional: true},
		onColumn:   {Example: "radio_on", Key: "mobility.columns.on", Chosen: o.Columns.On, Names: []string{"radioon on"}, Optional: true},
	}
}

// rows is a table of text or of typed columns, whose columns are those of tableColumns.
type rows interface {
	Next() bool
	Err() error
	Cell(column int) string
	Number(column int) (value float64, unit string, err error)
	CellProblem(column int, what, remedy string) *problem.Error
	// timestamp reads the time column, unless it holds a plain number.
	timestamp() (seconds float64, kind timeKind)
}

type textRows struct{ *textfile.Table }

func (r textRows) timestamp() (float64, timeKind) { return textTimestamp(r) }

func textTimestamp(r rows) (float64, timeKind) {
	text := r.Cell(timeColumn)
	if _, ok := textfile.Number(text); ok {
		return 0, 0
	}
	seconds, kind := readTimestamp(text)
	if date := r.Cell(dateColumn); date != "" && (kind == 0 || kind == timeOfDay) {
		return readTimestamp(date + " " + text)
	}
	return seconds, kind
}

func readCSV(in *input) (mobility.Movement, error) {
	columns := tableColumns(in.options)
	if !textfile.ResemblesTable(in.File, columns) {
		first := in.SkipComments()
		line := in.Line + 1 + slices.IndexFunc(in.Ahead(), func(line string) bool { return strings.TrimSpace(line) == first })
		return mobility.Movement{}, in.problemAt(line, textfile.Quote(first)+" begins no known movement format",
			"use ns-2, BonnMotion, SUMO FCD, GloMoSim, The ONE, or a table with a header such as node,t_s,x_m,y_m; name other columns in mobility.columns")
	}
	table, err := textfile.NewTable(in.File, columns)
	if err != nil {
		return mobility.Movement{}, err
	}
	return readTable(in, textRows{table}, table.Bindings)
}

type tableReader struct {
	samples
	rows     rows
	bindings []textfile.Binding
	// units is what the options, the header or the cells say, if anything.
	units         Units
	timeKind      timeKind
	timeUnitKnown bool
}

func readTable(in *input, table rows, bindings []textfile.Binding) (mobility.Movement, error) {
	r := &tableReader{samples: samples{input: in}, rows: table, bindings: bindings, units: in.options.Units}
	if err := r.unitsOfHeader(); err != nil {
		return mobility.Movement{}, err
	}
	for table.Next() {
		if err := r.row(); err != nil {
			return mobility.Movement{}, err
		}
	}
	if err := table.Err(); err != nil {
		return mobility.Movement{}, err
	}
	if err := r.settleTableTimes(); err != nil {
		return mobility.Movement{}, err
	}
	r.trimIDs()
	r.sort()
	units, err := r.toMetres(r.units, "")
	if err != nil {
		return mobility.Movement{}, err
	}
	if err := r.refuseDoubles(units == Degrees); err != nil {
		return mobility.Movement{}, err
	}
	if bindings[timeColumn].Base == "timesteptime" { // SUMO's output, as CSV
		return r.movement(Listed), nil
	}
	r.warnOfStragglers()
	return r.movement(Always), nil
}

func (r *tableReader) unitsOfHeader() error {
	named := func(column int, names string) bool {
		return slices.Contains(strings.Fields(names), r.bindings[column].Base)
	}
	x, y := r.bindings[xColumn], r.bindings[yColumn]
	if named(xColumn, latitudeNames) || named(yColumn, longitudeNames) {
		return r.Problem("x is longitude and y is latitude, not the other way round", "swap mobility.columns.x and mobility.columns.y")
	}
	isDegrees := named(xColumn, longitudeNames)
	if isDegrees != named(yColumn, latitudeNames) && r.options.Columns.X == "" && r.options.Columns.Y == "" {
		return r.Problem(fmt.Sprintf("the columns %s and %s are not a pair", textfile.Quote(x.Name), textfile.Quote(y.Name)), "name two that are in mobility.columns.x and mobility.columns.y")
	}
	// mobility.units overrules a name, since projected traces often keep theirs.
	if isDegrees && r.units == "" && x.Unit != units.Metres {
		r.units = Degrees
	}
	return nil
}

func (r *tableReader) row() error {
	id := r.rows.Cell(nodeColumn)
	if textfile.Missing(id) {
		if id == "" && r.rows.Cell(xColumn) == "" && r.bindings[timeColumn].Base == "timesteptime" {
			return nil // a step without vehicles
		}
		return r.rows.CellProblem(nodeColumn, "the row has no id", "fill it in, or remove the row")
	}
	t, err := r.time()
	if err != nil {
		return err
	}
	x, err := r.length(xColumn)
	if err != nil {
		return err
	}
	y, err := r.length(yColumn)
	if err != nil {
		return err
	}
	off, err := r.isOff()
	if err != nil {
		return err
	}
	return r.add(r.input, id, sample{t: t, at: spatial.Point{X: x, Y: y}, line: int32(r.Line), off: off})
}

func (r *tableReader) length(column int) (float64, error) {
	value, unit, err := r.rows.Number(column)
	if err != nil {
		return 0, err
	}
	if unit != "" {
		stated := Metres
		if unit == units.Degrees {
			stated = Degrees
		}
		if r.units != "" && (r.units == Degrees) != (stated == Degrees) {
			return 0, r.rows.CellProblem(column, fmt.Sprintf("this is in %s, but mobility.units or another column says %s", stated, r.units), "make them agree")
		}
		r.units = stated
	}
	return value, r.checkCoordinate(value)
}

func (r *tableReader) isOff() (bool, error) {
	if r.bindings[onColumn].Index < 0 {
		return false, nil
	}
	switch text := r.rows.Cell(onColumn); strings.ToLower(text) {
	case "true", "1", "1.0", "yes", "on":
		return false, nil
	case "false", "0", "0.0", "no", "off":
		return true, nil
	default:
		return false, r.rows.CellProblem(onColumn, textfile.Quote(text)+" does not say whether the radio is on", "write true or false")
	}
}

// trimIDs undoes what happens to whole ids in a column of floats: 7.0 is node 7.
func (r *tableReader) trimIDs() {
	for _, zeros := range []string{".0", ",0", ".00", ",00"} {
		if !slices.ContainsFunc(r.nodes, func(node *member[sample]) bool {
			whole, ok := strings.CutSuffix(node.id, zeros)
			return !ok || !isWhole(whole)
		}) {
			for _, node := range r.nodes {
				node.id = strings.TrimSuffix(node.id, zeros)
			}
		}
	}
}
