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
}

// window holds the last 64 requests of one originator. Earlier ones count as seen.
type window struct {
	newest  uint32
	seen    uint64 // bit i stands for request newest - i
	expires kernel.Time
}

func requestKey(origin protocols.NodeID, id uint32) uint64 { return uint64(origin+1)<<32 | uint64(id) }

// First notes a request, and reports whether it is new. It is remembered for at least the time keep.
func (s *Seen) First(node protocols.Node, origin protocols.NodeID, id uint32, keep kernel.Time) bool {
	key := requestKey(origin, id)
	if s.recent[0] == key || s.recent[1] == key || s.recent[2] == key || s.recent[3] == key {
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
