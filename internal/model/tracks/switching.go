package tracks

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// Span is the time from From until just before Until.
type Span struct{ From, Until kernel.Time }

// Presence returns the spans, in order, in which a track has its radio on. A span that lasts beyond end lasts for ever.
func Presence(track mobility.Track, end kernel.Time) []Span {
	var spans []Span
	on := false
	for leg, ok := track.Next(); ok && leg.Start <= end; leg, ok = track.Next() {
		last := len(spans) - 1
		switch {
		case on != leg.Off:
			continue
		case on && spans[last].From == leg.Start:
			spans = spans[:last]
		case on:
			spans[last].Until = leg.Start
		case last >= 0 && spans[last].Until == leg.Start:
			spans[last].Until = kernel.Never
		default:
			spans = append(spans, Span{leg.Start, kernel.Never})
		}
		on = !on
	}
	return spans
}

// SwitchOff returns the track with its radio off during the outages, which may overlap. The node moves as before.
func SwitchOff(track mobility.Track, outages []Span) mobility.Track {
	if len(outages) == 0 {
		return track
	}
	t := &switched{track: track}
	for _, outage := range slices.SortedFunc(slices.Values(outages), func(a, b Span) int { return cmp.Compare(a.From, b.From) }) {
		if last := len(t.switches) - 1; last > 0 && outage.From <= t.switches[last] {
			t.switches[last] = max(t.switches[last], outage.Until)
		} else {
			t.switches = append(t.switches, outage.From, outage.Until)
		}
	}
	t.next, t.more = track.Next()
	return t
}

type switched struct {
	track         mobility.Track
	current, next mobility.Leg
	more          bool
	// switches holds the times still to come at which the radio fails and comes back, in turn.
	switches []kernel.Time
}

func (t *switched) Next() (leg mobility.Leg, ok bool) {
	switch switching := len(t.switches) > 0 && t.switches[0] < kernel.Never; {
	case t.more && (!switching || t.next.Start <= t.switches[0]):
		t.current, leg = t.next, t.next
		t.next, t.more = t.track.Next()
	case switching:
		at := t.switches[0]
		leg, t.switches = t.current, t.switches[1:]
		leg.Start, leg.From, leg.Z = at, t.current.At(at), t.current.HeightAt(at)
	default:
		return leg, false
	}
	leg.Off = leg.Off || len(t.switches)%2 == 1
	return leg, true
}
