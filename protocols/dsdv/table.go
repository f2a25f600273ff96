package dsdv

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

const infinite = 255

// route is a row of the table. Along any chain of finite routes to one destination, each seq is
// fresher than the one before, or equal with a smaller metric. Hence there are no loops.
type route struct {
	next   protocols.NodeID
	seq    ondemand.Seq
	metric uint8

	advertised uint8 // the metric that neighbours last heard
	newSeq     bool  // not yet advertised
	newMetric  bool  // changed since the last full dump

	// A worse route often arrives before the best one with the same number.
	// To damp that, a route is used at once but advertised only when it has settled.
	firstHeard, bestHeard kernel.Time // with this number
	settling              kernel.Time // the weighted mean of the time between those two
	settles               kernel.Time
	trigger               kernel.Time // when it calls for an update, or Never
}

func (d *router) receiveUpdate(h *update, from protocols.NodeID) {
	lapses := d.node.Now() + kernel.Time(d.MissedUpdates)*d.UpdateInterval
	*d.neighbours.Put(from, func(lapses *kernel.Time) bool { return *lapses == 0 }) = lapses
	d.wakeBy(linkTimer, lapses)

	self := d.node.ID()
	for _, ad := range h.routes {
		if ad.dst != self {
			d.consider(ad, from)
		} else if ad.metric == infinite && d.AnswerUnreachable {
			d.declared = true
			d.triggerBy(d.node.Now())
		}
	}
}

// consider takes a neighbour's route if its number is fresher, or equal and the route shorter.
func (d *router) consider(ad advert, from protocols.NodeID) {
	metric := uint8(min(int(ad.metric)+1, infinite))
	now := d.node.Now()
	r := d.routes.Put(ad.dst, nil)
	var urgent bool
	switch {
	case r.seq == 0:
		*r = route{firstHeard: now, settling: d.SettlingTime, trigger: kernel.Never}
		urgent = metric != infinite
	case ad.seq.After(r.seq):
		past := float64(d.SettlingWeight * float64(r.settling))
		r.settling = kernel.Time(past + float64((1-d.SettlingWeight)*float64(r.bestHeard-r.firstHeard)))
		r.firstHeard, r.newSeq = now, true
		urgent = d.Trigger == "sequence" || d.Trigger == "metric" && metric != r.advertised
	case ad.seq == r.seq && metric < r.metric:
		urgent = metric != r.advertised
	default:
		if metric == infinite && r.metric != infinite && r.seq.After(ad.seq) {
			d.announce(r) // the neighbour has no route, and this one is fresher than its loss
		}
		return
	}

	r.settles = now + 2*r.settling
	if metric == infinite || r.metric == infinite {
		r.settles = now // the loss or return of a route cannot wait
	}
	r.next, r.seq, r.metric, r.bestHeard = from, ad.seq, metric, now
	r.newMetric = metric != r.advertised
	if urgent {
		r.trigger = r.settles
		d.triggerBy(r.trigger)
	}
	if metric != infinite && d.buffer.Has(ad.dst) {
		for _, p := range d.buffer.Take(d.node, ad.dst) {
			d.node.Unicast(from, p)
		}
	}
}

// announce advertises a route as soon as an update is allowed.
func (d *router) announce(r *route) {
	r.newMetric, r.settles, r.trigger = true, d.node.Now(), d.node.Now()
	d.triggerBy(r.trigger)
}
