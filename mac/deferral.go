package mac

import (
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// This file says how long a station defers to what it hears on an air.Medium.
//
// Under a standard, a later frame can shorten a wait or settle its length. Since resume only rises, it is moved
// to the earliest time at which such a wait can end, and the next replay sees the frame again.

// Attach makes the layer use a medium in place of the one given to NewLayer.
func (l *Layer) Attach(medium *air.Medium) { l.air = medium }

// replayArrivals is replay on an air.Medium.
func (l *Layer) replayArrivals(node kernel.NodeID, s *Station, now kernel.Time) {
	ear := l.air.Listen(node, s.resume-l.eifs, now)
	for i := range ear.Arrivals {
		a := &ear.Arrivals[i]
		if a.BusyUntil == 0 {
			continue
		}
		if a.Start > l.expiry(s) && a.Start <= now {
			return
		}
		if quiet := a.Start + phy.Delay - 1 - s.resume; quiet >= l.slot {
			s.slots -= int16(min(quiet/l.slot, kernel.Time(s.slots)))
		}
		s.resume = max(s.resume, a.BusyUntil+l.difs)
		later := ear.Arrivals[i+1:]
		if a.End > now || a.From == node || l.busyThrough(max(a.End+l.eifs, a.Reserved+l.difs), s.resume, later) {
			continue
		}
		switch fate := ear.Fate(a); {
		case fate == air.Garbled:
			s.resume = max(s.resume, l.endOfEIFS(node, ear, a, later, now))
		case fate == air.Decoded && a.To != node:
			s.resume = max(s.resume, l.endOfNAV(ear, a)+l.difs)
		}
	}
}

// busyThrough reports whether the later arrivals put off resume until the given time, with no slot between them.
func (l *Layer) busyThrough(until, resume kernel.Time, later []air.Arrival) bool {
	for i := 0; resume < until && i < len(later) && later[i].Start <= resume-phy.Delay; i++ {
		resume = max(resume, later[i].BusyUntil+l.difs)
	}
	return resume >= until
}

// endOfEIFS returns the earliest end of the wait after a garbled frame. Under a standard, the next header
// that is decoded, or the station's own next frame, replaces it by DIFS.
func (l *Layer) endOfEIFS(node kernel.NodeID, ear *air.Ear, garbled *air.Arrival, later []air.Arrival, now kernel.Time) kernel.Time {
	if l.rates == nil {
		return garbled.End + l.eifs
	}
	end := min(garbled.End+l.eifs, now+l.difs)
	for i := range later {
		if a := &later[i]; a.Start >= garbled.End && a.End+l.difs < end && (a.From == node || ear.Announced(a)) {
			end = a.End + l.difs
		}
	}
	return end
}

// endOfNAV returns the earliest end of a decoded frame's claim. Under a standard, that of an RTS lapses if no frame follows it.
func (l *Layer) endOfNAV(ear *air.Ear, a *air.Arrival) kernel.Time {
	if l.rates == nil || a.Kind != wifi.RTS {
		return a.Reserved
	}
	lapses := a.End + 2*l.sifs + l.ctsTime + l.rates[wifi.RTS].Lead() + 2*l.slot
	if lapses >= a.Reserved || ear.AnnouncedBetween(a.End, lapses) {
		return a.Reserved
	}
	return lapses
}

// claimed reports whether the station's NAV is set.
func (l *Layer) claimed(node kernel.NodeID, ear *air.Ear, now kernel.Time) bool {
	for i := range ear.Arrivals {
		if a := &ear.Arrivals[i]; a.End <= now && a.To != node && ear.Fate(a) == air.Decoded && l.endOfNAV(ear, a) > now {
			return true
		}
	}
	return false
}

// accessAfterDIFS starts an idle station under a standard: after DIFS if the medium is free, or else after a backoff.
func (l *Layer) accessAfterDIFS(node kernel.NodeID, s *Station, now kernel.Time) {
	ear, busyUntil := l.air.Listen(node, now, now), kernel.Time(0)
	for i := range ear.Arrivals {
		if a := &ear.Arrivals[i]; a.Start <= now {
			busyUntil = max(busyUntil, a.BusyUntil)
		}
	}
	if busyUntil > now || l.claimed(node, ear, now) {
		l.backOff(node, s, contending, max(now, busyUntil)+l.difs)
		return
	}
	s.resume = max(s.resume, now+l.difs)
	l.sleep(node, s, contending, l.expiry(s))
}

// incomingUntil returns the end of the frame whose header the station has decoded and whose payload it is receiving, or 0.
func (l *Layer) incomingUntil(node kernel.NodeID, now kernel.Time) kernel.Time {
	ear := l.air.Listen(node, now, now)
	for i := range ear.Arrivals {
		if a := &ear.Arrivals[i]; a.End > now && ear.Announced(a) {
			return a.End
		}
	}
	return 0
}
