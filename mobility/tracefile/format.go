package tracefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
)

type format struct {
	name string
	// read adds the current file to the samples.
	read func(*samples) error
	// takes lists the settings under mobility that bear on it, beside those that bear on all.
	takes string
}

const ofTables = "columns units presence times point_order speed_limit"

var (
	csvFormat        = format{"CSV", readCSV, ofTables}
	bonnMotionFormat = format{"BonnMotion", readBonnMotion, "presence"}

	glomosimLine = regexp.MustCompile(`^\d+\s+[\d.eE+-]+\s*[A-Za-z]{0,2}\s*\(`)
	jsonStart    = regexp.MustCompile(`^[\s\x1e]*(\{|\[\s*([{[\]]|$))`)
	wrappedJSON  = regexp.MustCompile("^\\s*(//|/\\*|```).*\\s+\\[?\\s*\\{")
	gpxStart     = regexp.MustCompile(`(?s)^(\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*<(\w+:)?gpx[\s>]`)
)

// recognise tells the format from how the file begins.
func recognise(in *input) (format, error) {
	switch {
	case in.HasPrefix("PAR1"):
		return format{"Parquet", readParquet, ofTables}, nil
	case in.HasPrefix("ARROW1"):
		return format{"Arrow", readArrow, ofTables}, nil
	}
	// These two may be one endless line.
	head := in.Head()
	switch {
	case jsonStart.MatchString(head):
		return format{"JSON", readJSON, ofTables}, nil
	case gpxStart.MatchString(head):
		return format{"GPX", readGPX, "presence speed_limit"}, nil
	}
	first := in.SkipComments()
	line := in.here() + mark(1+slices.IndexFunc(in.Ahead(), func(line string) bool { return strings.TrimSpace(line) == first }))
	switch {
	case first == "" && in.Err() != nil:
		return format{}, in.Err()
	case first == "" && in.options.Placement != "", glomosimLine.MatchString(first):
		return format{"GloMoSim", readGloMoSim, "placement"}, nil
	case first == "":
		return format{}, nil
	case jsonStart.MatchString(first), wrappedJSON.MatchString(head):
		return format{}, in.problemAt(in.here()+1, "this is JSON after a comment or a code fence", "remove all that is not JSON")
	case first[0] == '<':
		return format{"SUMO FCD", readSUMO, "units presence"}, nil
	case strings.HasPrefix(first, "now="):
		return format{"ns-3", readNS3, ""}, nil
	case first == "Geolife trajectory":
		return format{"GeoLife", readGeoLife, ofTables}, nil
	}
	if in.options.Columns != (Columns{}) && !textfile.IsScript(first) {
		return csvFormat, nil
	}
	for _, foreign := range foreignLines {
		if foreign.line.MatchString(first) && !textfile.HasHeader(in.File, in.tableColumns()) {
			return format{}, in.problemAt(line, "this is "+foreign.kind, foreign.remedy)
		}
	}
	switch {
	case textfile.IsScript(first):
		return format{"ns-2", readNS2, ""}, nil
	case textfile.HasHeader(in.File, in.tableColumns()):
		return csvFormat, nil
	}
	return recogniseBare(in, first, line)
}

// recogniseBare tells apart the formats that are only values.
func recogniseBare(in *input, first string, line mark) (format, error) {
	numeric := isNumeric(textfile.Fields(nil, first))
	switch {
	case numeric && slices.ContainsFunc(in.Ahead(), func(line string) bool { return markedWidth(line) != 0 }):
		return bonnMotionFormat, nil
	case numeric && isONE(in.Ahead()):
		return format{"ONE", readONE, "presence speed_limit"}, nil
	}
	if table := bareTable(textfile.BareRows(in.File)); table != nil && len(table[0]) <= widestBareTable {
		guessed, sure := table.guess(in.inFolder)
		isNumber := func(cell string) bool { _, ok := textfile.Number(cell); return ok }
		switch width := len(table[0]); {
		case sure:
			return format{"CSV", readGuessed(guessed), ofTables}, nil
		case guessed != Columns{}, !numeric && len(table.columns(isNumber)) >= 2:
			return format{}, in.refuseBare(line, guessed, false)
		case numeric && (in.inFolder || table.outdoesBonnMotion()):
			return format{}, in.refuseBare(line, guessed, width%3 == 0 || width%4 == 0)
		}
	}
	switch {
	case numeric:
		return bonnMotionFormat, nil
	case textfile.ResemblesTable(in.File, in.tableColumns()):
		return csvFormat, nil
	}
	return format{}, in.problemAt(line, textfile.Quote(first)+" begins no known movement format",
		"if it is a table, name its columns in mobility.columns; docs/input-files.md lists the formats")
}

// isNumeric looks at no more than the first words, so that a bad number further on is reported as one.
func isNumeric(words []string) bool {
	return len(words) >= 3 && !slices.ContainsFunc(words[:2], func(word string) bool {
		_, ok := textfile.Number(word)
		return !ok && !strings.EqualFold(word, "nan")
	})
}

// isONE looks for a header of bounds and then a position, whose widths no BonnMotion file has.
func isONE(lines []string) bool {
	var widths []int
	for _, line := range lines {
		if width := len(textfile.Fields(nil, line)); width > 0 {
			if widths = append(widths, width); len(widths) == 2 {
				return (widths[0] == 6 || widths[0] == 8) && (width == 4 || width == 5)
			}
		}
	}
	return false
}

// check refuses a setting that the format would ignore.
func (f format) check(in *input) error {
	o := in.options
	for _, setting := range []struct {
		name  string
		given bool
	}{
		{"placement", o.Placement != ""}, {"columns", o.Columns != Columns{}}, {"presence", o.Presence != ""},
		{"units", o.Units != "" && o.Units != f.ownUnits()}, {"times", o.Times != ""}, {"point_order", o.PointOrder != ""}, {"speed_limit", o.SpeedLimit != 0},
	} {
		if setting.given && !isOneOf(setting.name, f.takes) {
			remedy := "leave it out"
			if setting.name == "placement" {
				remedy += "; to add fixed nodes beside a trace, use groups (docs/groups.md)"
			}
			return &problem.Error{File: in.Path, Key: "mobility." + setting.name, What: fmt.Sprintf("it does not apply to %s files, and this is one", f.name), Remedy: remedy}
		}
	}
	return nil
}

func (f format) ownUnits() Units {
	if f.name == "GPX" {
		return Degrees
	}
	return Metres
}
