package tracefile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/spatial"
)

// course is a line of ns-3's mobility log. Its velocity holds until the node's next line.
type course struct {
	sample
	velocity spatial.Point
	climb    float64
}

func (c *course) until(t float64) sample {
	later := c.sample
	later.t, later.at, later.z = t, c.at.Add(c.velocity.Scale(t-c.t)), c.z+float64(c.climb*(t-c.t))
	return later
}

// readNS3 reads what MobilityHelper's EnableAscii writes: now=+2e+10ns node=0 pos=1:2:0 vel=0:-2:0.
func readNS3(s *samples) error {
	s.units, s.doubles = Metres, allowDoubles
	courses := map[string]*course{}
	var latest, longest float64
	var words []string
	for s.Scan() {
		if words = textfile.Fields(words[:0], s.Text()); len(words) == 0 {
			continue
		}
		id, next, err := s.course(words)
		if err != nil {
			return err
		}
		before := courses[id]
		if before == nil {
			before = new(course)
			courses[strings.Clone(id)] = before
		} else if err := s.follow(id, before, next.sample); err != nil {
			return err
		}
		*before, latest, longest = next, max(latest, next.t), max(longest, next.t-before.t)
		if err := s.add(s.input, id, next.sample); err != nil {
			return err
		}
	}
	end := max(latest, (s.options.Skip + s.options.Until).Seconds())
	var moving tally
	for _, id := range slices.Sorted(maps.Keys(courses)) {
		if c := courses[id]; c.velocity != (spatial.Point{}) || c.climb != 0 {
			moving.add(id, c.line)
			if err := s.add(s.input, id, c.until(end)); err != nil {
				return err
			}
		}
	}
	if end > latest+longest {
		s.warnOf(moving, fmt.Sprintf("is still moving when the log ends at %g s, and goes straight on", latest), "set duration to that of the ns-3 run")
	}
	return s.Err()
}

// follow ends a course where it leads, if the next line is somewhere else by more than the log's rounding.
func (s *samples) follow(id string, c *course, next sample) error {
	if next.t < c.t {
		return s.Problem(fmt.Sprintf("%s is at %g s here, after %g s on %s", nodeName(id), next.t, c.t, s.describe(c.line)), "keep one run in a file")
	}
	// Positions and velocities have three decimals, and times six digits.
	rounding := float64(0.002*(1+next.t-c.t)) + float64(2e-5*next.t*(c.velocity.Dist(spatial.Point{})+math.Abs(c.climb)))
	if end := c.until(next.t); end.at.Dist(next.at)+math.Abs(end.z-next.z) > rounding {
		return s.add(s.input, id, end)
	}
	return nil
}

var ns3Units = map[string]float64{"fs": 1e-15, "ps": 1e-12, "ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600, "d": day}

func (s *samples) course(words []string) (id string, c course, err error) {
	ok := len(words) == 4
	for i, key := range [...]string{"now=", "node=", "pos=", "vel="} {
		if ok {
			words[i], ok = strings.CutPrefix(words[i], key)
		}
	}
	if !ok || strings.Count(words[2], ":") != 2 || strings.Count(words[3], ":") != 2 {
		return "", c, s.Problem(textfile.Quote(s.Text())+" is not a line of an ns-3 mobility log", "write it like now=+5s node=0 pos=1:2:0 vel=3:4:0, and check that the file is not truncated")
	}
	digits := strings.TrimRightFunc(words[0], unicode.IsLetter)
	value, ok := textfile.Number(digits)
	unit, known := ns3Units[words[0][len(digits):]]
	if !ok || !known {
		return "", c, s.Problem(textfile.Quote(words[0])+" is not a time", "write it like +5s or +2e+10ns")
	}
	if c.sample, err = s.place(strings.Split(words[2], ":")); err != nil {
		return "", c, err
	}
	velocity, err := s.place(strings.Split(words[3], ":"))
	if err != nil {
		return "", c, err
	}
	c.t, c.velocity, c.climb = float64(value*unit), velocity.at, velocity.z
	return words[1], c, s.checkTime(s.here(), c.t)
}
