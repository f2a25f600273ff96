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
}

// keptRoom is the most that an empty queue holds on to. Otherwise every node would in time keep the room of its worst moment.
const keptRoom = 4

// begun returns 1 if the first packet has been tried, which fixes it in its place, and 0 otherwise.
func (s *Station) begun() int {
	if s.state > contending || s.shortTries+s.longTries > 0 {
		return 1
	}
	return 0
}

// enqueue puts control packets ahead of data, and drops whatever is then last in a full queue.
func (l *Layer) enqueue(node kernel.NodeID, s *Station, to kernel.NodeID, p *packet.Packet) {
	at := len(s.queue)
	s.queue = append(s.queue, queued{})
	if !p.IsData() {
		for fixed := s.begun(); at > fixed && s.queue[at-1].packet.IsData(); at-- {
			s.queue[at] = s.queue[at-1]
		}
	}
	s.queue[at].packet, s.queue[at].to = *p, to
	if last := len(s.queue) - 1; last > l.config.QueueLength {
		l.finish(node, s, last, QueueFull)
	}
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
