package tracefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// sample is a node's position at a time. It goes straight from each sample to the next.
type sample struct {
	t    float64 // seconds
	at   spatial.Point
	z    float64
	line mark
	// off says that the radio is off until the next sample, and leaves that it goes off just after this one.
	off, leaves bool
}

// samples is what every format comes down to. A reader adds them as the file has them, and notes what
// the file says about them. Then settle turns them into metres and seconds of the run.
type samples struct {
	*input
	roster[sample]
	format string
	// script takes the place of the samples for ns-2, whose orders are not positions.
	script *ns2Reader

	clock
	units Units
	crs   string
	order pointOrder
	// Without units, onGlobe takes positions for degrees if they can be, and likelyDegrees unless they look like metres.
	onGlobe, likelyDegrees bool
	plane                  *globe.Plane

	// logged is set for the formats that hold measurements, stepped for SUMO's, and guessed if the encoding was.
	logged, stepped, guessed bool
	doubles                  doubles
	steps                    sumoSteps

	counter counterTest
	still   []heldRow
	tracks  namedTracks
	names   []string
}

// doubles says what to make of a node that is in two positions at once.
type doubles uint8

const (
	refuseDoubles doubles = iota // as when several runs share a file
	warnOfDoubles                // it may be meant as a jump, or be a GPS receiver that repeats a second
	allowDoubles
)

// put adds the position that the words give as x, y and perhaps z.
func (s *samples) put(id string, t float64, words []string) error {
	one, err := s.place(words)
	if one.t = t; err != nil {
		return err
	}
	return s.add(s.input, id, one)
}

// count returns how many samples were added, filed or not.
func (s *samples) count() int { return s.records + len(s.still) + len(s.counter.rows) }

// trace completes what the files have added.
func (s *samples) trace() (*Trace, error) {
	if s.script != nil {
		movement, err := s.script.movement()
		if err != nil {
			return nil, err
		}
		return s.finish(movement)
	}
	if err := s.settle(); err != nil {
		return nil, err
	}
	return s.finish(s.movement())
}

func (s *samples) settle() error {
	for _, step := range []func() error{s.settleCounter, s.settleTimes, s.fileStill} {
		if err := step(); err != nil {
			return err
		}
	}
	if len(s.nodes) == 0 {
		return nil
	}
	if s.stepped {
		s.namePersons()
	}
	s.trimIDs()
	s.warnOfEncoding()
	s.warnOf(s.tracks.namesakes, "is a track that has another's name and overlaps it in time, so it is a node of its own", "")
	s.sort()
	if err := s.settleUnits(); err != nil {
		return err
	}
	if s.options.SpeedLimit > 0 {
		s.dropSpikes()
	}
	s.fillHeights(s.units == Degrees)
	if err := cmp.Or(s.toMetres(), s.checkDoubles()); err != nil {
		return err
	}
	switch {
	case s.stepped:
		s.markAbsences()
	case s.logged:
		s.warnOfStragglers()
		if s.options.SpeedLimit == 0 {
			s.warnOfSpikes()
		}
	}
	return nil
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
		// One line may hold both ends of a jump, so what is in order is left alone.
		if !slices.IsSortedFunc(node.records, func(a, b sample) int { return cmp.Compare(a.t, b.t) }) {
			slices.SortFunc(node.records, func(a, b sample) int { return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.line, b.line)) })
		}
	}
}

func (s *samples) span() (first, last float64) {
	first, last = math.Inf(1), math.Inf(-1)
	for one := range s.all {
		first, last = min(first, one.t), max(last, one.t)
	}
	return first, last
}

func (s *samples) checkDoubles() error {
	if s.doubles == allowDoubles {
		return nil
	}
	lenient, remedy := s.doubles == warnOfDoubles || s.units == Degrees && !s.stepped, "keep one position for each node and time, and one run in a file"
	if s.inFolder {
		remedy += "; if each file is a node of its own, set mobility.columns.node to " + byFileName
	}
	var doubles tally
	for _, node := range s.nodes {
		for i := 1; i < len(node.records); i++ {
			a, b := &node.records[i-1], &node.records[i]
			if a.t != b.t || a.at == b.at {
				continue
			}
			if !lenient {
				return s.problemAt(b.line, fmt.Sprintf("%s is at two positions at %g s, here and on %s", nodeName(node.id), a.t, s.describe(a.line)), remedy)
			}
			doubles.add(node.id, b.line)
		}
	}
	s.warnOf(doubles, "is at two positions at one time, and jumps from the first to the second", remedy)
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
			stragglers.add(node.id, begin.line)
		} else if end.t < last-slack && len(node.records) > 1 && !end.off {
			stragglers.add(node.id, end.line)
		}
	}
	s.warnOf(stragglers, "is listed for only part of the time, and stands with its radio on for the rest",
		"set mobility.presence to listed to switch it off then, or to always to keep it so")
}

// movement makes tracks of settled samples.
func (s *samples) movement() mobility.Movement {
	listed, nodes := s.options.Presence == Listed || s.options.Presence == "" && s.stepped, s.nodes
	const longWait = 60 * kernel.Second
	if first, _ := s.span(); !listed && len(nodes) > 0 && kernel.Seconds(first) > s.options.Skip+longWait {
		s.warnLate("nothing moves", kernel.Seconds(first)-s.options.Skip)
	}
	return mobility.Movement{Nodes: len(nodes), Names: s.names, Track: func(node kernel.NodeID) mobility.Track {
		return &sampleTrack{samples: nodes[node].records, listed: listed}
	}}
}
