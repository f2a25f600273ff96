package terminode

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
)

// maxWaiting bounds the packets that one node holds for a retry.
const maxWaiting = 32

// retryLater holds a packet that has met a dead end, and reports whether it has.
// Most dead ends are a lost HELLO or two tables that disagree, which the next HELLOs mend.
func (t *terminode) retryLater(p protocols.Packet, h *header, why protocols.Reason) bool {
	if !worthRetrying(p, h) || why == protocols.TTLExpired || int(h.retries) >= t.Retries || len(t.role().waiting) == maxWaiting {
		return false
	}
	h.retries++
	h.TTL, h.cut = h.TTL+h.cut, 0
	h.useTLR, h.relays, h.previous = false, nil, geo.Nobody
	// The ball supposes that the radio's range is what it should be, and the planar graph that nodes stand still.
	h.Planar = !h.Planar && (why == geo.Unreachable || why == geo.Looped)
	h.Restart()
	t.roles.waiting = append(t.roles.waiting, heldPacket{p, h})
	t.after(t.HelloInterval, retryTimer)
	return true
}

// worthRetrying is true of data, and of the searches and replies that data depends on.
// A directional search has its copies instead.
func worthRetrying(p protocols.Packet, h *header) bool {
	reply, ok := h.message.(*pathReply)
	return p.IsData() || h.search != nil && h.search.method != byDirection || ok && !reply.simplified
}

func (t *terminode) retry() {
	first := t.roles.waiting[0]
	t.roles.waiting[0] = heldPacket{}
	t.roles.waiting = t.roles.waiting[1:]
	t.forward(first.packet, first.header)
}
