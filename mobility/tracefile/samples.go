package tracefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// sample is a node's place at a time. It goes straight from each sample to the next.
type sample struct {
	t    float64 // seconds
	at   spatial.Point
	line int32
	// off says that the radio is off until the next sample, and leaves that it goes off just after this one.
	off, leaves bool
}

// samples is what all formats but ns-2's come down to.
type samples struct {
	*input
	roster[sample]
	names []string
}

func (s *samples) put(id string, t float64, at spatial.Point) error {
	return s.add(s.input, id, sample{t: t, at: at, line: int32(s.Line)})
}

func (s *samples) all(yield func(*sample) bool) {
	for _, node := range s.nodes {
		for i := range node.records {
			if !yield(&node.records[i]) {
				return
			}
		}
	}
}

// sort numbers the nodes and puts their samples in order.
func (s *samples) sort() {
	s.names = s.arrange()
	for _, node := range s.nodes {
		slices.SortFunc(node.records, func(a, b sample) int { return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.line, b.line)) })
	}
}

func (s *samples) span() (first, last float64) {
	first, last = math.Inf(1), math.Inf(-1)
	for one := range s.all {
		first, last = min(first, one.t), max(last, one.t)
	}
	return first, last
}

// leastUnixTime is 1973. No trace counts its own seconds that far.
const leastUnixTime = 1e8

// startAtZero counts time from the earliest sample. Unix times are only exact to a microsecond as floats.
func (s *samples) startAtZero() error {
	first, _ := s.span()
	for one := range s.all {
		if one.t = math.Round((one.t-first)*1e6) / 1e6; one.t > maxSeconds {
			return s.problemAt(int(one.line), fmt.Sprintf("the time is more than the limit of %g s after the earliest", maxSeconds), "mend or remove the rows with false times")
		}
	}
	return nil
}

// settleTimes recognises plain numbers as Unix times, in seconds or, if the unit is open, in its thousandths.
func (s *samples) settleTimes(unitKnown bool) error {
	const greatestUnixTime = 1e10
	first, last := s.span()
	for _, scale := range []float64{1, 1e3, 1e6, 1e9} {
		if first >= leastUnixTime*scale && last <= greatestUnixTime*scale && (scale == 1 || !unitKnown) {
			for one := range s.all {
				one.t /= scale
			}
			return s.startAtZero()
		}
	}
	for one := range s.all {
		if one.t < 0 || one.t > maxSeconds {
			s.Line = int(one.line)
			return s.checkTime(one.t)
		}
	}
	return nil
}

// refuseDoubles refuses a node that is in two places at once, as when several runs share a file.
// Where it may be meant as a jump, or be a GPS receiver that repeats a second, lenient makes it a warning.
func (s *samples) refuseDoubles(lenient bool) error {
	var doubles tally
	for _, node := range s.nodes {
		for i := 1; i < len(node.records); i++ {
			a, b := &node.records[i-1], &node.records[i]
			if a.t != b.t || a.at == b.at {
				continue
			}
			if !lenient {
				return s.problemAt(int(b.line), fmt.Sprintf("%s is in two places at %g s, here and on line %d", nodeName(node.id), a.t, a.line),
					"keep one position for each node and time, and one run in a file")
			}
			doubles.add(node.id, int(b.line))
		}
	}
	s.warnOf(doubles, "is in two places at one time, and jumps from the first to the second", "keep one position for each node and time")
	return nil
}

// warnOfStragglers tells of nodes that seem to enter or leave, while their radios stay on.
func (s *samples) warnOfStragglers() {
	if s.options.Presence != "" {
		return
	}
	first, last := s.span()
	slack := (last - first) / 10
	var stragglers tally
	for _, node := range s.nodes {
		if begin, end := node.records[0], node.records[len(node.records)-1]; begin.t > first+slack && !begin.off {
			stragglers.add(node.id, int(begin.line))
		} else if end.t < last-slack && len(node.records) > 1 && !end.off {
			stragglers.add(node.id, int(end.line))
		}
	}
	s.warnOf(stragglers, "is listed for only part of the time, and stands with its radio on for the rest",
		"set mobility.presence to listed to switch it off then, or to always to keep it so")
}

// movement makes tracks of sorted samples, with the given presence unless the options name one.
func (s *samples) movement(presence Presence) mobility.Movement {
	listed, nodes := cmp.Or(s.options.Presence, presence) == Listed, s.nodes
	const longWait = 60 * kernel.Second
	if first, _ := s.span(); !listed && len(nodes) > 0 && kernel.Seconds(first) > s.options.Skip+longWait {
		s.warnLate("nothing moves", kernel.Seconds(first)-s.options.Skip)
	}
	return mobility.Movement{Nodes: len(nodes), Names: s.names, Track: func(node kernel.NodeID) mobility.Track {
		return &sampleTrack{samples: nodes[node].records, listed: listed}
	}}
}

type sampleTrack struct {
	samples []sample
	listed  bool // the radio is off outside the samples
	begun   bool
	leg     mobility.Leg
	leaving bool
}

func (t *sampleTrack) Next() (mobility.Leg, bool) {
	if !t.begun {
		t.begun = true
		if first := &t.samples[0]; kernel.Seconds(first.t) > 0 {
			return mobility.Leg{From: first.at, Off: t.listed || first.off}, true
		}
	}
	if t.leaving {
		t.leaving = false
		t.leg.From, t.leg.Start, t.leg.Off = t.leg.At(t.leg.Start+1), t.leg.Start+1, true
		return t.leg, true
	}
	if len(t.samples) == 0 {
		return mobility.Leg{}, false
	}
	start := kernel.Seconds(t.samples[0].t)
	for len(t.samples) > 1 && kernel.Seconds(t.samples[1].t) == start { // the engine takes a long run of them for a stall
		t.samples = t.samples[1:]
	}
	from := &t.samples[0]
	t.samples = t.samples[1:]
	t.leg = mobility.Leg{Start: start, From: from.at, Off: from.off}
	if len(t.samples) == 0 {
		t.leaving = t.listed
	} else {
		span := kernel.Seconds(t.samples[0].t) - start
		t.leg.Velocity, t.leaving = t.samples[0].at.Sub(from.at).Scale(1/span.Seconds()), t.listed && from.leaves
	}
	return t.leg, true
}
