package tracefile

import (
	"fmt"
	"math"
	"sort"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// Limits on a movement file, beside those of package textfile.
const (
	maxNodes   = 5_000_000
	maxRecords = 100_000_000 // positions and orders, each of which takes 40 bytes or less
	maxID      = 256         // bytes
	maxMetres  = 1e8         // from the origin, along each axis
	maxSeconds = 1e9
)

// input is a file being read, or the files of a folder in turn, with the checks that all formats share.
type input struct {
	*textfile.File
	path     string // as the user gave it
	options  Options
	encoding textfile.Encoding
	parts    []part
	inFolder bool
	// nodeOfFile is the id that the current file's name gives.
	nodeOfFile string

	records  int
	warnings []string
	warned   map[string]bool
}

// mark is a line, counted on through all the files. Mark 0 stands for the whole input.
type mark int32

// part is a file, with the mark before its first line.
type part struct {
	path   string
	before mark
}

func (in *input) begin(file *textfile.File, node string) {
	var before mark
	if in.File != nil {
		before = in.here() + 1
	}
	in.File, in.nodeOfFile, in.parts = file, node, append(in.parts, part{file.Path, before})
	file.Encoding = in.encoding
}

func (in *input) here() mark {
	return mark(min(int(in.parts[len(in.parts)-1].before)+in.Line, math.MaxInt32/2))
}

func (in *input) namesByFile() bool { return in.inFolder || in.options.Columns.Node == byFileName }

func (in *input) problemAt(line mark, what, remedy string) *problem.Error {
	if line == 0 {
		return &problem.Error{File: in.path, What: what, Remedy: remedy}
	}
	file := in.parts[sort.Search(len(in.parts), func(i int) bool { return in.parts[i].before >= line })-1]
	return &problem.Error{File: file.path, Line: int(line - file.before), What: what, Remedy: remedy}
}

// describe names a line within a message about another.
func (in *input) describe(line mark) string {
	at := in.problemAt(line, "", "")
	if in.inFolder {
		return fmt.Sprintf("line %d of %s", at.Line, at.File)
	}
	return fmt.Sprintf("line %d", at.Line)
}

// warn says a thing once, however many files give cause.
func (in *input) warn(line mark, what, remedy string) {
	const enough = 100
	if !in.warned[what] && len(in.warnings) < enough {
		in.warned[what], in.warnings = true, append(in.warnings, in.problemAt(line, what, remedy).Error())
	}
}

func (in *input) tooManyRecords() error {
	return in.Problem(fmt.Sprintf("the file has more than the limit of %d positions", maxRecords), "sample it less often, or cut it down")
}

// number reads a word that stands for the thing that noun names.
func (in *input) number(word, noun string) (float64, error) {
	value, ok := textfile.Number(word)
	if !ok {
		return 0, in.Problem(fmt.Sprintf("the %s %s is not a finite number", noun, textfile.Quote(word)), "write it like 12, 0.5 or 1e3")
	}
	return value, nil
}

func (in *input) seconds(word string) (float64, error) {
	t, err := in.number(word, "time")
	if err != nil {
		return 0, err
	}
	return t, in.checkTime(in.here(), t)
}

func (in *input) checkTime(line mark, t float64) error {
	switch {
	case t < 0:
		return in.problemAt(line, fmt.Sprintf("the time %g s is negative", t), "count time from 0")
	case t > maxSeconds:
		return in.problemAt(line, fmt.Sprintf("the time %g s is past the limit of %g s", t, maxSeconds), "count time from 0, in seconds")
	}
	return nil
}

func (in *input) coordinate(word string) (float64, error) {
	value, err := in.number(word, "coordinate")
	if err == nil && math.Abs(value) > maxMetres {
		err = in.tooFar(in.here(), value)
	}
	return value, err
}

func (in *input) tooFar(line mark, value float64) error {
	what := fmt.Sprintf("the coordinate %.10g is past the limit of %g m from the origin", value, maxMetres)
	if value == sumoNoPosition {
		return in.problemAt(line, what+": it is what SUMO writes for a vehicle without a position", "remove such lines, or name SUMO's --fcd-output file itself")
	}
	return in.problemAt(line, what, "check that it is a position, and in metres; if it is degrees multiplied by 1e7, name the columns lon_e7 and lat_e7")
}

// place reads x, y and perhaps z, as a sample of the current line.
func (in *input) place(words []string) (one sample, err error) {
	one.line = in.here()
	if one.at.X, err = in.coordinate(words[0]); err == nil {
		one.at.Y, err = in.coordinate(words[1])
	}
	if one.z = noHeight; err == nil && len(words) > 2 {
		one.z, err = in.coordinate(words[2])
	}
	return one, err
}

// tally counts the cases of something odd, so that one warning can speak for all.
type tally struct {
	count int
	// These are of the case that comes first in the file.
	line mark
	node string
}

func (t *tally) add(node string, line mark) {
	if t.count++; t.count == 1 || line < t.line {
		t.node, t.line = strings.Clone(node), line
	}
}

// warnOf gives one warning about a tally, in which what follows the node's name.
func (in *input) warnOf(t tally, what, remedy string) {
	in.warnOfEach(t, nodeName(t.node)+" "+what, remedy)
}

func (in *input) warnOfEach(t tally, what, remedy string) {
	if t.count > 1 {
		what += fmt.Sprintf(" (%d such cases)", t.count)
	}
	if t.count > 0 {
		in.warn(t.line, what, remedy)
	}
}

func nodeName(id string) string {
	if isWhole(id) {
		return "node " + id
	}
	return "node " + textfile.Quote(id)
}
