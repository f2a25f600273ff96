package olsr

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// tc is the body of a topology control message. A node makes a new one only when its advertised
// set changes, so the pointer stands for the RFC's advertised neighbour sequence number.
type tc struct {
	validity   kernel.Time
	advertised []protocols.NodeID
}

// tcCopy is a TC message on its way. Most are duplicates, which are known without reading the body.
type tcCopy struct {
	*tc
	originator protocols.NodeID
	seq        uint32
	bytes      int32
	ttl        uint8
}

const tcTTL = 255

// originateTC puts a TC in the outbox, and reports whether there was reason to. An empty
// one is sent as long as an earlier one is still valid somewhere (section 9.3).
func (r *router) originateTC(now kernel.Time) bool {
	var buffer [64]protocols.NodeID
	advertised := buffer[:0]
	for i := range r.links.all {
		if l := &r.links.all[i]; r.advertises(l, now) {
			advertised = append(advertised, l.neighbour)
		}
	}
	if len(advertised) > 0 {
		r.advertiseUntil = now + r.TopologyHoldTime
	} else if now >= r.advertiseUntil {
		return false
	}
	if r.tc == nil || !slices.Equal(advertised, r.tc.advertised) {
		r.tc = &tc{validity: r.TopologyHoldTime, advertised: append([]protocols.NodeID(nil), advertised...)}
	}
	r.tcSeq++
	r.outbox = append(r.outbox, tcCopy{r.tc, r.id, r.tcSeq, int32(messageBytes + addressBytes*len(advertised)), tcTTL})
	return true
}

// advertises reports whether TCs list the link (section 15.1).
func (r *router) advertises(l *link, now kernel.Time) bool {
	if r.Willingness == willNever || !l.symmetric(now) {
		return false
	}
	return l.selector(now) || r.TCRedundancy == 1 && l.mpr || r.TCRedundancy == 2
}

func (r *router) advertisedLinkBroke(now kernel.Time) bool {
	return r.tc != nil && slices.ContainsFunc(r.tc.advertised, func(neighbour protocols.NodeID) bool {
		l := r.links.find(neighbour)
		return l == nil || !l.symmetric(now)
	})
}

// receiveTCs takes messages from a symmetric neighbour. Only the first copy of each counts,
// and it is relayed if that neighbour is an MPR selector (sections 3.4 and 9.5).
func (r *router) receiveTCs(copies []tcCopy, fromSelector bool, now kernel.Time) {
	for i := range copies {
		c := &copies[i]
		if c.originator == r.id {
			continue
		}
		page, slot := r.topology.place(c.originator)
		first, newest := page.seen[slot].add(c.seq)
		if !first {
			continue
		}
		if newest && page.record(slot, c.tc, now) {
			r.version++
		}
		if fromSelector && c.ttl > 1 {
			onward := *c
			onward.ttl--
			r.relay(onward, now)
		}
	}
}
