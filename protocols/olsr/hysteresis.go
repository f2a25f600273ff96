package olsr

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// quality is a moving average of the share of a neighbour's packets that arrive (section 14.3).
type quality struct {
	value float64
	// nextSeq is the first packet that has been counted neither as received nor as lost.
	nextSeq uint32
	// silentAt is when silence next counts as a loss, and alarm is when the link's timer is due.
	silentAt, alarm kernel.Time
}

// ratePacket counts a packet as received, and those whose numbers were skipped as lost.
func (r *router) ratePacket(l *link, seq uint32, now kernel.Time) {
	if l.quality == nil {
		l.quality = &quality{nextSeq: seq}
	}
	q := l.quality
	for ; q.nextSeq < seq; q.nextSeq++ {
		r.rate(l, 0, now)
	}
	r.rate(l, 1, now)
	q.nextSeq, q.silentAt = seq+1, now+l.hello.interval
	if q.alarm == 0 {
		r.awaitSilence(l, now)
	}
}

func (r *router) awaitSilence(l *link, now kernel.Time) {
	l.quality.alarm = l.quality.silentAt
	r.node.After(l.quality.alarm-now, protocols.Timer{Kind: silenceTimer, Arg: int32(l.neighbour)})
}

// checkSilence counts a whole HELLO interval without a packet as a loss.
func (r *router) checkSilence(neighbour protocols.NodeID, now kernel.Time) {
	l := r.links.find(neighbour)
	if l == nil || l.quality.alarm != now {
		return
	}
	if q := l.quality; now >= q.silentAt {
		r.rate(l, 0, now)
		q.nextSeq++
		q.silentAt += l.hello.interval
	}
	r.awaitSilence(l, now)
}

// rate adds an outcome to the average: 1 for a packet received, 0 for one lost.
func (r *router) rate(l *link, outcome float64, now kernel.Time) {
	h, q := &r.Hysteresis, l.quality
	q.value = float64((1-h.Scaling)*q.value) + float64(h.Scaling*outcome)
	switch {
	case q.value > h.High && (l.pending || now < l.lostUntil):
		l.pending, l.lostUntil = false, 0
		r.version++
	case q.value < h.Low && !l.pending:
		l.pending = true
		r.lose(l, min(l.keepUntil, now+r.NeighbourHoldTime))
	}
}
