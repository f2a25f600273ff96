package psf

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// BeaconTimer is the Kind of a Rule's timers. The protocol passes those to Rule.Timer.
const BeaconTimer int32 = -2

const (
	beaconBytes = 12
	// beaconsMissed is how many mean intervals a neighbour is remembered for.
	beaconsMissed = 3
)

type beacon struct{ place spatial.Point }

type neighbour struct {
	place   spatial.Point
	expires kernel.Time
}

// Start begins the beacons, if the ring depends on the neighbours.
func (r *Rule) Start() {
	if r.settings.Ring != fixed {
		r.node.After(r.node.Rand().Between(0, r.settings.BeaconInterval), protocols.Timer{Kind: BeaconTimer})
	}
}

// Timer handles a timer whose Kind is BeaconTimer.
func (r *Rule) Timer(t protocols.Timer) {
	r.node.Broadcast(protocols.Control("beacon", &beacon{r.node.Position()}, beaconBytes))
	half := r.settings.BeaconInterval / 2
	r.node.After(r.node.Rand().Between(half, 3*half), t)
}

// Receive takes p if it is a beacon, and reports whether it was.
func (r *Rule) Receive(p protocols.Packet, from protocols.NodeID) bool {
	b, ok := p.Header.(*beacon)
	if ok {
		now := r.node.Now()
		entry := r.neighbours.Put(from, func(n *neighbour) bool { return n.expires <= now })
		*entry = neighbour{b.place, now + beaconsMissed*r.settings.BeaconInterval}
	}
	return ok
}

// around returns where the neighbours are, seen from this node.
func (r *Rule) around() []spatial.Point {
	here, now := r.node.Position(), r.node.Now()
	places := make([]spatial.Point, 0, r.neighbours.Len())
	for _, n := range r.neighbours.All() {
		if n.expires > now {
			places = append(places, n.place.Sub(here))
		}
	}
	return places
}
