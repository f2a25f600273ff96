package air

import (
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
)

// Fate is what a radio made of a frame.
type Fate uint8

// The fates of a frame.
const (
	// Missed is a frame that the radio did not take for one, or that its own sending cut short.
	Missed Fate = iota
	// Garbled is a frame that the radio knows to have lost, so that its station waits for EIFS.
	Garbled
	Decoded
)

// LookBack is how many frames deep a radio's past is followed. A frame is missed if the radio is locked on an earlier one,
// which it is unless it was locked on a yet earlier one, and so on. The question only arises where each of these
// overlaps the one before and is stronger by the capture ratio, so longer chains hardly occur.
const LookBack = 2

// Fate judges an arrival that has ended.
func (e *Ear) Fate(a *Arrival) Fate {
	m := e.medium
	mode := m.radio.modes[a.Kind]
	switch {
	case a.From == e.node:
		return Missed
	case mode == nil:
		return e.fateOf2003(a)
	case a.Power < m.weakest:
		return Missed
	}
	e = e.back(a.Start, a.End)
	others, rivalled := e.overlapping(a)
	switch {
	case !rivalled && a.Power >= mode.clear*(m.radio.Noise+others):
		return Decoded
	case e.firstSending(a.Start) < a.End || !e.locks(a, LookBack) || !e.headerSurvives(a):
		return Missed
	case e.survives(a, mode.payload, a.Start+mode.Lead(), a.End, payloadDraw):
		return Decoded
	}
	return Garbled
}

// overlapping returns the sum of all that overlaps a, and whether any of it may have occupied the radio.
func (e *Ear) overlapping(a *Arrival) (sum float64, rivalled bool) {
	for i := range e.Arrivals {
		other := &e.Arrivals[i]
		if other.decided() >= a.End {
			break
		}
		if other.End > a.Start && other.From != a.From {
			sum, rivalled = sum+other.Power, rivalled || other.Power >= e.medium.weakest
		}
	}
	return sum, rivalled
}

// fateOf2003 decodes a frame that stays the capture ratio above all else.
func (e *Ear) fateOf2003(a *Arrival) Fate {
	radio := &e.medium.radio
	if a.Power < radio.SenseThreshold {
		return Missed
	}
	if a.Power < e.medium.weakest {
		return Garbled
	}
	e = e.back(a.Start, a.End)
	if peak := e.peakInterference(a); e.firstSending(a.Start) < a.End || peak > 0 && peak > a.Power/radio.CaptureRatio-radio.Noise {
		return Garbled
	}
	return Decoded
}

// locks reports whether the radio locked on a's preamble: it was free, and the preamble stood out.
func (e *Ear) locks(a *Arrival, lookBack int) bool {
	m, detected := e.medium, a.Start+wifi.Detection
	if others, _ := e.interference(a, detected); a.Power < m.radio.CaptureRatio*(m.radio.Noise+others) || e.firstSending(a.Start) < detected {
		return false
	}
	for i := 0; lookBack > 0 && i < len(e.Arrivals) && e.Arrivals[i].Start < a.Start; i++ {
		if before := &e.Arrivals[i]; before.End > a.Start && before.Power >= m.weakest && e.holds(before, a.Start, lookBack-1) {
			return false
		}
	}
	return true
}

// holds reports whether the radio is locked on a at time t, which a's end is after. A failed header frees it, and so does sending.
func (e *Ear) holds(a *Arrival, t kernel.Time, lookBack int) bool {
	e = e.back(a.Start, a.End)
	return e.firstSending(a.Start) >= t && e.locks(a, lookBack) && (t < e.headerEnd(a) || e.headerSurvives(a))
}

func (e *Ear) headerEnd(a *Arrival) kernel.Time { return a.Start + e.medium.radio.modes[a.Kind].Lead() }

func (e *Ear) headerSurvives(a *Arrival) bool {
	mode := e.medium.radio.modes[a.Kind]
	return e.survives(a, mode.header, a.Start+mode.Preamble, e.headerEnd(a), headerDraw)
}

// survives cuts a part of a frame into chunks wherever another signal starts or ends, and judges them all by one draw.
func (e *Ear) survives(a *Arrival, errors *wifi.Errors, from, until kernel.Time, purpose uint64) bool {
	hazard := 0.0
	for from < until {
		others, change := e.interference(a, from)
		change = min(change, until)
		hazard += errors.Hazard(a.Power/(e.medium.radio.Noise+others), change-from)
		from = change
	}
	return hazard == 0 || wifi.Survives(hazard, a.draw(purpose, e.node))
}

// Announced reports whether the radio has by now decoded the header of a, which tells the MAC that a frame is coming in.
// The radios of 2003 tell it nothing.
func (e *Ear) Announced(a *Arrival) bool {
	m := e.medium
	return m.radio.Standard != 0 && a.From != e.node && a.Power >= m.weakest && e.headerEnd(a) <= e.now && e.holds(a, e.headerEnd(a), LookBack)
}

// AnnouncedBetween reports whether the radio decoded any header after one time and by another.
func (e *Ear) AnnouncedBetween(from, until kernel.Time) bool {
	e = e.back(from, until)
	for i := range e.Arrivals {
		if a := &e.Arrivals[i]; from < e.headerEnd(a) && e.headerEnd(a) <= until && e.Announced(a) {
			return true
		}
	}
	return false
}

// meter tells OnReceiving of an arrival that has ended.
func (e *Ear) meter(a *Arrival, fate Fate) {
	switch m := e.medium; {
	case m.radio.Standard == 0 && fate == Decoded:
		m.OnReceiving(e.node, a.Start, a.End)
	case m.radio.Standard == 0:
	case fate != Missed || e.Announced(a):
		m.OnReceiving(e.node, e.headerEnd(a), min(a.End, e.firstSending(a.Start)))
	}
}
