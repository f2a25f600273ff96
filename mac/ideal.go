package mac

import (
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
)

// The ideal MAC sends a node's packets one after another, each for its airtime, and
// everyone in range receives them. Whether a unicast succeeds depends on tracks alone,
// so the sender knows without a word from the receiver's partition.

func (l *Layer) sendIdeally(node kernel.NodeID, s *Station, now kernel.Time) {
	if !l.dropStale(node, s, now) {
		return
	}
	if !l.prepareData(node, s, now, 0) {
		l.dropAll(node, s)
		return
	}
	state := sending
	if to := l.frame.To; to != Broadcast && !l.reaches(to) {
		state = awaitingACK
	}
	l.sleep(node, s, state, l.frame.End)
	l.host.Transmit(&l.frame)
}

// reaches reports whether a node would decode the unicast being built.
func (l *Layer) reaches(to kernel.NodeID) bool {
	if l.air != nil {
		return l.air.InRange(to, &l.frame.Signal, wifi.Unicast)
	}
	return l.medium.InRange(to, &l.frame.Signal)
}

func (l *Layer) finishIdeally(node kernel.NodeID, s *Station, now kernel.Time) {
	outcome := Sent
	if s.state == awaitingACK {
		outcome = Unanswered
	}
	s.state = contending // so that a packet sent from within the report only joins the queue
	l.finish(node, s, 0, outcome)
	s.state = idle
	if len(s.queue) > 0 {
		l.sendIdeally(node, s, now)
	}
}
