package tracefile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// markedWidth returns the number of values for each stop that a #2D or #3D line states, or 0.
func markedWidth(line string) int {
	if comment, ok := strings.CutPrefix(strings.TrimSpace(line), "#"); ok && len(comment) < 10 {
		return map[string]int{"2D": 3, "3D": 4}[strings.ToUpper(strings.TrimSpace(comment))]
	}
	return 0
}

type bonnMotionReader struct {
	*samples
	width  int
	marked bool
	lines  int

	// A table has lines of one length that begin at different times.
	ragged, staggered bool
	// not3D is set once a line cannot be `t x y z`, and notLevel once it would then change its height.
	not3D, notLevel bool
}

// readBonnMotion reads a line a node of `t x y`, or of `t x y z` after a #3D line.
func readBonnMotion(s *samples) error {
	r := &bonnMotionReader{samples: s, width: 3}
	s.units, s.doubles = Metres, warnOfDoubles
	for s.Scan() {
		if width := markedWidth(s.Text()); width != 0 {
			r.width, r.marked = width, true
		}
		if err := r.putStops(); err != nil {
			return err
		}
	}
	if err := s.Err(); err != nil || r.marked {
		return err
	}
	const either, markIt = "the lines could be stops of `t x y` or of `t x y z`", "begin the file with a line #3D if it has heights, or #2D if not"
	switch tabular := r.staggered && !r.ragged; {
	case !r.not3D && !r.notLevel:
		return s.problemAt(s.nodes[0].records[0].line, either, markIt)
	case tabular && s.records == r.lines:
		s.warn(0, "each line is read as BonnMotion's `t x y`, a node that never moves", "if the first number is an id, add a header line such as `id x y`")
	case tabular:
		s.warn(0, "each line is read as one node's stops, as BonnMotion writes them, though it could be a row of a table",
			"if it is, add a header line such as `t node x y`; if not, begin the file with a line #2D, or #3D if it has heights")
	case !r.not3D:
		s.warn(0, either+", and are read as `t x y`", markIt)
	}
	return nil
}

// putStops adds the node of the current line, unless that is blank.
func (r *bonnMotionReader) putStops() error {
	const orTable = "; a table needs a header line, or mobility.columns"
	values := 0
	for range textfile.Words(r.Text()) {
		values++
	}
	if values%r.width != 0 {
		return r.Problem(fmt.Sprintf("the line has %d values, and a BonnMotion line has %d for each stop", values, r.width),
			"check that the file is not truncated, and that one with heights begins with #3D"+orTable)
	}
	id, before := strconv.Itoa(len(r.nodes)), 0.0
	stop := make([]string, 0, r.width)
	for word := range textfile.Words(r.Text()) {
		if stop = append(stop, word); len(stop) < r.width {
			continue
		}
		t, err := r.seconds(stop[0])
		if err != nil {
			return err
		}
		if t < before {
			return r.Problem(fmt.Sprintf("the stop at %g s comes after one at %g s", t, before),
				"put a BonnMotion line's stops in the order of time, and begin a file with heights with #3D"+orTable)
		}
		if err := r.put(id, t, stop[1:]); err != nil {
			return err
		}
		before, stop = t, stop[:0]
	}
	if values > 0 && !r.marked {
		r.weighOtherReadings(r.last.records)
	}
	return nil
}

// weighOtherReadings notes what a line, read as `t x y`, says against being a table's row or `t x y z`.
func (r *bonnMotionReader) weighOtherReadings(stops []sample) {
	r.lines++
	first := r.nodes[0].records
	r.ragged, r.staggered = r.ragged || len(stops) != len(first), r.staggered || stops[0].t != first[0].t
	value := func(i int) float64 { return [...]float64{stops[i/3].t, stops[i/3].at.X, stops[i/3].at.Y}[i%3] }
	r.not3D = r.not3D || len(stops)%4 != 0
	for i := 4; i < 3*len(stops) && !r.not3D; i += 4 {
		r.not3D, r.notLevel = value(i) <= value(i-4), r.notLevel || value(i+3) != value(3)
	}
}
