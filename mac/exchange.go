package mac

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// attempt begins an exchange for the first packet in the queue; the station has won the medium.
func (l *Layer) attempt(node kernel.NodeID, s *Station, now kernel.Time) {
	first := &s.queue[0]
	bytes := frameBytes(&first.packet)
	answer := sifs + l.replyTime
	next, on := awaitingACK, false
	switch {
	case first.to == Broadcast:
		next, on = sending, l.prepareData(node, s, now, 0)
	case bytes > l.config.RTSThreshold:
		rest := answer + sifs + l.config.packetAirtime(bytes, first.to) + answer
		next, on = awaitingCTS, l.prepare(RTS, node, first.to, rtsBytes, now, l.rtsTime, rest)
	default:
		on = l.prepareData(node, s, now, answer)
	}
	if !on {
		l.dropAll(node, s)
		return
	}
	l.frame.Retry = s.begun() == 1
	l.host.Transmit(&l.frame)
	switch end := l.frame.End; {
	case next != sending:
		l.sleep(node, s, next, end+answer)
	case first.packet.IsData():
		// This copy must outlive the frame, or the packet would seem lost before others receive it.
		l.sleep(node, s, sending, end)
	default:
		l.complete(node, s, end, Sent)
	}
}

// Arrive takes a unicast frame that has just ended, and that node, its addressee, has decoded.
func (l *Layer) Arrive(node kernel.NodeID, f *Frame) {
	s := &l.stations[node]
	replyAt := f.End + sifs - phy.Delay
	switch {
	case l.config.Ideal:
		l.host.Receive(node, f)
	case f.Type == RTS:
		if !l.reserved(node, f.End) {
			l.reply(CTS, f, replyAt)
		}
	case f.Type == Data:
		l.reply(ACK, f, replyAt)
		if s.received == nil {
			s.received = new(duplicateFilter)
		}
		if s.received.isNew(f) {
			l.host.Receive(node, f)
		}
	case f.Type == CTS && s.state == awaitingCTS:
		if !l.prepareData(node, s, replyAt, sifs+l.replyTime) {
			l.dropAll(node, s)
			return
		}
		s.shortTries = 0
		l.sleep(node, s, awaitingACK, l.frame.Reserved)
		l.host.Transmit(&l.frame)
	case f.Type == ACK && s.state == awaitingACK:
		l.complete(node, s, f.End, Sent)
	}
}

func (l *Layer) reply(kind FrameType, to *Frame, at kernel.Time) {
	if l.prepare(kind, to.To, to.From, replyBytes, at, l.replyTime, to.Reserved-to.End-sifs-l.replyTime) {
		l.host.Transmit(&l.frame)
	}
}

// timeOut handles an answer that has not come by the time it would have ended.
func (l *Layer) timeOut(node kernel.NodeID, s *Station, now kernel.Time) {
	if s.state == awaitingACK && frameBytes(&s.queue[0].packet) > l.config.RTSThreshold {
		s.longTries++
	} else {
		s.shortTries++
	}
	if s.shortTries == shortRetryLimit || s.longTries == longRetryLimit {
		l.complete(node, s, now, Unanswered)
		return
	}
	s.widenings = min(s.widenings+1, maxWidenings)
	l.backOff(node, s, contending, now+difs)
}

// complete ends the first packet's exchange at the given time. A backoff follows even if nothing else is queued.
func (l *Layer) complete(node kernel.NodeID, s *Station, end kernel.Time, outcome Outcome) {
	s.widenings = 0
	next := contending
	if len(s.queue) == 1 {
		next = resting
	}
	l.backOff(node, s, next, end+difs)
	l.finish(node, s, 0, outcome)
}
