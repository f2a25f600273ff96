// Package psf is Position-based Selective Flooding, after Abolhasan and Wysocki, "GPS-Based Route
// Discovery Algorithms for On-Demand Routing Protocols in MANETs". It is a rule that an on-demand
// protocol applies to its route requests: only the nodes in a ring rebroadcast them.
package psf

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Rule is one node's part in selective flooding.
// The protocol calls Start, and offers it every timer and every packet received.
type Rule struct {
	node    protocols.Node
	config  *Config
	beacons []*beacon
}

// New returns a node's Rule.
func (c *Config) New(node protocols.Node) *Rule { return &Rule{node: node, config: c} }

// Region is the forwarding region, which a request carries. It is immutable.
type Region struct {
	source, sender spatial.Point
	// ring lies around the sender. It is zero where the hop count gives the ring.
	ring ring
}

// Bytes returns the size on the air, which is 0 for a nil Region.
func (r *Region) Bytes() int {
	switch {
	case r == nil:
		return 0
	case r.ring == ring{}:
		return 12 // the source's position, and the sender's distance from it
	default:
		return 24 // two positions and two radii
	}
}

// Begin returns the region for a request that this node originates.
// attempt counts the selective floods of this search from 0. A nil Region asks for a plain flood.
func (r *Rule) Begin(attempt int) *Region {
	if limit := r.config.FallbackAfter; limit > 0 && attempt >= limit {
		return nil
	}
	here := r.node.Position()
	region := &Region{source: here, sender: here}
	switch r.config.Ring {
	case fixed:
	case sourceDriven:
		region.ring = r.sourceRing(attempt)
	default:
		region.ring = r.localRing()
	}
	return region
}

// Relay judges the first copy of a request, which has come this many hops. It returns the region
// to rebroadcast it with, or nil if this node stays silent. The destination answers without asking.
func (r *Rule) Relay(region *Region, hops int) *Region {
	here := r.node.Position()
	if here.Dist2(region.source) <= region.sender.Dist2(region.source) {
		return nil
	}
	within, centre := region.ring, region.sender
	if r.config.Ring == fixed {
		within, centre = r.fixedRing(hops), region.source
	}
	if !within.holds(here.Dist(centre)) {
		return nil
	}
	onward := &Region{source: region.source, sender: here, ring: region.ring}
	if r.config.Ring != fixed && r.config.Ring != sourceDriven {
		onward.ring = r.localRing()
	}
	return onward
}
