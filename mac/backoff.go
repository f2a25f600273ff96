package mac

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// A station is never told that the medium has become busy. It sleeps until the
// earliest time at which its backoff could end, replays the signals that it
// sensed meanwhile, and then either sends or sleeps again. The outcome is that of
// freezing and resuming a counter, at one event for each time the counter could have run out.
//
// Interframe spaces and slots are measured where frames are heard, so a station
// decides to send phy.Delay before its slot.

// access starts an idle station: at once if the medium has been free for DIFS, or else after a backoff.
func (l *Layer) access(node kernel.NodeID, s *Station, now kernel.Time) {
	if l.rates != nil {
		l.accessAfterDIFS(node, s, now)
		return
	}
	s.resume = max(s.resume, now+phy.Delay)
	l.replay(node, s, now)
	if l.expiry(s) == now {
		l.attempt(node, s, now)
	} else {
		l.backOff(node, s, contending, now)
	}
}

// backOff draws a new backoff, whose slots count from the given time at the earliest.
func (l *Layer) backOff(node kernel.NodeID, s *Station, state state, earliest kernel.Time) {
	window := (l.minWindow + 1) << s.widenings
	s.slots = int16(s.rand.IntN(window))
	s.resume = max(s.resume, earliest)
	l.sleep(node, s, state, l.expiry(s))
}

func (l *Layer) expiry(s *Station) kernel.Time {
	return s.resume + kernel.Time(s.slots)*l.slot - phy.Delay
}

// doze is how long a station with nothing to send leaves a frozen backoff unattended. Send catches up on it.
const doze = 8 * kernel.Millisecond

func (l *Layer) contend(node kernel.NodeID, s *Station, now kernel.Time) {
	if expiry := l.expiry(s); expiry > now && s.state == contending { // l.frozen has put it off while it slept
		l.frozen.CountWake()
		l.sleep(node, s, contending, expiry)
		return
	}
	l.replay(node, s, now)
	switch expiry := l.expiry(s); {
	case len(s.queue) == 0 && expiry <= now:
		s.state, s.slots = idle, 0
	case len(s.queue) == 0:
		l.sleep(node, s, resting, max(expiry, now+doze))
	case expiry > now:
		if l.frozen.CountWake() {
			l.frozen.Add(l.tracks.Discs[node], &s.resume)
		}
		l.sleep(node, s, contending, expiry)
	default:
		l.attempt(node, s, now)
	}
}

// rouse finds out whether a resting station's backoff is over.
func (l *Layer) rouse(node kernel.NodeID, s *Station, now kernel.Time) {
	if l.expiry(s) <= now {
		l.replay(node, s, now)
	}
	if l.expiry(s) > now {
		l.sleep(node, s, contending, l.expiry(s))
	} else {
		s.state, s.slots = idle, 0
	}
}

// replay counts off the idle slots between the signals sensed up to now, and moves resume past those
// signals. It stops where the backoff runs out.
func (l *Layer) replay(node kernel.NodeID, s *Station, now kernel.Time) {
	if l.air != nil {
		l.replayArrivals(node, s, now)
		return
	}
	sensed := l.medium.Sensed(node, s.resume-l.eifs, now)
	for i, signal := range sensed {
		if signal.Start > l.expiry(s) && signal.Start <= now {
			return
		}
		if quiet := signal.Start + phy.Delay - 1 - s.resume; quiet >= slot {
			s.slots -= int16(min(quiet/slot, kernel.Time(s.slots)))
		}
		space := difs
		switch {
		case signal.From == node:
		case !signal.InRange:
			space = l.eifs
		case signal.End > now: // it may yet be decoded; the next replay sees it again
		case l.masked(signal.Signal, sensed[i+1:], s.resume):
		case !l.medium.Decodes(node, signal.Signal):
			space = l.eifs
		case signal.To != node:
			space += signal.Reserved - signal.End // the NAV
		}
		s.resume = max(s.resume, signal.End+space)
	}
}

// masked reports whether it makes no difference if a signal was decoded, since others keep the medium busy beyond either wait.
func (l *Layer) masked(signal *phy.Signal, later []phy.Sensed, resume kernel.Time) bool {
	longestWait, busy := max(signal.End+l.eifs, signal.Reserved+difs), max(resume, signal.End+difs)
	for i := 0; busy < longestWait && i < len(later) && later[i].Start <= busy-phy.Delay; i++ {
		busy = max(busy, later[i].End+difs)
	}
	return busy >= longestWait
}

// reserved reports whether the station's NAV is set: it has decoded a frame for another that claims the present.
func (l *Layer) reserved(node kernel.NodeID, now kernel.Time) bool {
	if l.air != nil {
		return l.claimed(node, l.air.Listen(node, now, now), now)
	}
	for _, signal := range l.medium.Sensed(node, now, now) {
		if signal.InRange && signal.End <= now && signal.From != node && signal.To != node &&
			l.medium.Decodes(node, signal.Signal) {
			return true
		}
	}
	return false
}
