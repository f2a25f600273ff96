package tracefile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/textfile"
	"github.com/terminode-sim/terminode/mobility"
)

func is3D(line string) bool {
	comment, ok := strings.CutPrefix(strings.TrimSpace(line), "#")
	return ok && strings.EqualFold(strings.TrimSpace(comment), "3D")
}

// readBonnMotion reads a line a node of `t x y`, or of `t x y z` after a #3D line.
func readBonnMotion(in *input) (mobility.Movement, error) {
	s := &samples{input: in}
	var words []string
	width := 3
	for in.Scan() {
		if is3D(in.Text()) {
			width = 4
		}
		if words = textfile.Fields(words[:0], in.Text()); len(words) > 0 {
			if err := s.putStops(strconv.Itoa(len(s.nodes)), words, width); err != nil {
				return mobility.Movement{}, err
			}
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

func (s *samples) putStops(id string, words []string, width int) error {
	const orTable = "; a table needs a header line, or mobility.columns"
	if len(words)%width != 0 {
		return s.Problem(fmt.Sprintf("the line has %d values, and a BonnMotion line has %d for each stop", len(words), width),
			"check that the file is not truncated, and that one with heights begins with #3D"+orTable)
	}
	before := 0.0
	for stop := range slices.Chunk(words, width) {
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
		before = t
	}
	return nil
}
