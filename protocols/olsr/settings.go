package olsr

import (
	"cmp"
	"errors"
	"sync"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

type settings struct {
	HelloInterval      kernel.Time `key:"hello_interval" min:"10ms" max:"1h" doc:"The maximum time between HELLO messages."`
	TCInterval         kernel.Time `key:"tc_interval" min:"10ms" max:"1h" doc:"The maximum time between topology control (TC) messages."`
	NeighbourHoldTime  kernel.Time `key:"neighbour_hold_time" min:"0s" max:"24h" doc:"How long a HELLO message stays valid; 0 means three HELLO intervals."`
	TopologyHoldTime   kernel.Time `key:"topology_hold_time" min:"0s" max:"24h" doc:"How long a TC message stays valid; 0 means three TC intervals."`
	Jitter             float64     `key:"jitter" min:"0" max:"0.5" doc:"The maximum jitter, as a share of the shorter of the two intervals."`
	Willingness        int         `key:"willingness" min:"0" max:"7" doc:"How willing a node is to relay for others, from 0 (never) to 7 (always)."`
	MPRCoverage        int         `key:"mpr_coverage" min:"1" max:"100" doc:"How many multipoint relays (MPRs) should reach each two-hop neighbour."`
	TCRedundancy       int         `key:"tc_redundancy" min:"0" max:"2" doc:"What a TC message lists: 0 for the MPR selectors, 1 for the MPRs too, 2 for all neighbours."`
	TriggeredTC        bool        `key:"triggered_tc" doc:"When an advertised link breaks, a TC message goes out with the next HELLO message."`
	LinkLayerDetection bool        `key:"link_layer_detection" doc:"A packet that the MAC cannot deliver breaks the link, and is routed again."`
	MaxHops            int         `key:"max_hops" min:"0" max:"254" doc:"The hop limit of data; 0 means 64, or more if the area needs it."`

	Hysteresis hysteresis `key:"hysteresis"`
}

type hysteresis struct {
	Enabled bool    `key:"enabled" doc:"A link is used only while its quality is good."`
	Scaling float64 `key:"scaling" min:"0.01" max:"1" doc:"The weight of the latest packet in a link's quality."`
	High    float64 `key:"high" min:"0" max:"0.99" doc:"A link comes into use when its quality rises above this."`
	Low     float64 `key:"low" min:"0" max:"0.99" doc:"A link is lost when its quality falls below this."`
}

// Values of willingness.
const (
	willNever   = 0
	willDefault = 3
	willAlways  = 7
)

// defaults are those of RFC 3626, section 18.
func defaults() settings {
	return settings{
		HelloInterval: 2 * kernel.Second,
		TCInterval:    5 * kernel.Second,
		Jitter:        0.25,
		Willingness:   willDefault,
		MPRCoverage:   1,
		Hysteresis:    hysteresis{Scaling: 0.5, High: 0.8, Low: 0.3},
	}
}

// Definition returns the protocol "olsr".
func Definition() protocols.Definition {
	return protocols.Define("olsr", "Optimized Link State Routing, RFC 3626", defaults(), prepare)
}

// shared is what the routers of a run have in common.
type shared struct {
	settings
	maxJitter kernel.Time
	// scratch lends a *marks for the length of one call, so that no router needs its own.
	scratch sync.Pool
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	s.NeighbourHoldTime = cmp.Or(s.NeighbourHoldTime, 3*s.HelloInterval)
	s.TopologyHoldTime = cmp.Or(s.TopologyHoldTime, 3*s.TCInterval)
	s.MaxHops = cmp.Or(s.MaxHops, ondemand.Diameter(world, 64))
	switch {
	case s.NeighbourHoldTime < s.HelloInterval:
		return nil, errors.New("neighbour_hold_time is shorter than hello_interval, so links would expire between HELLO messages; raise it")
	case s.TopologyHoldTime < s.TCInterval:
		return nil, errors.New("topology_hold_time is shorter than tc_interval, so routes would expire between TC messages; raise it")
	case s.Hysteresis.Low > s.Hysteresis.High:
		return nil, errors.New("hysteresis.low is above hysteresis.high; lower it")
	}
	run := &shared{settings: s, maxJitter: kernel.Time(s.Jitter * float64(min(s.HelloInterval, s.TCInterval)))}
	run.scratch.New = func() any { return &marks{nodes: make([]mark, world.Nodes)} }
	return func(node protocols.Node) protocols.Protocol { return &router{node: node, id: node.ID(), shared: run} }, nil
}
