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
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// MaxJitter is the longest that a broadcast is held back, so that neighbours do not all send at once.
const MaxJitter = 10 * kernel.Millisecond

// Flood broadcasts p after a random jitter.
func Flood(node protocols.Node, p protocols.Packet) {
	node.BroadcastAfter(node.Rand().Between(0, MaxJitter), p)
}
