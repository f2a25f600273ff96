package tracefile

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// readONE reads The ONE's external movement: a header of bounds, then lines of `t id x y`.
func readONE(s *samples) error {
	r := &oneReader{samples: s}
	s.units, s.logged, s.timeKind, s.timeUnitKnown = Metres, true, plainNumber, true
	var words []string
	for s.Scan() {
		if words = textfile.Fields(words[:0], s.Text()); len(words) > 0 {
			if err := r.line(words); err != nil {
				return err
			}
		}
	}
	if err := s.Err(); err != nil {
		return err
	}
	// Converters stop up to a step short of the header's time.
	if promised := r.bounds[1]; r.step > 0 && promised-r.latest > 2*r.step {
		what := fmt.Sprintf("the positions end at %g s, and the header promises %g s", r.latest, promised)
		if s.Unended() {
			return s.Problem(what, "the file is truncated: copy or make it again")
		}
		s.warn(s.here(), what, "check that the file is not truncated")
	}
	s.warnOf(r.strays, "is outside the bounds of the first line", "check that this is a file of The ONE, with lines of `t id x y`")
	return nil
}

type oneReader struct {
	*samples
	bounds       []float64 // minimum and maximum time, x, y and perhaps z
	width        int
	latest, step float64
	strays       tally
}

func (r *oneReader) line(words []string) error {
	if r.bounds == nil {
		for _, word := range words {
			bound, err := r.number(word, "bound")
			if err != nil {
				return err
			}
			r.bounds = append(r.bounds, bound)
		}
		return nil
	}
	if r.width == 0 {
		r.width = len(words)
	}
	if len(words) != r.width {
		return r.Problem(fmt.Sprintf("the line has %d values, and those before it %d", len(words), r.width), "write `t id x y`, and check that the file is not truncated")
	}
	t, err := r.number(words[0], "time")
	if err != nil {
		return err
	}
	if r.records > 0 {
		r.step = max(r.step, t-r.latest)
	}
	r.latest = max(r.latest, t)
	one, err := r.place(words[2:])
	if err != nil {
		return err
	}
	const rounding = 1
	if at, b := one.at, r.bounds; t < b[0]-rounding || t > b[1]+rounding || at.X < b[2]-rounding || at.X > b[3]+rounding || at.Y < b[4]-rounding || at.Y > b[5]+rounding {
		r.strays.add(words[1], r.here())
	}
	one.t = t
	return r.add(r.input, words[1], one)
}
