package dsdv

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// update is a full dump, an incremental update, or one packet of either.
type update struct{ routes []advert }

type advert struct {
	dst    protocols.NodeID
	seq    ondemand.Seq
	metric uint8
}

const (
	advertBytes = 12
	maxAdverts  = (protocols.MaxBytes - protocols.IPAndUDPBytes) / advertBytes
)

func (d *router) triggerBy(at kernel.Time) { d.wakeBy(triggerTimer, max(at, d.quietUntil)) }

// sendTriggered sends what has changed, if a route still calls for it.
func (d *router) sendTriggered() {
	now := d.node.Now()
	if now < d.quietUntil {
		d.triggerBy(now)
		return
	}
	due, changed, next := false, 0, kernel.Never
	for _, r := range d.routes.All() {
		if r.trigger <= now {
			due, r.trigger = true, kernel.Never
		}
		next = min(next, r.trigger)
		if r.changed() && r.settles <= now {
			changed++
		}
	}
	switch {
	case d.declared, due && changed > 3 && 3*changed > d.routes.Len()+1:
		d.sendFullDump()
	case due && changed > 0:
		d.advertise("incremental", (*route).changed)
	}
	d.triggerBy(next)
}

func (r *route) changed() bool { return r.newSeq || r.newMetric }

// sendFullDump advertises every settled route under a new number, and starts the interval anew.
func (d *router) sendFullDump() {
	d.seq, d.declared = max(d.seq+2, 2), false
	d.advertise("full_dump", func(r *route) bool {
		r.newMetric = false
		return true
	})
	d.alarms[dumpTimer] = kernel.Never
	d.wakeBy(dumpTimer, d.node.Now()+d.node.Rand().Between(d.UpdateInterval*3/4, d.UpdateInterval))
}

// advertise broadcasts this node's own entry, and the settled routes that include accepts.
func (d *router) advertise(kind string, include func(*route) bool) {
	now := d.node.Now()
	d.seq = max(d.seq, 2)
	adverts := []advert{{dst: d.node.ID(), seq: d.seq}}
	for dst, r := range d.routes.All() {
		if r.settles <= now && include(r) {
			adverts = append(adverts, advert{dst, r.seq, r.metric})
			r.advertised, r.newSeq = r.metric, false
		}
	}
	for part := range slices.Chunk(adverts, maxAdverts) {
		ondemand.Flood(d.node, protocols.Control(kind, &update{part}, advertBytes*len(part)))
	}
	d.quietUntil = now + d.TriggerSpacing
}
