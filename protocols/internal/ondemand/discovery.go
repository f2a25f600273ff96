package ondemand

import (
	"iter"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// DiscoveryTimer is the Kind of a Discovery's timers. The protocol passes those to Discovery.Timer.
const DiscoveryTimer int32 = -1

// Seeker is the protocol's part in a Discovery.
type Seeker interface {
	// Request sends a route request for dst, and returns how long to wait for the reply.
	// attempt counts from 0. To give up it sends nothing and returns false: the waiting packets
	// are dropped, and wait is then the pause before dst may be sought again.
	// It must not call Hold or Found.
	Request(dst protocols.NodeID, attempt int) (wait kernel.Time, sent bool)
}

// Discovery holds packets while their routes are sought. However many packets wait for one
// destination, there is one search for it, which lasts until Found, until the Seeker gives up, or
// until no packet waits any more.
type Discovery struct {
	node     protocols.Node
	seeker   Seeker
	limits   BufferLimits
	buffer   Buffer
	searches []search
}

type search struct {
	dst     protocols.NodeID
	attempt int32 // the next one
	due     kernel.Time
}

// NewDiscovery returns a node's Discovery.
func NewDiscovery(node protocols.Node, seeker Seeker, limits BufferLimits) Discovery {
	return Discovery{node: node, seeker: seeker, limits: limits}
}

// Hold keeps a data packet, and begins a search for its destination unless there is one.
func (d *Discovery) Hold(p protocols.Packet) {
	d.buffer.Add(d.node, p, d.limits)
	if !d.Seeking(p.Dst()) {
		d.searches = append(d.searches, search{dst: p.Dst()})
		d.request(&d.searches[len(d.searches)-1])
	}
}

// Seeking reports whether there is a search for dst, or a pause after one.
func (d *Discovery) Seeking(dst protocols.NodeID) bool { return d.index(dst) >= 0 }

// Originated reports whether any packet that waits for dst is this node's own.
func (d *Discovery) Originated(dst protocols.NodeID) bool {
	self := d.node.ID()
	return slices.ContainsFunc(d.buffer.held, func(h heldPacket) bool { return h.Dst() == dst && h.Src() == self })
}

// Sought yields the destinations for which Seeking is true. The loop may call Found for the one in hand.
func (d *Discovery) Sought() iter.Seq[protocols.NodeID] {
	return func(yield func(protocols.NodeID) bool) {
		for i := len(d.searches) - 1; i >= 0 && yield(d.searches[i].dst); i-- {
		}
	}
}

// Found ends the search for dst, and returns the packets that waited for it, oldest first.
func (d *Discovery) Found(dst protocols.NodeID) []protocols.Packet {
	i := d.index(dst)
	if i < 0 {
		return nil
	}
	d.searches = slices.Delete(d.searches, i, i+1)
	return d.buffer.Take(d.node, dst)
}

// Timer handles a timer whose Kind is DiscoveryTimer.
func (d *Discovery) Timer(t protocols.Timer) {
	dst := protocols.NodeID(t.Arg)
	i := d.index(dst)
	if i < 0 || d.searches[i].due != d.node.Now() {
		return // the timer of an earlier search
	}
	if d.buffer.Expire(d.node); d.buffer.Has(dst) {
		d.request(&d.searches[i])
	} else {
		d.searches = slices.Delete(d.searches, i, i+1)
	}
}

func (d *Discovery) request(s *search) {
	wait, sent := d.seeker.Request(s.dst, int(s.attempt))
	s.attempt++
	if !sent {
		s.attempt = 0
		for _, p := range d.buffer.Take(d.node, s.dst) {
			d.node.Drop(p, protocols.NoRoute)
		}
	}
	s.due = d.node.Now() + wait
	d.node.After(wait, protocols.Timer{Kind: DiscoveryTimer, Arg: int32(s.dst)})
}

func (d *Discovery) index(dst protocols.NodeID) int {
	for i := range d.searches {
		if d.searches[i].dst == dst {
			return i
		}
	}
	return -1
}
