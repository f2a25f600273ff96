// Package tracks holds the part of every node's track that an epoch needs.
package tracks

import (
	"fmt"
	"math"
	"sort"
	"sync/atomic"

	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// Window answers where nodes are during a span of time. Between calls of
// Advance it is read-only. Different nodes may be opened or advanced at once.
// An answer depends on the track and the time alone, never on the span.
type Window struct {
	// current holds the leg that most questions are about, in one cache line, and ends says when it is over.
	current []mobility.Leg
	ends    []kernel.Time
	sources []source
	// Discs bounds each node while its radio is on. It is empty for one that stays off.
	Discs []spatial.Disc
	// switching is the end of the latest span in which a radio is switched.
	switching atomic.Int64
	// raised says that some leg so far has had a height.
	raised atomic.Bool
	// drained marks the nodes whose batteries are empty. Only a node's own partition may read or write its entry.
	drained []bool
}

type source struct {
	track mobility.Track
	// legs covers the span, and has one more leg beyond it unless the track has ended.
	legs []mobility.Leg
}

// New returns a window on the given number of nodes, each of which must then be opened.
func New(nodes int) *Window {
	return &Window{
		current: make([]mobility.Leg, nodes), ends: make([]kernel.Time, nodes),
		sources: make([]source, nodes), Discs: make([]spatial.Disc, nodes),
	}
}

// Open gives a node its track.
func (w *Window) Open(node kernel.NodeID, track mobility.Track) {
	first, ok := track.Next()
	if !ok || first.Start != 0 {
		panic("a track must begin with a leg at time 0")
	}
	w.sources[node] = source{track, append(make([]mobility.Leg, 0, 2), checked(first))}
}

// Advance moves a node's span forward to [from, until].
func (w *Window) Advance(node kernel.NodeID, from, until kernel.Time) {
	if leg := &w.current[node]; leg.Start <= from && until < w.ends[node] {
		w.Discs[node] = spatial.Disc{}
		if !leg.Off {
			start := leg.At(from)
			w.Discs[node] = spatial.DiscAround(int32(node), spatial.Rect{Min: start, Max: start}.Include(leg.At(until)))
		}
		return
	}

	s := &w.sources[node]
	s.extend(from, until)
	var box spatial.Rect
	on, off := false, false
	for i := range s.legs {
		leg := &s.legs[i]
		if leg.Start > until {
			break
		}
		end := kernel.Never
		if i+1 < len(s.legs) {
			end = s.legs[i+1].Start
		}
		w.current[node], w.ends[node] = *leg, end
		if (leg.Z != 0 || leg.Climb != 0) && w.Flat() {
			w.raised.Store(true)
		}
		if leg.Off {
			off = true
			continue
		}
		start := leg.At(max(from, leg.Start))
		if !on {
			box, on = spatial.Rect{Min: start, Max: start}, true
		}
		box = box.Include(start).Include(leg.At(min(until, end)))
	}
	w.Discs[node] = spatial.Disc{}
	if on {
		w.Discs[node] = spatial.DiscAround(int32(node), box)
	}
	if on && off {
		w.switching.Store(int64(until))
	}
}

// AllOn reports whether every node that has a disc surely has its radio on at time t.
func (w *Window) AllOn(t kernel.Time) bool { return kernel.Time(w.switching.Load()) < t }

func (s *source) extend(from, until kernel.Time) {
	past := 0
	for past+1 < len(s.legs) && s.legs[past+1].Start <= from {
		past++
	}
	s.legs = append(s.legs[:0], s.legs[past:]...)

	const maxLegsAtOneTime = 1 << 20
	stalled := 0
	for s.track != nil && s.legs[len(s.legs)-1].Start <= until {
		last := &s.legs[len(s.legs)-1]
		leg, ok := s.track.Next()
		switch {
		case !ok:
			s.track = nil
		case leg.Start < last.Start:
			panic(fmt.Sprintf("a leg starts at %v, before the one at %v", leg.Start, last.Start))
		case leg.Start == last.Start:
			if stalled++; stalled > maxLegsAtOneTime {
				panic(fmt.Sprintf("the track makes no progress at %v", leg.Start))
			}
			*last = checked(leg)
		case leg.Start <= from:
			*last, stalled = checked(leg), 0
		default:
			s.legs, stalled = append(s.legs, checked(leg)), 0
		}
	}
}

func checked(leg mobility.Leg) mobility.Leg {
	if sum := leg.From.X + leg.From.Y + leg.Velocity.X + leg.Velocity.Y + leg.Z + leg.Climb; math.IsNaN(sum) || math.IsInf(sum, 0) {
		panic(fmt.Sprintf("the leg at %v has a position or velocity that is not finite", leg.Start))
	}
	return leg
}

// Leg returns the leg that a node is on at time t.
func (w *Window) Leg(node kernel.NodeID, t kernel.Time) *mobility.Leg {
	if leg := &w.current[node]; t >= leg.Start {
		return leg
	}
	return w.earlierLeg(node, t)
}

func (w *Window) earlierLeg(node kernel.NodeID, t kernel.Time) *mobility.Leg {
	legs := w.sources[node].legs
	return &legs[sort.Search(len(legs), func(i int) bool { return legs[i].Start > t })-1]
}

// At returns where a node is at time t, and whether its radio is on.
func (w *Window) At(node kernel.NodeID, t kernel.Time) (spatial.Point, bool) {
	leg := w.Leg(node, t)
	return leg.At(t), !leg.Off
}

// OnUntil reports whether a node's radio is on at time t, and until when that surely stays so.
func (w *Window) OnUntil(node kernel.NodeID, t kernel.Time) (on bool, until kernel.Time) {
	if leg := &w.current[node]; t >= leg.Start {
		return !leg.Off, w.ends[node]
	}
	legs := w.sources[node].legs
	next := sort.Search(len(legs), func(i int) bool { return legs[i].Start > t })
	return !legs[next-1].Off, legs[next].Start
}

// AllowDraining makes room for Drain.
func (w *Window) AllowDraining() { w.drained = make([]bool, len(w.current)) }

// Drain stops a node from sending for good. Other partitions cannot know of it, so its track stays as it is.
func (w *Window) Drain(node kernel.NodeID) { w.drained[node] = true }

// Sender is At for one of the caller's own nodes, whose radio is also off once it is drained.
func (w *Window) Sender(node kernel.NodeID, t kernel.Time) (spatial.Point, bool) {
	place, on := w.At(node, t)
	return place, on && (w.drained == nil || !w.drained[node])
}

// Height returns how high a node is at time t.
func (w *Window) Height(node kernel.NodeID, t kernel.Time) float64 {
	if w.Flat() {
		return 0
	}
	return w.Leg(node, t).HeightAt(t)
}

// Flat reports whether every node is surely at height 0, so that distances on the ground are the true ones.
func (w *Window) Flat() bool { return !w.raised.Load() }

// Rise2 returns what heights add to the squared distance on the ground, at time t, between a node on a leg and another node.
func (w *Window) Rise2(leg *mobility.Leg, other kernel.NodeID, t kernel.Time) float64 {
	if !w.raised.Load() {
		return 0
	}
	return w.rise2(leg, other, t)
}

func (w *Window) rise2(leg *mobility.Leg, other kernel.NodeID, t kernel.Time) float64 {
	rise := leg.HeightAt(t) - w.Leg(other, t).HeightAt(t)
	return float64(rise * rise)
}

// Warm starts loading what Leg and At read.
func (w *Window) Warm(node kernel.NodeID) { prefetch.Value(&w.current[node]) }
