package olsr

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// topology is the topology set and the duplicate set, by originator. It grows a page
// at a time, since a node of a long trace meets only those that are present with it.
type topology struct{ pages []*page }

const (
	pageSize          = 32
	duplicateHoldTime = 30 * kernel.Second
)

type page struct {
	entries [pageSize]entry
	// seen stands apart, because it is all that a duplicate reads.
	seen      [pageSize]window
	keepUntil kernel.Time
}

// entry is an originator's latest TC.
type entry struct {
	*tc
	until kernel.Time
}

// place returns where an originator is kept, and makes room for it.
func (t *topology) place(originator protocols.NodeID) (*page, uint) {
	i := uint(originator) / pageSize
	for i >= uint(len(t.pages)) {
		t.pages = append(t.pages, nil)
	}
	if t.pages[i] == nil {
		t.pages[i] = new(page)
	}
	return t.pages[i], uint(originator) % pageSize
}

// latest returns an originator's entry, which may have expired, or a zero one.
func (t *topology) latest(originator protocols.NodeID) entry {
	if i := uint(originator) / pageSize; i < uint(len(t.pages)) && t.pages[i] != nil {
		return t.pages[i].entries[uint(originator)%pageSize]
	}
	return entry{}
}

// record keeps an originator's newest TC, and reports whether it brings news.
func (p *page) record(slot uint, body *tc, now kernel.Time) (news bool) {
	e := &p.entries[slot]
	news = e.tc != body || now >= e.until
	*e = entry{body, now + body.validity}
	p.keepUntil = max(p.keepUntil, e.until, now+duplicateHoldTime)
	return news
}

func (t *topology) forget(now kernel.Time) {
	for i, p := range t.pages {
		if p != nil && now >= p.keepUntil {
			t.pages[i] = nil
		}
	}
}

// window remembers which of an originator's last 32 messages have come. Older ones count as having come.
type window struct {
	newest uint32
	bits   uint32 // bit i stands for message newest − i
}

// add reports whether this is a message's first copy, and whether no later message has come.
func (w *window) add(seq uint32) (first, newest bool) {
	if seq > w.newest {
		*w = window{seq, w.bits<<(seq-w.newest) | 1}
		return true, true
	}
	bit := uint32(1) << (w.newest - seq) &^ w.bits
	if bit != 0 {
		w.bits |= bit
	}
	return bit != 0, false
}
