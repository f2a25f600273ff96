package geo

import "slices"

// Recent remembers the last few keys it was shown. It takes no memory until it is used.
type Recent struct{ ring *ring }

type ring struct {
	keys [31]uint64
	next int
}

// Repeats reports whether the key, which should be a hash, is remembered. It is afterwards.
func (r *Recent) Repeats(key uint64) bool {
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
