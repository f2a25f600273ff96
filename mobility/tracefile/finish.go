package tracefile

import (
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// finish completes a movement that has its nodes and tracks.
func (s *samples) finish(movement mobility.Movement) (*Trace, error) {
	if movement.Nodes == 0 {
		return nil, s.problemAt(max(s.here(), 1), "the file ends without placing any node", "check that it is the right file, and whole")
	}
	if skip, whole := s.options.Skip, movement.Track; skip > 0 {
		movement.Track = func(node kernel.NodeID) mobility.Track { return skipTo(whole(node), skip) }
	}
	found := survey{firstOn: kernel.Never}
	for node := range kernel.NodeID(movement.Nodes) {
		found.add(movement.Track(node))
	}
	// A row of nodes, or a single one, still needs an area to be divided.
	const leastSide = 1
	movement.Area = found.area.Include(found.area.Min.Add(spatial.Point{X: leastSide, Y: leastSide}))

	const longWait = 60 * kernel.Second
	switch {
	case found.firstOn == kernel.Never:
		s.warn(0, "no radio is ever on", "check the file, and that mobility.skip lies within it")
	case found.firstOn > longWait:
		s.warnLate("no radio is on", found.firstOn)
	case s.options.Skip > 0 && found.end == 0:
		s.warn(0, "nothing moves after "+units.FormatTime(s.options.Skip), "lower mobility.skip")
	}
	movement.Heights = found.heights
	return &Trace{Movement: movement, End: found.end, Warnings: s.warnings, Plane: s.plane}, nil
}

func (in *input) warnLate(what string, until kernel.Time) {
	at := units.FormatTime(until + in.options.Skip)
	in.warn(0, what+" before "+at, "set mobility.skip to "+at+" to start the run there")
}

// survey is what a walk along all tracks finds.
type survey struct {
	area         spatial.Rect // around the nodes while their radios are on
	firstOn, end kernel.Time
	heights      bool
}

func (s *survey) add(track mobility.Track) {
	eachLeg(track, kernel.Never, func(leg, next mobility.Leg) {
		last := leg.At(next.Start)
		if !leg.Off {
			if s.firstOn == kernel.Never {
				s.area = spatial.Rect{Min: leg.From, Max: leg.From}
			}
			s.area, s.firstOn = s.area.Include(leg.From).Include(last), min(s.firstOn, leg.Start)
		}
		s.heights = s.heights || leg.Z != 0 || leg.Climb != 0
		if next.Start < kernel.Never && (leg.Velocity != spatial.Point{} || next.From != last || next.Z != leg.Z || next.Off != leg.Off) {
			s.end = max(s.end, next.Start)
		}
	})
}

// eachLeg visits the legs that count and start no later than end, each with the one after it.
// After the last comes a copy of it that starts at kernel.Never.
func eachLeg(track mobility.Track, end kernel.Time, visit func(leg, next mobility.Leg)) {
	ahead, more := track.Next()
	counting := func() mobility.Leg { // the last of those that start together
		leg := ahead
		for ; more && ahead.Start == leg.Start; ahead, more = track.Next() {
			leg = ahead
		}
		return leg
	}
	for leg := counting(); leg.Start <= end && leg.Start < kernel.Never; {
		next := leg
		if next.Start = kernel.Never; more {
			next = counting()
		}
		visit(leg, next)
		leg = next
	}
}

// legFrom returns the rest of a leg.
func legFrom(leg mobility.Leg, start kernel.Time) mobility.Leg {
	leg.From, leg.Z, leg.Start = leg.At(start), leg.HeightAt(start), start
	return leg
}

// laterTrack is a track from some time on.
type laterTrack struct {
	rest    mobility.Track
	skip    kernel.Time
	pending []mobility.Leg
}

func skipTo(track mobility.Track, skip kernel.Time) mobility.Track {
	current, _ := track.Next()
	next, more := track.Next()
	for ; more && next.Start <= skip; next, more = track.Next() {
		current = next
	}
	current = legFrom(current, skip)
	later := &laterTrack{track, skip, []mobility.Leg{current, next}}
	if !more {
		later.pending = later.pending[:1]
	}
	return later
}

func (t *laterTrack) Next() (leg mobility.Leg, ok bool) {
	if ok = len(t.pending) > 0; ok {
		leg, t.pending = t.pending[0], t.pending[1:]
	} else {
		leg, ok = t.rest.Next()
	}
	leg.Start -= t.skip
	return leg, ok
}
