// Package psf is Position-based Selective Flooding, after Abolhasan and Wysocki, "GPS-Based Route
// Discovery Algorithms for On-Demand Routing Protocols in MANETs". It is a rule that an on-demand
// protocol applies to its route requests: only the nodes in a ring rebroadcast them.
package psf

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Settings is for a protocol to keep under the key "psf".
type Settings struct {
	Ring           string      `key:"ring" choices:"fixed,source,density,directional" doc:"How the ring of nodes that rebroadcast is chosen."`
	Step           float64     `key:"step" unit:"m" min:"1" max:"1000km" doc:"Fixed ring: its outer radius grows by this at each hop (C)."`
	Width          float64     `key:"width" unit:"m" min:"0" doc:"Fixed ring: its width (K)."`
	MaxNeighbours  int         `key:"max_neighbours" min:"1" max:"100000" doc:"Density and directional rings: the number of neighbours at which the ring has all but closed."`
	MinShare       float64     `key:"min_share" min:"0" max:"1" doc:"Density and directional rings: the ring widens until it holds this share of the neighbours."`
	Directions     int         `key:"directions" min:"1" max:"360" doc:"Directional ring: the number of sample points."`
	Near           float64     `key:"near" unit:"m" min:"0" doc:"Directional ring: how near each sample point a neighbour must be."`
	BeaconInterval kernel.Time `key:"beacon_interval" min:"10ms" max:"24h" doc:"All rings but the fixed one: mean time between beacons."`
	FallbackAfter  int         `key:"fallback_after" min:"0" doc:"After this many selective floods have gone unanswered, every node rebroadcasts; 0 means never."`
}

// Values of Settings.Ring.
const (
	fixed        = "fixed"
	sourceDriven = "source"
	directional  = "directional"
)

// Defaults returns the paper's fixed ring.
func Defaults() Settings {
	return Settings{
		Ring: fixed, Step: 300, Width: 150,
		MaxNeighbours: 100, MinShare: 0.1, Directions: 4, Near: 100, BeaconInterval: 3 * kernel.Second,
	}
}

// Rule is one node's part in selective flooding.
// The protocol calls Start, and offers it every timer and every packet received.
type Rule struct {
	node       protocols.Node
	settings   *Settings
	radioRange float64
	beacons    []*beacon
}

// New returns a node's Rule.
func New(node protocols.Node, settings *Settings, radioRange float64) *Rule {
	return &Rule{node: node, settings: settings, radioRange: radioRange}
}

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
	if limit := r.settings.FallbackAfter; limit > 0 && attempt >= limit {
		return nil
	}
	here := r.node.Position()
	region := &Region{source: here, sender: here}
	switch r.settings.Ring {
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
	if r.settings.Ring == fixed {
		within, centre = r.fixedRing(hops), region.source
	}
	if !within.holds(here.Dist(centre)) {
		return nil
	}
	onward := &Region{source: region.source, sender: here, ring: region.ring}
	if r.settings.Ring != fixed && r.settings.Ring != sourceDriven {
		onward.ring = r.localRing()
	}
	return onward
}
