package dsr

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// spreadTime is how long a Route Error is fresh enough to ride on a request.
const spreadTime = kernel.Second

// SendFailed is route maintenance by link-layer acknowledgements (8.3.1). One failure makes at most
// one Route Error, however many packets were queued for the link, and a lost error makes none.
func (d *router) SendFailed(p protocols.Packet, to protocols.NodeID) {
	link := ondemand.BrokenLink{From: d.self, To: to}
	d.cache.cut(d.self, link)
	stranded := d.node.Withdraw(to)
	h := p.Header.(*routed)
	if h.reply != nil {
		d.seen.Blacklist(d.node, to, d.BlacklistTimeout)
	}
	if h.Path[0] != d.self && h.broken == nil {
		d.send(protocols.Control("rerr", nil, 0), routed{broken: &link}, h.Path.BackFrom(d.self))
	}
	d.salvage(p)
	for _, p := range stranded {
		d.salvage(p)
	}
}

// salvage finds another way for a packet whose next hop is gone (8.3.6).
func (d *router) salvage(p protocols.Packet) {
	h := p.Header.(*routed)
	switch {
	case p.IsData() && p.Hops() == 0:
		d.route(p)
	case h.salvages >= d.MaxSalvages || h.reply != nil: // a reply's route holds the broken link
		d.node.Drop(p, protocols.LinkFailed)
	case p.IsData():
		d.route(p)
	default:
		if onward := d.cache.use(h.Path.Last(), false); onward != nil {
			d.send(p, routed{broken: h.broken, salvages: h.salvages + 1}, d.fromHere(onward))
		}
	}
}
