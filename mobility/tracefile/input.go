package tracefile

import (
	"fmt"
	"math"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/spatial"
)

// Limits on a movement file, beside those of package textfile.
const (
	maxNodes   = 5_000_000
	maxRecords = 100_000_000 // positions and orders, each of which takes 40 bytes or less
	maxID      = 256         // bytes
	maxMetres  = 1e8         // from the origin, along each axis
	maxSeconds = 1e9
)

// input is a file being read, with the checks that all formats share.
type input struct {
	*textfile.File
	options  Options
	warnings []string
	records  int
	plane    *globe.Plane

	lowest, highest float64
	hasHeights      bool
}

func (in *input) problemAt(line int, what, remedy string) *problem.Error {
	return &problem.Error{File: in.Path, Line: line, What: what, Remedy: remedy}
}

func (in *input) warn(line int, what, remedy string) {
	in.warnings = append(in.warnings, in.problemAt(line, what, remedy).Error())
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
	return t, in.checkTime(t)
}

func (in *input) checkTime(t float64) error {
	switch {
	case t < 0:
		return in.Problem(fmt.Sprintf("the time %g s is negative", t), "count time from 0")
	case t > maxSeconds:
		return in.Problem(fmt.Sprintf("the time %g s is past the limit of %g s", t, maxSeconds), "count time from 0, in seconds")
	}
	return nil
}

func (in *input) coordinate(word string) (float64, error) {
	value, err := in.number(word, "coordinate")
	if err != nil {
		return 0, err
	}
	return value, in.checkCoordinate(value)
}

func (in *input) checkCoordinate(value float64) error {
	if math.Abs(value) <= maxMetres {
		return nil
	}
	return in.Problem(fmt.Sprintf("the coordinate %g is past the limit of %g m from the origin", value, maxMetres), "give positions in metres")
}

// point reads x and y, and notes the height that may follow them.
func (in *input) point(words []string) (p spatial.Point, err error) {
	if p.X, err = in.coordinate(words[0]); err != nil {
		return p, err
	}
	if p.Y, err = in.coordinate(words[1]); err != nil || len(words) == 2 {
		return p, err
	}
	return p, in.height(words[2])
}

// height notes a z, so that finish can tell if dropping them matters.
func (in *input) height(word string) error {
	z, err := in.coordinate(word)
	if !in.hasHeights {
		in.lowest, in.highest, in.hasHeights = z, z, true
	}
	in.lowest, in.highest = min(in.lowest, z), max(in.highest, z)
	return err
}

// tally counts the cases of something odd, so that one warning can speak for all.
type tally struct {
	count, line int
	node        string // of the case that comes first in the file
}

func (t *tally) add(node string, line int) {
	if t.count++; t.count == 1 || line < t.line {
		t.node, t.line = node, line
	}
}

// warnOf gives one warning about a tally, in which what follows the node's name.
func (in *input) warnOf(t tally, what, remedy string) {
	if t.count == 0 {
		return
	}
	if t.count > 1 {
		what += fmt.Sprintf(" (%d such cases)", t.count)
	}
	in.warn(t.line, nodeName(t.node)+" "+what, remedy)
}

func nodeName(id string) string {
	if isWhole(id) {
		return "node " + id
	}
	return "node " + textfile.Quote(id)
}
