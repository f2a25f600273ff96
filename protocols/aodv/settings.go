package aodv

import (
	"cmp"
	"errors"
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocols/internal/psf"
)

type settings struct {
	ActiveRouteTimeout  kernel.Time `key:"active_route_timeout" min:"1ms" max:"24h" doc:"How long a route lives after its last use."`
	MyRouteTimeout      kernel.Time `key:"my_route_timeout" min:"1ms" max:"24h" doc:"The lifetime that a destination puts in its reply."`
	ReverseRouteTimeout kernel.Time `key:"reverse_route_timeout" min:"1ms" max:"24h" doc:"How long the route back to a request's originator lives unused."`
	RequestMemory       kernel.Time `key:"request_memory" min:"1s" max:"24h" doc:"How long a request is remembered, to ignore its copies."`

	NetDiameter       int         `key:"net_diameter" min:"0" max:"254" doc:"The hop limit of data and of network-wide requests; 0 means 254, the maximum."`
	NodeTraversalTime kernel.Time `key:"node_traversal_time" min:"1ms" max:"10s" doc:"The time allowed for each hop of a request and of its reply."`
	TTLStart          int         `key:"ttl_start" min:"0" max:"254" doc:"The first ring when the distance to the destination is unknown; 0 searches the whole network at once, as ns-2 does."`
	TTLIncrement      int         `key:"ttl_increment" min:"1" max:"254" doc:"How many hops each ring adds to the last ring, or to the last known distance."`
	TTLThreshold      int         `key:"ttl_threshold" min:"0" max:"254" doc:"After a ring of this many hops, the search is network-wide."`
	RequestRetries    int         `key:"request_retries" min:"0" max:"1000" doc:"How often a network-wide request is repeated."`
	MaxRequestTimeout kernel.Time `key:"max_request_timeout" min:"1ms" max:"24h" doc:"The maximum wait for a reply, and the pause after a failed discovery."`
	DestinationOnly   bool        `key:"destination_only" doc:"Only the destination answers a request."`
	GratuitousReply   bool        `key:"gratuitous_reply" doc:"A node that answers for the destination also tells it the route to the originator."`

	Flooding string       `key:"flooding" choices:"plain,psf" doc:"With psf, a discovery tries Position-based Selective Flooding before the plain search."`
	PSF      psf.Settings `key:"psf"`

	LinkLayerDetection bool        `key:"link_layer_detection" doc:"A data packet that the MAC cannot deliver breaks the link."`
	HelloInterval      kernel.Time `key:"hello_interval" min:"0s" max:"24h" doc:"Time between HELLOs; 0 sends none."`
	AllowedHelloLoss   int         `key:"allowed_hello_loss" min:"1" max:"1000" doc:"A link breaks after this many intervals without a HELLO."`
	LocalRepair        bool        `key:"local_repair" doc:"A relay nearer the destination than the source seeks a new route itself."`
	LocalAddTTL        int         `key:"local_add_ttl" min:"0" max:"254" doc:"How many hops a local repair adds to the last known distance, or to half the distance to the source if that is more."`
	LocalRepairWait    kernel.Time `key:"local_repair_wait" min:"1ms" max:"24h" doc:"How long a local repair waits for a reply."`
	BlacklistTimeout   kernel.Time `key:"blacklist_timeout" min:"0s" max:"24h" doc:"Where radios differ in power, how long a node ignores the requests of a neighbour that its reply did not reach."`
	ErrorRateLimit     int         `key:"error_rate_limit" min:"1" max:"1000000" doc:"The maximum number of route errors that a node sends in a second."`

	Buffer ondemand.BufferLimits `key:"buffer"`
}

// SearchLimit lets a scenario warn of flows whose ends are too far apart.
func (s settings) SearchLimit() (key string, hops int) {
	return "net_diameter", ondemand.HopLimit(s.NetDiameter)
}

// OutrunsRadio lets a scenario warn of rings that no request can follow.
func (s settings) OutrunsRadio(radioRange float64) bool {
	return s.Flooding == "psf" && s.PSF.OutrunsRadio(radioRange)
}

// config is shared by all nodes.
type config struct {
	settings
	// expectedHops is how far a network-wide request is given time to travel. A later reply still counts.
	expectedHops int
}

// defaults are ns-2's.
func defaults() settings {
	selective := psf.Defaults()
	selective.FallbackAfter = 1 // each unanswered request costs AODV seconds
	return settings{
		ActiveRouteTimeout:  10 * kernel.Second,
		MyRouteTimeout:      10 * kernel.Second,
		ReverseRouteTimeout: 6 * kernel.Second,
		RequestMemory:       6 * kernel.Second,
		NodeTraversalTime:   30 * kernel.Millisecond,
		TTLIncrement:        2,
		TTLThreshold:        7,
		RequestRetries:      3,
		MaxRequestTimeout:   10 * kernel.Second,
		Flooding:            "plain",
		PSF:                 selective,
		LinkLayerDetection:  true,
		AllowedHelloLoss:    3,
		LocalRepair:         true,
		LocalAddTTL:         2,
		LocalRepairWait:     150 * kernel.Millisecond,
		BlacklistTimeout:    ondemand.DefaultBlacklistTimeout,
		ErrorRateLimit:      10,
		Buffer:              ondemand.DefaultBuffer(),
	}
}

// Definition returns the protocol "aodv".
func Definition() protocols.Definition {
	return protocols.Define("aodv", "Ad hoc On-Demand Distance Vector routing (RFC 3561), with ns-2's defaults", defaults(), prepare)
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	if s.HelloInterval == 0 && !s.LinkLayerDetection {
		return nil, errors.New("no broken link would ever be noticed: set routing.aodv.hello_interval, or routing.aodv.link_layer_detection to true")
	}
	if s.HelloInterval != 0 && s.HelloInterval < ondemand.MaxJitter {
		return nil, errors.New("HELLOs would come faster than their jitter: set routing.aodv.hello_interval to 10ms or more, or to 0 for none")
	}
	c := &config{s, cmp.Or(s.NetDiameter, hopsAcross(world))}
	c.NetDiameter = ondemand.HopLimit(s.NetDiameter)
	c.BlacklistTimeout = ondemand.BlacklistTimeout(s.BlacklistTimeout, world)
	selective := psf.Prepare(s.PSF, world)
	return func(node protocols.Node) protocols.Protocol {
		a := &router{node: node, config: c}
		a.discovery = ondemand.NewDiscovery(node, a, s.Buffer)
		if s.Flooding == "psf" {
			a.selective = selective.New(node)
		}
		return a
	}, nil
}

// hopsAcross returns ns-2's diameter, or more if crossing the area in hops of two thirds of the range needs it.
func hopsAcross(world protocols.World) int {
	across := 1.5 * world.Area.Min.Dist(world.Area.Max) / world.Range
	return max(30, int(min(math.Ceil(across), ondemand.MaxHops)))
}

// deletePeriod is how long a dead route's sequence number is kept: until no
// neighbour can still be using the route (RFC 3561, section 10).
func (s *settings) deletePeriod() kernel.Time {
	return 5 * max(s.ActiveRouteTimeout, s.MyRouteTimeout, s.ReverseRouteTimeout, s.helloTimeout())
}

func (s *settings) helloTimeout() kernel.Time {
	return kernel.Time(s.AllowedHelloLoss) * s.HelloInterval
}
