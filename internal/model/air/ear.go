package air

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
)

// Arrival is an emission at one node.
type Arrival struct {
	*Emission
	// Power is infinite for the node's own, which therefore drowns everything else.
	Power float64
	// BusyUntil is how long the signals up to this one keep the medium busy from its start on, or 0 if they do not. Listen sets it.
	BusyUntil kernel.Time
}

// Ear is what has arrived at one node during a span of time.
type Ear struct {
	// Arrivals are in order of their start. They hold every signal that ends after since and has started by now,
	// and those that the node itself has decided on.
	Arrivals   []Arrival
	since, now kernel.Time

	medium *Medium
	node   kernel.NodeID
	// earlier serves a question that reaches back before since.
	earlier *Ear
	found   []*Emission
	present []*Arrival
}

// Listen returns what has arrived at a node by now, and is reserved beyond since. It lasts until the next Listen or Add.
func (m *Medium) Listen(node kernel.NodeID, since, now kernel.Time) *Ear {
	ear := m.listener.listen(node, since, now)
	if m.radio.Standard == 0 {
		ear.senseEach()
	} else {
		ear.senseSum()
	}
	return ear
}

func (e *Ear) listen(node kernel.NodeID, since, now kernel.Time) *Ear {
	disc := e.medium.tracks.Discs[node]
	e.found = e.medium.around(e.found, disc.Centre(), disc.Radius(), since)
	return e.hear(e.found, node, since, now)
}

// during hears the signals that overlap a, which has ended.
func (e *Ear) during(node kernel.NodeID, a *Arrival) *Ear {
	disc := e.medium.tracks.Discs[node]
	e.found = e.medium.overlaps(e.found, a.Emission, disc.Centre(), disc.Radius())
	return e.among(e.found, node, a)
}

// among is during, given the emissions that overlap a.
func (e *Ear) among(others []*Emission, node kernel.NodeID, a *Arrival) *Ear {
	return e.hear(others, node, a.Start, a.End)
}

func (e *Ear) hear(emissions []*Emission, node kernel.NodeID, since, now kernel.Time) *Ear {
	e.Arrivals, e.node, e.since, e.now = e.Arrivals[:0], node, since, now
	if len(emissions) == 0 {
		return e
	}
	m, floor := e.medium, e.medium.radio.InterferenceFloor
	arrivals, n := slices.Grow(e.Arrivals, len(emissions))[:len(emissions)], 0
	for _, emission := range emissions {
		power := 0.0
		if emission.From == node {
			power = math.Inf(1)
		} else if emission.Start <= now {
			power = m.power(emission, node, floor)
		}
		arrivals[n] = Arrival{Emission: emission, Power: power}
		n += one(power >= floor)
	}
	// An order that does not depend on the log's keeps sums of powers from doing so.
	for i := 1; i < n; i++ {
		a, at := arrivals[i], i
		for ; at > 0 && a.before(arrivals[at-1].Emission); at-- {
			arrivals[at] = arrivals[at-1]
		}
		arrivals[at] = a
	}
	e.Arrivals = arrivals[:n]
	return e
}

// back returns an ear that has every signal from the given time on, as far as until. e itself stays as it is.
func (e *Ear) back(since, until kernel.Time) *Ear {
	if since >= e.since {
		return e
	}
	if e.earlier == nil {
		e.earlier = &Ear{medium: e.medium}
	}
	earlier, disc := e.earlier, e.medium.tracks.Discs[e.node]
	found := e.medium.around(earlier.found, disc.Centre(), disc.Radius(), since)
	earlier.found = found[:0]
	for _, other := range found {
		if other.End > since && other.decided() < until {
			earlier.found = append(earlier.found, other)
		}
	}
	return earlier.hear(earlier.found, e.node, since, min(until, e.now))
}

// senseEach is the carrier sense of 2003: a signal makes the medium busy by itself or not at all.
func (e *Ear) senseEach() {
	for i := range e.Arrivals {
		if a := &e.Arrivals[i]; a.Power >= e.medium.radio.SenseThreshold {
			a.BusyUntil = a.End
		}
	}
}

// senseSum keeps the medium busy while the sum of all signals reaches the threshold.
func (e *Ear) senseSum() {
	// present holds the signals that outlast what is known to be busy. The last to end comes first.
	present, busyUntil := e.present[:0], kernel.Time(0)
	for i := range e.Arrivals {
		a := &e.Arrivals[i]
		if a.End > busyUntil {
			for len(present) > 0 && present[len(present)-1].End <= a.Start {
				present = present[:len(present)-1]
			}
			at := len(present)
			for present = append(present, a); at > 0 && present[at-1].End < a.End; at-- {
				present[at], present[at-1] = present[at-1], a
			}
			sum := 0.0
			for k, other := range present {
				if sum += other.Power; sum >= e.medium.radio.SenseThreshold {
					present, busyUntil = present[:k], other.End
					break
				}
			}
		}
		if busyUntil > a.Start {
			a.BusyUntil = busyUntil
		}
	}
	e.present = present
}

// interference returns the sum of the other signals at time t, and when that next changes.
func (e *Ear) interference(a *Arrival, t kernel.Time) (sum float64, until kernel.Time) {
	until = kernel.Never
	for i := range e.Arrivals {
		switch other := &e.Arrivals[i]; {
		case other.From == a.From:
		case other.Start > t:
			return sum, min(until, other.Start)
		case other.End > t:
			sum, until = sum+other.Power, min(until, other.End)
		}
	}
	return sum, until
}

// peakInterference returns the maximum of interference while a lasts.
func (e *Ear) peakInterference(a *Arrival) (peak float64) {
	for t := a.Start; t < a.End; {
		var sum float64
		if sum, t = e.interference(a, t); sum > peak {
			peak = sum
		}
	}
	return peak
}

// firstSending returns when the node first sends from the given time on, its turnaround included, or kernel.Never.
func (e *Ear) firstSending(from kernel.Time) kernel.Time {
	for i := range e.Arrivals {
		if own := &e.Arrivals[i]; own.From == e.node && own.End > from {
			return own.decided()
		}
	}
	return kernel.Never
}
