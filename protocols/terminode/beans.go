package terminode

import "github.com/terminode-sim/terminode/protocols"

// noBeans is the fate of a packet that its source could not load, or whose load ran out.
const noBeans protocols.Reason = "no_beans"

const beansBytes = 4

// Beans returns the balance, for the nodes table.
func (t *terminode) Beans() (int64, bool) {
	balance := int64(t.config.Beans.Initial)
	if t.roles != nil {
		balance += t.roles.earned
	}
	return balance, t.config.Beans.Enabled
}

func (t *terminode) earn(beans int32) {
	if beans != 0 {
		t.role().earned += int64(beans)
	}
}

// spend takes beans from the balance, if there are enough.
func (t *terminode) spend(beans int32) bool {
	balance, _ := t.Beans()
	if balance < int64(beans) {
		return false
	}
	t.earn(-beans)
	return true
}

// loadBeans gives a data packet enough for a detour of a few times its path's length. The destination keeps the rest.
func (t *terminode) loadBeans(h *header) bool {
	if !t.config.Beans.Enabled {
		return true
	}
	const margin = 4
	metres := h.between(h.from.place, h.Place).length()
	hops := margin * t.likelyHops(metres)
	if h.search != nil {
		hops = float64(t.usualLimit.For(metres)) // its way is not known
	}
	h.beans = int32(min(hops, float64(h.TTL))) * int32(t.config.Beans.Price)
	return t.spend(h.beans)
}

// takeBeans pays a relay from a data packet, and reports whether there was enough.
func (t *terminode) takeBeans(h *header) bool { return t.takePrice(&h.beans) }

// acceptOffer pays a node that helps a search, and reports whether there was enough.
func (t *terminode) acceptOffer(s *search) bool { return t.takePrice(&s.offer) }

func (t *terminode) takePrice(purse *int32) bool {
	if !t.config.Beans.Enabled {
		return true
	}
	price := int32(t.config.Beans.Price)
	if *purse < price {
		return false
	}
	*purse -= price
	t.earn(price)
	return true
}

// makeOffer loads a search. What is left of the offer comes back with the reply.
func (t *terminode) makeOffer(s *search) bool {
	if t.config.Beans.Enabled {
		s.offer = int32(t.config.Beans.Offer)
	}
	return t.spend(s.offer)
}
