package tracefile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// bareTable is the first rows of a file that may be a table without a header. They have the same width.
type bareTable [][]string

const widestBareTable = 24

// number returns a cell's value, or NaN.
func (t bareTable) number(row, column int) float64 {
	if value, ok := textfile.Number(t[row][column]); ok {
		return value
	}
	return math.NaN()
}

// columns lists those whose cells all pass a test.
func (t bareTable) columns(fits func(cell string) bool) (found []int) {
	for column := range t[0] {
		if !slices.ContainsFunc(t, func(row []string) bool { return !fits(row[column]) }) {
			found = append(found, column)
		}
	}
	return found
}

// guess finds the columns of a GPS log: one of dates or Unix times, and a point or two neighbours in degrees.
// It is sure if a value beyond 90 shows which is the longitude.
func (t bareTable) guess(inFolder bool) (guessed Columns, sure bool) {
	position := func(column int) string { return strconv.Itoa(column + 1) }
	stamped := func(kinds ...timeKind) []int {
		return t.columns(func(cell string) bool {
			_, kind := readTimestamp(cell)
			if value, ok := textfile.Number(cell); ok {
				if kind = 0; value >= 5*earliestUnixTime {
					kind = plainNumber
				}
			}
			return slices.Contains(kinds, kind)
		})
	}
	times := stamped(plainNumber, localDate, zonedDate, slashedDate)
	if len(times) != 1 {
		return Columns{}, false
	}
	guessed = Columns{Node: "1", Time: position(times[0])}
	if slices.Contains(stamped(timeOfDay), times[0]+1) {
		guessed.Date, guessed.Time = guessed.Time, position(times[0]+1)
	}
	var first int
	if points := t.columns(func(cell string) bool { _, ok := readPoint(cell); return ok && strings.ContainsAny(cell, "([") }); len(points) == 1 {
		first, guessed.Point = points[0], position(points[0])
	} else if degrees := t.degrees(); len(degrees) == 2 && degrees[1] == degrees[0]+1 {
		first, guessed.X, guessed.Y = degrees[0], position(degrees[0]), position(degrees[1])
		polar := [2]bool{math.Abs(t.number(0, degrees[0])) > 90, math.Abs(t.number(0, degrees[1])) > 90}
		if sure = polar[0] != polar[1]; polar[1] {
			guessed.X, guessed.Y = guessed.Y, guessed.X
		}
	} else {
		return Columns{}, false
	}
	// A first column that holds anything else is taken for the id.
	if first == 0 || times[0] == 0 {
		guessed.Node, sure = byFileName, sure && inFolder
	}
	return guessed, sure
}

// degrees lists the columns that could be longitudes or latitudes, with a GPS receiver's decimals in most rows.
func (t bareTable) degrees() []int {
	return slices.DeleteFunc(t.columns(func(cell string) bool {
		value, ok := textfile.Number(cell)
		return ok && math.Abs(value) <= 180
	}), func(column int) bool {
		fine := 0
		for _, row := range t {
			if _, decimals, _ := strings.Cut(row[column], "."); len(decimals) >= 4 {
				fine++
			}
		}
		return 2*fine <= len(t)
	})
}

func (c Columns) asSetting() string {
	var given []string
	for _, pair := range [][2]string{{"node", c.Node}, {"date", c.Date}, {"time", c.Time}, {"x", c.X}, {"y", c.Y}, {"point", c.Point}} {
		if pair[1] != "" {
			given = append(given, pair[0]+": "+pair[1])
		}
	}
	return "mobility.columns to {" + strings.Join(given, ", ") + "}"
}

// outdoesBonnMotion reports whether numbers are likelier to be a table than BonnMotion's stops.
func (t bareTable) outdoesBonnMotion() bool {
	width, together, counting := len(t[0]), true, len(t) > 2
	for row := 1; row < len(t); row++ {
		together, counting = together && t.number(row, 0) == t.number(0, 0), counting && t.number(row, 1) == t.number(row-1, 1)+1
	}
	switch {
	case len(t) < 2:
		return false
	case width%3 != 0 && (width%4 != 0 || width == 4):
		return true
	case together: // as BonnMotion's nodes start
		return counting
	}
	return t.hasTracks(0, 1) || t.hasTracks(1, 0)
}

// hasTracks reports whether one column repeats a few ids, for each of which the other rises.
func (t bareTable) hasTracks(idColumn, timeColumn int) bool {
	latest := map[float64]float64{}
	for row := range t {
		id, now := t.number(row, idColumn), t.number(row, timeColumn)
		if before, seen := latest[id]; id != math.Trunc(id) || seen && !(now > before) {
			return false
		}
		latest[id] = now
	}
	return 1 < len(latest) && len(latest) <= len(t)/2
}

// readGuessed reads a table by the columns that guess is sure of, and says so.
func readGuessed(guessed Columns) func(*samples) error {
	return func(s *samples) error {
		s.warn(0, fmt.Sprintf("there is no header, so column %s is read as longitude, %s as latitude and %s as time", guessed.X, guessed.Y, guessed.Time),
			"to confirm that, set "+guessed.asSetting()+" and mobility.units to degrees")
		if s.options.Columns = guessed; s.units == "" {
			s.units = Degrees
		}
		return readCSV(s)
	}
}

// refuseBare asks for the columns of a table without a header.
func (in *input) refuseBare(line mark, guessed Columns, couldBeBonnMotion bool) error {
	remedy := "add a header line such as `t node x y`, or give the columns' positions in mobility.columns"
	switch {
	case guessed.Point != "":
		remedy = "if they fit, set " + guessed.asSetting() + ", and mobility.point_order to lon-lat or lat-lon"
	case guessed.X != "":
		remedy = "if they fit, set " + guessed.asSetting() + " and mobility.units to degrees; x must be the longitude, so swap x and y if it is not"
	case couldBeBonnMotion:
		remedy += "; only if each line is one node's stops, as BonnMotion writes them, begin the file with a line #2D or #3D"
	}
	return in.problemAt(line, "this seems to be a table without a header", remedy)
}

// readGeoLife reads a .plt file: six lines of preamble, then latitude, longitude, 0, altitude, days, date and time.
// Its altitudes are too often false to be read unasked.
func readGeoLife(s *samples) error {
	const preamble = 6
	for s.Line < preamble && s.Scan() {
	}
	if s.options.Columns == (Columns{}) {
		s.options.Columns = Columns{Node: byFileName, Y: "1", X: "2", Date: "6", Time: "7"}
	}
	s.units = Degrees
	return readCSV(s)
}
