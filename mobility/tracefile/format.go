package tracefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/mobility"
)

type format struct {
	name string
	read func(*input) (mobility.Movement, error)
	// takes lists the settings under mobility that bear on it.
	takes []string
}

var glomosimLine = regexp.MustCompile(`^\d+\s+[\d.eE+-]+\s*[A-Za-z]{0,2}\s*\(`)

// recognise tells the format from the first line that is not a comment, and the one after it.
func recognise(in *input) (format, error) {
	ofTables := []string{"columns", "units", "presence"}
	switch {
	case in.HasPrefix("PAR1"):
		return format{"Parquet", readParquet, ofTables}, nil
	case in.HasPrefix("ARROW1"):
		return format{"Arrow", readArrow, ofTables}, nil
	}
	first := in.SkipComments()
	words := textfile.Fields(nil, first)
	switch {
	case first == "" && in.Err() != nil:
		return format{}, in.Err()
	case first == "" && in.options.Placement != "", glomosimLine.MatchString(first):
		return format{"GloMoSim", readGloMoSim, []string{"placement"}}, nil
	case first == "":
		return format{}, in.problemAt(max(in.Line, 1), "the file is empty, or all comments", "check that it was saved whole")
	case first[0] == '<':
		return format{"SUMO FCD", readSUMO, []string{"units", "presence"}}, nil
	case textfile.IsScript(first):
		return format{"ns-2", readNS2, nil}, nil
	case in.options.Columns != Columns{}, !isNumeric(words), textfile.HasHeader(in.File, tableColumns(in.options)):
		return format{"CSV", readCSV, ofTables}, nil
	case isONE(in.Ahead()):
		return format{"ONE", readONE, []string{"presence"}}, nil
	}
	return format{"BonnMotion", readBonnMotion, []string{"presence"}}, nil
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
		if is3D(line) {
			return false
		}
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
	}{{"placement", o.Placement != ""}, {"columns", o.Columns != Columns{}}, {"units", o.Units == Degrees}, {"presence", o.Presence != ""}} {
		if setting.given && !slices.Contains(f.takes, setting.name) {
			return &problem.Error{File: in.Path, Key: "mobility." + setting.name, What: fmt.Sprintf("it does not apply to %s files, and this is one", f.name), Remedy: "leave it out"}
		}
	}
	return nil
}
