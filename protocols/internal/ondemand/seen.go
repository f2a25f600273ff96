package ondemand

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// Seen is the duplicate cache for flooded requests. Each originator numbers its requests from 1.
type Seen struct {
	// Most receptions in a flood are copies of a request that has just been seen.
	// These few keys answer for them without a cache miss or a look at the clock.
	recent  [4]uint64
	origins Table[window]
	// blacklist holds until when each neighbour's requests are ignored.
	blacklist Table[kernel.Time]
}

// window holds the last 64 requests of one originator. Earlier ones count as seen.
type window struct {
	newest  uint32
	seen    uint64 // bit i stands for request newest - i
	expires kernel.Time
}

func requestKey(origin protocols.NodeID, id uint32) uint64 { return uint64(origin+1)<<32 | uint64(id) }

// DefaultBlacklistTimeout is long enough for the retries of one search to get past several one-way links.
const DefaultBlacklistTimeout = 30 * kernel.Second

// BlacklistTimeout returns the setting if links can be one-way, and otherwise 0. Among
// equal radios a reply is lost by movement or a collision, which says nothing of the link.
func BlacklistTimeout(setting kernel.Time, world protocols.World) kernel.Time {
	if world.OneWayLinks {
		return setting
	}
	return 0
}

// Blacklist ignores, for a time, the requests from a neighbour that a reply did not reach (RFC 3561, section 6.8).
// Otherwise their first copies would hide those that come over links which work both ways.
func (s *Seen) Blacklist(node protocols.Node, neighbour protocols.NodeID, timeout kernel.Time) {
	if now := node.Now(); timeout > 0 {
		*s.blacklist.Put(neighbour, func(until *kernel.Time) bool { return *until <= now }) = now + timeout
	}
}

// Blacklisted reports whether a neighbour's requests are ignored.
func (s *Seen) Blacklisted(node protocols.Node, neighbour protocols.NodeID) bool {
	until := s.blacklist.Get(neighbour)
	return until != nil && node.Now() < *until
}

// First notes a request that a neighbour sent, and reports whether it is new. It is remembered
// for at least the time keep. A copy from a blacklisted neighbour is neither new nor noted.
func (s *Seen) First(node protocols.Node, from, origin protocols.NodeID, id uint32, keep kernel.Time) bool {
	key := requestKey(origin, id)
	if s.recent[0] == key || s.recent[1] == key || s.recent[2] == key || s.recent[3] == key || s.Blacklisted(node, from) {
		return false
	}
	s.recent = [4]uint64{key, s.recent[0], s.recent[1], s.recent[2]}

	now := node.Now()
	w := s.origins.Put(origin, func(w *window) bool { return w.expires <= now })
	switch ahead := int32(id - w.newest); {
	case w.expires <= now:
		w.newest, w.seen = id, 1
	case ahead > 0:
		w.newest, w.seen = id, w.seen<<ahead|1
	case ahead <= -64 || w.seen>>-ahead&1 != 0:
		return false
	default:
		w.seen |= 1 << -ahead
	}
	w.expires = now + keep
	return true
}
