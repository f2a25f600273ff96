package terminode

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// contact is a node and where it is believed to be.
type contact struct {
	id    protocols.NodeID
	place spatial.Point
}

const contactBytes = geo.IDBytes + geo.PlaceBytes

// header is on every routed packet, data or control. Each node changes its own copy, and
// replaces whatever the copy points to rather than change that.
type header struct {
	geo.Route
	course
	passed int // anchors
	from   contact
	hops   int32
	// previous is the link layer's sender.
	previous protocols.NodeID

	cut     int32 // the hops that the loop cut has taken from the TTL
	retries int8
	useTLR  bool
	setTLR  protocols.NodeID // who set it; only that node reads this
	// relays is what is left of a source route within a local area.
	relays []protocols.NodeID

	message message // in a control packet, unless that is only a search
	search  *search // the papers' F bit, and what goes with it
	stamp   stamp
	beans   int32
}

// message is the content of a routed control packet.
type message interface {
	// describe returns its name in the overhead counts, and its size.
	describe() (kind string, bytes int)
	// arrive is called at the addressee or, if there is none, at the node nearest the place.
	arrive(t *terminode, h *header)
}

func (t *terminode) self() contact { return contact{t.node.ID(), t.node.Position()} }

// newHeader addresses a packet for plain GPF.
func (t *terminode) newHeader(to protocols.NodeID, place spatial.Point) *header {
	h := &header{from: t.self(), previous: geo.Nobody}
	h.To, h.Place, h.Serial = to, place, t.node.Rand().Uint64()
	h.TTL = t.hopLimit.For(h.from.place.Dist(place))
	return h
}

// send routes a message from this node.
func (t *terminode) send(h *header, m message) {
	h.message = m
	t.handle(protocols.Packet{}, h)
}

// reply sends a message to a packet's source, over its anchors in reverse.
func (t *terminode) reply(to *header, m message) {
	h := t.newHeader(to.from.id, to.from.place)
	t.follow(h, to.reversed(h.from.place))
	t.send(h, m)
}

// destination is where the packet ends. During a search, To may be a friend on the way.
func (h *header) destination() protocols.NodeID {
	if h.search != nil {
		return h.search.goal.id
	}
	return h.To
}

// Anchor shows the current anchor in the hops table.
func (h *header) Anchor() (spatial.Point, bool) {
	if h.useTLR || h.passed == len(h.anchors) {
		return spatial.Point{}, false
	}
	return h.anchors[h.passed], true
}

// mode names the last forwarding decision, for the hops table.
func (h *header) mode() string {
	switch {
	case h.useTLR && h.To != h.destination():
		return "friend" // TLR, but not yet to the destination
	case h.useTLR:
		return "local"
	}
	return h.Mode()
}

// attach puts the header on a packet, with its size on the air and its label.
func (t *terminode) attach(p *protocols.Packet, h *header) {
	const countsBytes = 4 // of anchors, relays and hops
	answered := h.message != nil || h.search != nil || h.stamp.wantsReport
	bytes := h.Bytes() + countsBytes + h.anchorBytes(h.passed, answered) + len(h.relays)*geo.IDBytes
	if answered || t.locator.Tracks() {
		bytes += geo.PlaceBytes
	}
	if h.stamp.path != 0 {
		bytes += stampBytes
	}
	if t.config.Beans.Enabled {
		bytes += beansBytes
	}
	if h.search != nil {
		p.Label, bytes = h.search.kind(), bytes+h.search.bytes()
	}
	if h.message != nil {
		kind, size := h.message.describe()
		p.Label, bytes = kind, bytes+size
	}
	if p.IsData() {
		p.Label = h.mode()
	}
	p.Header, p.HeaderBytes = h, int32(bytes)
}
