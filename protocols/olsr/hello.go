package olsr

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// hello is a HELLO message. A node whose links have not changed sends the same one again.
type hello struct {
	validity, interval kernel.Time
	willingness        int
	links              []listedLink // in the order of their neighbours
	symmetric          []protocols.NodeID
	bytes              int
}

type listedLink struct {
	neighbour protocols.NodeID
	code      linkCode
}

func (l listedLink) String() string {
	return fmt.Sprintf("%d:%s", l.neighbour, [...]string{"unlisted", "lost", "heard", "symmetric", "mpr"}[l.code])
}

// linkCode is a link type with its neighbour type. With one interface only these occur.
type linkCode uint8

const (
	unlisted linkCode = iota
	lostLink
	asymmetricLink
	symmetricLink
	mprLink
)

// code says how a HELLO lists the link (sections 6.2 and 14.2).
func (l *link) code(now kernel.Time) linkCode {
	switch {
	case now < l.lostUntil:
		return lostLink
	case l.pending:
		return unlisted
	case l.mpr:
		return mprLink
	case now < l.symmetricUntil:
		return symmetricLink
	case now < l.heardUntil:
		return asymmetricLink
	}
	return lostLink
}

func (r *router) makeHello(now kernel.Time) *hello {
	r.selectMPRs(now)
	r.links.forget(now)
	var buffer [64]listedLink
	links, codes := buffer[:0], uint8(0)
	for i := range r.links.all {
		l := &r.links.all[i]
		if code := l.code(now); code != unlisted {
			links = append(links, listedLink{l.neighbour, code})
			codes |= 1 << code
		}
	}
	if r.hello != nil && slices.Equal(links, r.hello.links) {
		return r.hello
	}
	r.hello = &hello{
		validity: r.NeighbourHoldTime, interval: r.HelloInterval, willingness: r.Willingness,
		links: make([]listedLink, len(links)), symmetric: make([]protocols.NodeID, 0, len(links)),
		bytes: messageBytes + linkCodeBytes*bits.OnesCount8(codes) + addressBytes*len(links),
	}
	copy(r.hello.links, links)
	for _, l := range links {
		if l.code >= symmetricLink {
			r.hello.symmetric = append(r.hello.symmetric, l.neighbour)
		}
	}
	return r.hello
}

func (h *hello) codeOf(node protocols.NodeID) linkCode {
	low, high := 0, len(h.links)
	for low < high {
		if middle := (low + high) / 2; h.links[middle].neighbour < node {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(h.links) && h.links[low].neighbour == node {
		return h.links[low].code
	}
	return unlisted
}

// receiveHello senses the link (section 7.1.1), and notes whether this node is an MPR (section 8.4.1).
func (r *router) receiveHello(h *hello, l *link, now kernel.Time) {
	wasSymmetric, wasSelector := l.symmetric(now), l.selector(now)
	if !wasSymmetric {
		l.selectorUntil = 0
	}
	l.heardUntil = now + h.validity
	switch code := h.codeOf(r.id); code {
	case unlisted:
	case lostLink:
		l.symmetricUntil = 0
	default:
		l.symmetricUntil = now + h.validity
		l.keepUntil = l.symmetricUntil + r.NeighbourHoldTime
		if code == mprLink {
			l.selectorUntil = now + h.validity
		}
	}
	l.keepUntil = max(l.keepUntil, l.heardUntil)
	if h != l.hello || wasSymmetric != l.symmetric(now) || wasSelector != l.selector(now) {
		l.hello = h
		r.version++
	}
}
