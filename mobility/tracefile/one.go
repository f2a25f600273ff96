package tracefile

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/mobility"
)

// readONE reads The ONE's external movement: a header of bounds, then lines of `t id x y`.
func readONE(in *input) (mobility.Movement, error) {
	r := &oneReader{samples: samples{input: in}}
	var words []string
	for in.Scan() {
		if words = textfile.Fields(words[:0], in.Text()); len(words) > 0 {
			if err := r.line(words); err != nil {
				return mobility.Movement{}, err
			}
		}
	}
	if err := in.Err(); err != nil {
		return mobility.Movement{}, err
	}
	// Converters stop up to a step short of the header's time.
	if promised := r.bounds[1]; r.step > 0 && promised-r.latest > 2*r.step {
		what := fmt.Sprintf("the positions end at %g s, and the header promises %g s", r.latest, promised)
		if in.Unended() {
			return mobility.Movement{}, in.Problem(what, "the file is truncated: copy or make it again")
		}
		in.warn(in.Line, what, "check that the file is not truncated")
	}
	in.warnOf(r.strays, "is outside the bounds of the first line", "check that this is a file of The ONE, with lines of `t id x y`")
	if err := r.settleTimes(true); err != nil {
		return mobility.Movement{}, err
	}
	r.sort()
	r.warnOfStragglers()
	err := r.refuseDoubles(false)
	return r.movement(Always), err
}

type oneReader struct {
	samples
	bounds       []float64 // least and greatest time, x, y and perhaps z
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
	at, err := r.point(words[2:])
	if err != nil {
		return err
	}
	const rounding = 1
	if b := r.bounds; t < b[0]-rounding || t > b[1]+rounding || at.X < b[2]-rounding || at.X > b[3]+rounding || at.Y < b[4]-rounding || at.Y > b[5]+rounding {
		r.strays.add(words[1], r.Line)
	}
	return r.put(words[1], t, at)
}
