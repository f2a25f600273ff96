package geo

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
)

// Recent remembers the last few keys it was shown. It takes no memory until it is used.
type Recent struct{ ring *ring }

type ring struct {
	keys [31]uint64
	next int
}

// Repeats reports whether the key, made of these parts, is remembered. It is afterwards.
func (r *Recent) Repeats(parts ...uint64) bool {
	var key uint64
	for _, part := range parts {
		key = kernel.Mix(key, part)
	}
	if r.ring == nil {
		r.ring = new(ring)
	}
	key |= 1 // never an empty slot
	if slices.Contains(r.ring.keys[:], key) {
		return true
	}
	r.ring.keys[r.ring.next] = key
	r.ring.next = (r.ring.next + 1) % len(r.ring.keys)
	return false
}
