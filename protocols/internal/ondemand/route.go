package ondemand

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// Seq is a destination sequence number. It wraps around, and 0 means unknown.
type Seq uint32

// After reports whether s is fresher than other. Any known number is fresher than an unknown one.
func (s Seq) After(other Seq) bool { return s != 0 && (other == 0 || int32(s-other) > 0) }

// Latest returns the fresher of the two.
func (s Seq) Latest(other Seq) Seq {
	if other.After(s) {
		return other
	}
	return s
}

// Next returns the number after s. It passes over 0.
func (s Seq) Next() Seq { return max(s+1, 1) }

// Previous undoes Next.
func (s Seq) Previous() Seq {
	if s == 1 {
		return math.MaxUint32
	}
	return s - 1
}

// Route is a hop-by-hop route. Embed it in the values of a Table.
//
// Along any chain of active routes to one destination, each Seq is fresher than the one before, or
// equal with fewer Hops. Accepts and Break keep it so, and hence there are no loops.
type Route struct {
	Expires kernel.Time
	Seq     Seq
	Next    protocols.NodeID
	// Hops outlives the route, as a hint for the next discovery.
	Hops uint8
	// Up is false once the route is broken, or is noticed to have expired.
	Up bool
}

// Active reports whether the route can carry a packet. It breaks one that has expired.
func (r *Route) Active(now kernel.Time) bool {
	if r.Up && now >= r.Expires {
		r.Break(r.Expires)
	}
	return r.Up
}

// Break ends the route, if it is up, so that only fresher news can restore it.
func (r *Route) Break(now kernel.Time) {
	if !r.Up {
		return
	}
	r.Up, r.Expires = false, now
	if r.Seq != 0 {
		r.Seq = r.Seq.Next()
	}
}

// Accepts reports whether news of a route with this number and length should replace r.
func (r *Route) Accepts(seq Seq, hops uint8, now kernel.Time) bool {
	active := r.Active(now)
	return seq.After(r.Seq) || seq == r.Seq && (!active || hops < r.Hops)
}
