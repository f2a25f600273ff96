package psf

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// BeaconTimer is the Kind of a Rule's timers. The protocol passes those to Rule.Timer.
const BeaconTimer int32 = -2

const beaconBytes, meanBytes = 12, 4

// beacon stands for its sender until the next one is due. So a receiver need not
// look for the one before, which would cost a dense network a cache miss a reception.
type beacon struct {
	place spatial.Point
	until kernel.Time
	// mean is the sender's mean distance to its neighbours, if the method needs it.
	mean float64
}

// Start begins the beacons, if the ring depends on the neighbours.
func (r *Rule) Start() {
	if blind := r.config.Ring == fixed || r.config.Ring == sourceDriven && r.config.MeanDistance == fromArea; !blind {
		r.node.After(r.node.Rand().Between(0, r.config.BeaconInterval), protocols.Timer{Kind: BeaconTimer})
	}
}

// Timer handles a timer whose Kind is BeaconTimer.
func (r *Rule) Timer(t protocols.Timer) {
	r.forgetOldBeacons()
	half := r.config.BeaconInterval / 2
	wait := r.node.Rand().Between(half, 3*half)
	b, bytes := &beacon{place: r.node.Position(), until: r.node.Now() + wait}, beaconBytes
	if r.config.MeanDistance == fromTwoHops {
		b.mean, bytes = r.ownMean(r.around()), bytes+meanBytes
	}
	r.node.Broadcast(protocols.Control("beacon", b, bytes))
	r.node.After(wait, t)
}

// Receive takes p if it is a beacon, and reports whether it was.
func (r *Rule) Receive(p protocols.Packet) bool {
	b, ok := p.Header.(*beacon)
	if ok {
		r.beacons = append(r.beacons, b)
	}
	return ok
}

func (r *Rule) forgetOldBeacons() {
	now := r.node.Now()
	r.beacons = slices.DeleteFunc(r.beacons, func(b *beacon) bool { return b.until <= now })
}

// around returns where the neighbours are, seen from this node.
func (r *Rule) around() []spatial.Point {
	r.forgetOldBeacons()
	here, places := r.node.Position(), make([]spatial.Point, len(r.beacons))
	for i, b := range r.beacons {
		places[i] = b.place.Sub(here)
	}
	return places
}
