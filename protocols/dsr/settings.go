package dsr

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

type settings struct {
	MaxHops int `key:"max_hops" min:"0" max:"254" doc:"The maximum length of a source route; 0 means 254, the maximum."`

	RingZero         bool        `key:"ring_zero" doc:"Ask the neighbours before each network-wide request."`
	RingZeroTimeout  kernel.Time `key:"ring_zero_timeout" min:"1ms" max:"24h" doc:"How long to wait for the neighbours' replies."`
	RequestPeriod    kernel.Time `key:"request_period" min:"1ms" max:"24h" doc:"How long to wait after the first network-wide request."`
	RequestBackoff   int         `key:"request_backoff" min:"1" max:"100" doc:"Each further wait is this many times the last."`
	MaxRequestPeriod kernel.Time `key:"max_request_period" min:"1ms" max:"24h" doc:"The maximum wait between requests."`
	BlacklistTimeout kernel.Time `key:"blacklist_timeout" min:"0s" max:"24h" doc:"Where radios differ in power, how long a node ignores the requests of a neighbour that its reply did not reach."`
	CacheReplies     bool        `key:"cache_replies" doc:"Answer requests from the route cache."`

	Overhear       bool `key:"overhear" doc:"Learn from packets meant for other nodes."`
	OverhearOnce   bool `key:"overhear_once" published:"false" doc:"Learn only from the first hop of a packet that is overheard, as ns-2 does; later hops would give shorter paths."`
	ShortenRoutes  bool `key:"shorten_routes" doc:"Tell a source when its packet is overheard further along its route."`
	SpreadErrors   bool `key:"spread_errors" doc:"A source adds the route error that it has just received to its next request."`
	MaxSalvages    int  `key:"max_salvages" min:"0" max:"15" doc:"How often relays may give one packet a new route; 0 turns salvaging off."`
	SalvageRequest bool `key:"salvage_request" published:"false" doc:"A relay that has no cached route for a packet that it salvages asks its neighbours, once."`
	PrimaryCache   int  `key:"primary_cache" min:"1" max:"10000" doc:"How many paths are kept that the node asked for or used."`
	SecondaryCache int  `key:"secondary_cache" min:"1" max:"10000" doc:"How many paths are kept that it saw in other nodes' packets."`

	Buffer ondemand.BufferLimits `key:"buffer"`
}

// defaults are ns-2's.
func defaults() settings {
	return settings{
		RingZero:         true,
		RingZeroTimeout:  30 * kernel.Millisecond,
		RequestPeriod:    2 * kernel.Second,
		RequestBackoff:   4,
		MaxRequestPeriod: 10 * kernel.Second,
		BlacklistTimeout: ondemand.DefaultBlacklistTimeout,
		CacheReplies:     true,
		Overhear:         true,
		OverhearOnce:     true,
		ShortenRoutes:    true,
		SpreadErrors:     true,
		MaxSalvages:      15,
		SalvageRequest:   true,
		PrimaryCache:     30,
		SecondaryCache:   64,
		Buffer:           ondemand.DefaultBuffer(),
	}
}

// Definition returns the protocol "dsr".
func Definition() protocols.Definition {
	return protocols.Define("dsr", "Dynamic Source Routing (RFC 4728), with ns-2's defaults", defaults(), prepare)
}

// SearchLimit lets a scenario warn of flows whose ends are too far apart.
func (s settings) SearchLimit() (key string, hops int) {
	return "max_hops", ondemand.HopLimit(s.MaxHops)
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	s.BlacklistTimeout = ondemand.BlacklistTimeout(s.BlacklistTimeout, world)
	s.MaxHops = ondemand.HopLimit(s.MaxHops)
	return func(node protocols.Node) protocols.Protocol {
		d := &router{node: node, settings: &s}
		d.cache.primary.limit, d.cache.secondary.limit = s.PrimaryCache, s.SecondaryCache
		d.discovery = ondemand.NewDiscovery(node, d, s.Buffer)
		if s.Overhear {
			return overhearer{d}
		}
		return d
	}, nil
}
