package location

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	maxPeers   = 256
	maxWaiting = 64 // packets for one peer
	maxQueries = 4  // before the waiting packets are dropped
	// shortestLifetime keeps a tiny location lifetime from costing a query for every packet.
	shortestLifetime = 2 * kernel.Second
)

// peer is a node that this one talks to.
type peer struct {
	record
	known     bool
	used      kernel.Time
	goodUntil kernel.Time // when to ask its home again
	nextTrack kernel.Time // when to tell it our own place again
	queries   int         // sent and unanswered
	deadline  kernel.Time // of the last one
	waiting   []protocols.Packet
}

func (v *vhr) lifetime() kernel.Time { return max(v.world.Location.Lifetime, shortestLifetime) }

func (v *vhr) findPeer(id protocols.NodeID) *peer {
	if i := slices.IndexFunc(v.peers, func(p *peer) bool { return p.id == id }); i >= 0 {
		return v.peers[i]
	}
	return nil
}

// usePeer finds or adds a peer, in place of the longest unused if there is no room.
func (v *vhr) usePeer(id protocols.NodeID) *peer {
	p := v.findPeer(id)
	if p == nil {
		if len(v.peers) < maxPeers {
			p = new(peer)
			v.peers = append(v.peers, p)
		} else {
			p = slices.MinFunc(v.peers, func(a, b *peer) int { return cmp.Compare(a.used, b.used) })
			v.dropWaiting(p, protocols.BufferFull)
		}
		*p = peer{record: record{id: id}}
	}
	p.used = v.node.Now()
	return p
}

// locate keeps using an old answer while it asks for a new one.
func (v *vhr) locate(packet protocols.Packet) (spatial.Point, bool) {
	p := v.usePeer(packet.Dst())
	if p.queries == 0 && v.node.Now() >= p.goodUntil {
		v.query(p)
	}
	switch {
	case p.known:
		return p.place, true
	case len(p.waiting) < maxWaiting:
		p.waiting = append(p.waiting, packet)
	default:
		v.node.Drop(packet, protocols.BufferFull)
	}
	return spatial.Point{}, false
}

func (v *vhr) query(p *peer) {
	p.queries++
	timeout := v.settings.QueryTimeout * kernel.Time(p.queries)
	p.deadline = v.node.Now() + timeout
	v.after(timeout, int32(p.id))
	v.host.Carry(&Message{Kind: kindQuery, To: geo.Nobody, Place: v.home(p.id), record: v.own(), wanted: p.id})
}

func (v *vhr) queryTimedOut(id protocols.NodeID) {
	switch p := v.findPeer(id); {
	case p == nil || p.queries == 0 || v.node.Now() < p.deadline:
	case p.queries < maxQueries:
		v.query(p)
	default:
		p.queries = 0
		v.dropWaiting(p, Unlocated)
	}
}

func (v *vhr) dropWaiting(p *peer, why protocols.Reason) {
	for _, packet := range p.waiting {
		v.node.Drop(packet, why)
	}
	p.waiting = nil
}

// learn takes an answer, or a peer's own word.
func (v *vhr) learn(news record) {
	p := v.usePeer(news.id)
	if !p.known || news.at >= p.at {
		p.record = news
	}
	waiting := p.waiting
	p.known, p.goodUntil, p.queries, p.waiting = true, v.node.Now()+v.lifetime(), 0, nil
	for _, packet := range waiting {
		v.host.Originate(packet)
	}
}

// track tells a source where this node is twice a lifetime, so that it need not ask again.
func (v *vhr) track(src protocols.NodeID, place spatial.Point) {
	now := v.node.Now()
	v.learn(record{src, place, now})
	if p := v.usePeer(src); now >= p.nextTrack {
		p.nextTrack = now + v.lifetime()/2
		v.host.Carry(&Message{Kind: kindTrack, To: src, Place: place, record: v.own()})
	}
}
