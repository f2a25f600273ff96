package traffic

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// set obeys `$cbr_(0) set interval_ 4.0` and its like.
func (r *cbrReader) set(o *object, variable, word string) error {
	switch variable {
	case "fid_", "class_", "type_", "prio_":
		return nil
	case "packetSize_", "packet_size_", "interval_", "rate_", "random_", "maxpkts_":
	default:
		return r.Problem("the setting "+textfile.Quote(variable)+" is unknown", "use packetSize_, interval_, rate_, random_ or maxpkts_")
	}
	value, err := r.quantity(variable, word)
	if err != nil {
		return err
	}
	switch variable {
	case "interval_":
		o.sizedAfter = false
		o.flow.Interval, err = r.interval(value)
	case "rate_":
		if o.bitRate, o.flow.Interval, o.sizedAfter = value, 0, false; value <= 0 {
			return r.Problem(fmt.Sprintf("the rate %g b/s is not above 0", value), "give it like 64kb")
		}
	case "random_":
		o.flow.Jitter = value != 0
	case "maxpkts_":
		if o.flow.MaxPackets = int(min(value, math.MaxInt32)); value < 1 {
			return r.Problem(fmt.Sprintf("a flow of %g packets sends nothing", value), "raise maxpkts_, or remove the flow")
		}
	default:
		return r.setSize(o, value)
	}
	return err
}

func (r *cbrReader) setSize(o *object, value float64) error {
	bytes, err := r.size(value)
	if o.sends {
		o.sizedAfter = o.sizedAfter || o.flow.Interval != 0 && bytes != o.flow.Bytes && o.agent != o
		o.flow.Bytes = bytes
	}
	if !o.sends || o.agent == o {
		o.segment = bytes
	}
	return err
}

// quantity reads a number with the suffixes that ns-2 allows on a variable: 50ms, 64kb, 1MB, true.
func (r *cbrReader) quantity(variable, word string) (float64, error) {
	digits := strings.TrimRightFunc(word, unicode.IsLetter)
	value, ok := textfile.Number(digits)
	scale := 0.0
	switch suffix := word[len(digits):]; {
	case variable == "random_" && (word == "true" || word == "false"):
		if word == "true" {
			return 1, nil
		}
		return 0, nil
	case suffix == "":
		scale = 1
	case variable == "interval_":
		scale = map[string]float64{"s": 1, "ms": 1e-3, "us": 1e-6}[suffix]
	case variable == "rate_":
		prefix, _, bytes := strings.Cut(strings.TrimSuffix(suffix, "ps"), "B")
		if scale = map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[strings.ToLower(strings.TrimSuffix(prefix, "b"))]; bytes {
			scale *= 8
		}
	}
	if !ok || scale == 0 {
		return 0, r.Problem(fmt.Sprintf("the %s %s is not a finite number, or is in an unknown unit", variable, textfile.Quote(word)), "write it like 12, 0.5 or 1e3")
	}
	return value * scale, nil
}
