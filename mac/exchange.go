package mac

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// attempt begins an exchange for the first packet in the queue; the station has won the medium.
func (l *Layer) attempt(node kernel.NodeID, s *Station, now kernel.Time) {
	if !l.dropStale(node, s, now) {
		return
	}
	first := &s.queue[0]
	bytes := l.frameBytes(&first.packet)
	answer := l.sifs + l.ackTime
	next, wait, on := awaitingACK, l.ackWait, false
	switch {
	case first.to == Broadcast:
		next, on = sending, l.prepareData(node, s, now, 0)
	case bytes > l.config.RTSThreshold:
		rest := l.sifs + l.ctsTime + l.sifs + l.packetAirtime(bytes, first.to) + answer
		next, wait, on = awaitingCTS, l.ctsWait, l.prepare(RTS, node, first.to, rtsBytes, now, l.rtsTime, rest)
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
		l.sleep(node, s, next, end+wait)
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
	replyAt := f.End + l.sifs - phy.Delay
	switch {
	case l.config.Ideal:
		l.host.Receive(node, f)
	case f.Type == RTS:
		if !l.reserved(node, f.End) {
			l.reply(CTS, f, replyAt, l.ctsTime)
		}
	case f.Type == Data:
		l.reply(ACK, f, replyAt, l.ackTime)
		if s.received == nil {
			s.received = new(duplicateFilter)
		}
		if s.received.isNew(f) {
			l.host.Receive(node, f)
		}
	case f.Type == CTS && s.state == awaitingCTS:
		if !l.prepareData(node, s, replyAt, l.sifs+l.ackTime) {
			l.dropAll(node, s)
			return
		}
		s.shortTries = 0
		l.sleep(node, s, awaitingACK, l.frame.End+l.ackWait)
		l.host.Transmit(&l.frame)
	case f.Type == ACK && s.state == awaitingACK:
		l.complete(node, s, f.End, Sent)
	}
}

func (l *Layer) reply(kind FrameType, to *Frame, at, airtime kernel.Time) {
	if l.prepare(kind, to.To, to.From, replyBytes, at, airtime, to.Reserved-to.End-l.sifs-airtime) {
		l.host.Transmit(&l.frame)
	}
}

// timeOut handles an answer that has not come by the time it would have ended or, under a standard, begun.
func (l *Layer) timeOut(node kernel.NodeID, s *Station, now kernel.Time) {
	if l.rates != nil {
		if end := l.incomingUntil(node, now); end > now {
			l.sleep(node, s, s.state, end)
			return
		}
	}
	if s.state == awaitingACK && l.frameBytes(&s.queue[0].packet) > l.config.RTSThreshold {
		s.longTries++
	} else {
		s.shortTries++
	}
	if s.shortTries == shortRetryLimit || s.longTries == longRetryLimit {
		l.complete(node, s, now, Unanswered)
		return
	}
	s.widenings = min(s.widenings+1, l.maxWidenings)
	l.backOff(node, s, contending, now+l.difs)
}

// complete ends the first packet's exchange at the given time. A backoff follows even if nothing else is queued.
func (l *Layer) complete(node kernel.NodeID, s *Station, end kernel.Time, outcome Outcome) {
	s.widenings = 0
	next := contending
	if len(s.queue) == 1 {
		next = resting
	}
	l.backOff(node, s, next, end+l.difs)
	l.finish(node, s, 0, outcome)
}
