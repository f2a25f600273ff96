package mac

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/kernel"
)

type queued struct {
	packet packet.Packet
	to     kernel.NodeID
	// entered is in microseconds, and wraps after 71 minutes.
	entered uint32
}

func microseconds(t kernel.Time) uint32 { return uint32(t / kernel.Microsecond) }

// keptRoom is the most that an empty queue holds on to. Otherwise every node would in time keep the room of its worst moment.
const keptRoom = 4

// begun returns 1 if the first packet has been tried, which fixes it in its place, and 0 otherwise.
func (s *Station) begun() int {
	if s.state > contending || s.shortTries+s.longTries > 0 {
		return 1
	}
	return 0
}

// enqueue adds a packet, and drops whatever is then last in a full queue. The MAC of 2003 puts control packets ahead of data.
func (l *Layer) enqueue(node kernel.NodeID, s *Station, to kernel.NodeID, p *packet.Packet, now kernel.Time) {
	if len(s.queue) > l.config.QueueLength && l.stale(&s.queue[1], now) {
		l.finish(node, s, 1, Expired)
	}
	at := len(s.queue)
	s.queue = append(s.queue, queued{})
	if !p.IsData() && l.rates == nil {
		for fixed := s.begun(); at > fixed && s.queue[at-1].packet.IsData(); at-- {
			s.queue[at] = s.queue[at-1]
		}
	}
	s.queue[at].packet, s.queue[at].to, s.queue[at].entered = *p, to, microseconds(now)
	if last := len(s.queue) - 1; last > l.config.QueueLength {
		l.finish(node, s, last, QueueFull)
	}
}

func (l *Layer) stale(q *queued, now kernel.Time) bool {
	lifetime := l.config.QueueLifetime
	return lifetime > 0 && microseconds(now)-q.entered > microseconds(lifetime)
}

// dropStale drops the first packets while they have outstayed their lifetime, and reports whether any is left.
// The contention window and the counts of attempts belong to the station, so the next packet inherits them.
func (l *Layer) dropStale(node kernel.NodeID, s *Station, now kernel.Time) bool {
	for short, long := s.shortTries, s.longTries; l.stale(&s.queue[0], now); s.shortTries, s.longTries = short, long {
		if l.finish(node, s, 0, Expired); len(s.queue) == 0 {
			s.state, s.slots = idle, 0
			return false
		}
	}
	return true
}

// finish takes a packet out of the queue and reports on it.
func (l *Layer) finish(node kernel.NodeID, s *Station, index int, outcome Outcome) {
	l.finished = s.queue[index].packet
	to, last := s.queue[index].to, len(s.queue)-1
	if index < last {
		copy(s.queue[index:], s.queue[index+1:])
	}
	s.queue[last].packet.Header = nil
	if s.queue = s.queue[:last]; last == 0 && cap(s.queue) > keptRoom {
		s.queue = nil
	}
	if index == 0 {
		s.shortTries, s.longTries = 0, 0
		s.sequence++
	}
	l.host.Finish(node, to, &l.finished, outcome)
}

// dropAll empties the queue of a station whose radio is off.
func (l *Layer) dropAll(node kernel.NodeID, s *Station) {
	s.state, s.slots, s.widenings = idle, 0, 0
	for len(s.queue) > 0 {
		l.finish(node, s, 0, RadioOff)
	}
}

// Withdraw removes and returns the packets that wait for a neighbour and have not been tried.
func (s *Station) Withdraw(to kernel.NodeID) []packet.Packet {
	var taken []packet.Packet
	fixed := s.begun()
	kept := slices.DeleteFunc(s.queue[fixed:], func(q queued) bool {
		if q.to == to {
			taken = append(taken, q.packet)
		}
		return q.to == to
	})
	s.queue = s.queue[:fixed+len(kept)]
	return taken
}

// Queued returns how many packets the station holds.
func (s *Station) Queued() int { return len(s.queue) }

// Warm starts loading the queue.
func (s *Station) Warm() {
	prefetch.Slice(s.queue[:min(1, cap(s.queue))])
	if s.received != nil {
		prefetch.Value(s.received)
	}
}
