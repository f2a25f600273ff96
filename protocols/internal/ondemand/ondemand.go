// Package ondemand holds what routing protocols that discover routes have in common.
//
//   - Discovery keeps packets in a Buffer while it repeats one request for each destination.
//   - Seen recognises the copies of a flooded request.
//   - Table, Route and Seq make a hop-by-hop routing table.
//   - Path, SourceRoute and BrokenLink carry packets and errors along source routes.
//
// Every zero value is ready for use and allocates nothing, unless its comment says otherwise.
package ondemand

import (
	"cmp"
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// MaxJitter is the longest that a broadcast is held back, so that neighbours do not all send at once.
const MaxJitter = 10 * kernel.Millisecond

// Flood broadcasts p after a random jitter.
func Flood(node protocols.Node, p protocols.Packet) {
	node.BroadcastAfter(node.Rand().Between(0, MaxJitter), p)
}

// MaxHops is the longest route that fits the one-byte hop counts, where 255 means unreachable.
const MaxHops = 254

// HopLimit returns the limit for a setting, where 0 asks for the maximum. Nothing
// less is safe, since a path that bends can be far longer than the area is wide.
func HopLimit(setting int) int { return cmp.Or(setting, MaxHops) }

// Diameter returns a hop limit for the world: usual, or more if
// crossing the area with hops of two thirds of the range needs it.
func Diameter(world protocols.World, usual int) int {
	across := 1.5 * world.Area.Min.Dist(world.Area.Max) / world.Range
	return max(usual, int(min(math.Ceil(across), MaxHops)))
}
