package traffic

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// presence holds when each node has its radio on, up to the end of the run.
type presence struct {
	spans [][]tracks.Span
	end   kernel.Time
}

// newPresence returns nil if all nodes are always there.
func newPresence(movement mobility.Movement, end kernel.Time) *presence {
	p, always := &presence{make([][]tracks.Span, movement.Nodes), end}, true
	for node := range p.spans {
		p.spans[node] = tracks.Presence(movement.Track(kernel.NodeID(node)), end)
		always = always && slices.Equal(p.spans[node], []tracks.Span{{Until: kernel.Never}})
	}
	if always {
		return nil
	}
	return p
}

// fit narrows a flow to the longest span in which both its ends are present, and reports whether there is one.
// The flow keeps its phase, since many vehicles enter a trace at the same instant.
func (p *presence) fit(flow *Flow) bool {
	var best tracks.Span
	longest := kernel.Time(0)
	for a, b := p.spans[flow.Src], p.spans[flow.Dst]; len(a) > 0 && len(b) > 0; {
		wait := max(a[0].From, b[0].From, flow.Start) - flow.Start
		both := tracks.Span{From: flow.Start + (wait+flow.Interval-1)/flow.Interval*flow.Interval, Until: min(a[0].Until, b[0].Until, flow.Stop)}
		if length := min(both.Until, p.end) - both.From; length > longest {
			best, longest = both, length
		}
		if a[0].Until < b[0].Until {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	if longest > 0 {
		flow.Start, flow.Stop = best.From, best.Until
	}
	return longest > 0
}
