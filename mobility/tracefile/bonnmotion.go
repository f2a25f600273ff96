package tracefile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/mobility"
)

func is3D(line string) bool {
	comment, ok := strings.CutPrefix(strings.TrimSpace(line), "#")
	return ok && strings.EqualFold(strings.TrimSpace(comment), "3D")
}

// readBonnMotion reads a line a node of `t x y`, or of `t x y z` after a #3D line.
func readBonnMotion(in *input) (mobility.Movement, error) {
	s := &samples{input: in}
	width := 3
	for in.Scan() {
		if is3D(in.Text()) {
			width = 4
		}
		if err := s.putStops(width); err != nil {
			return mobility.Movement{}, err
		}
	}
	if err := in.Err(); err != nil {
		return mobility.Movement{}, err
	}
	first, last := s.span()
	if first != last && in.records == len(s.nodes) {
		in.warn(0, "each line is read as BonnMotion's `t x y`, a node that never moves", "if the first number is an id, add a header line such as `id x y`")
	}
	err := s.refuseDoubles(true)
	return s.movement(Always), err
}

// putStops adds the node of the current line, unless that is blank.
func (s *samples) putStops(width int) error {
	const orTable = "; a table needs a header line, or mobility.columns"
	values := 0
	for range textfile.Words(s.Text()) {
		values++
	}
	if values%width != 0 {
		return s.Problem(fmt.Sprintf("the line has %d values, and a BonnMotion line has %d for each stop", values, width),
			"check that the file is not truncated, and that one with heights begins with #3D"+orTable)
	}
	id, before := strconv.Itoa(len(s.nodes)), 0.0
	stop := make([]string, 0, width)
	for word := range textfile.Words(s.Text()) {
		if stop = append(stop, word); len(stop) < width {
			continue
		}
		t, err := s.seconds(stop[0])
		if err != nil {
			return err
		}
		if t < before {
			return s.Problem(fmt.Sprintf("the stop at %g s comes after one at %g s", t, before),
				"put a BonnMotion line's stops in the order of time, and begin a file with heights with #3D"+orTable)
		}
		at, err := s.point(stop[1:])
		if err != nil {
			return err
		}
		if err := s.put(id, t, at); err != nil {
			return err
		}
		before, stop = t, stop[:0]
	}
	return nil
}
