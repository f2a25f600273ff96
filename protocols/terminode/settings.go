package terminode

import (
	"fmt"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/protocols/internal/location"
	"github.com/terminode-sim/terminode/spatial"
)

// Values of the setting "discovery". All but auto also name a path's method in the paths table.
const (
	byGPF       = "none"
	byMap       = "map"
	byLocalMap  = "local-map"
	byFriends   = "friends"
	byDirection = "directional"
	byAny       = "auto"
)

type settings struct {
	HelloInterval kernel.Time `key:"hello_interval" min:"1ms" max:"24h" doc:"Mean time between a node's HELLOs."`
	HelloJitter   float64     `key:"hello_jitter" min:"0" max:"1" doc:"Share of the interval by which a HELLO may come early or late."`
	Lifetime      kernel.Time `key:"neighbour_lifetime" min:"1ms" doc:"How long a silent neighbour is kept."`
	HelloPlaces   string      `key:"hello_places" choices:"needed,always" doc:"When HELLOs say where each neighbour is: only if a part in use needs it, or always."`
	TLR           bool        `key:"tlr" doc:"Reach near destinations by their id; otherwise forward by locations only."`
	LocalRadius   int         `key:"local_radius" min:"2" max:"8" doc:"Hops that TLR reaches. Above 2, nodes explore their local area with NREQs."`
	NREQInterval  kernel.Time `key:"nreq_interval" min:"100ms" max:"24h" doc:"Mean time between a node's NREQs."`

	Forwarding  string  `key:"forwarding" choices:"greedy,angle" doc:"Send to the neighbour nearest the target, or to the most forward node of the local area within an angle."`
	Angle       float64 `key:"angle" unit:"deg" min:"1" max:"180" doc:"Whole width of the first cone tried by angle forwarding and directional discovery."`
	Graph       string  `key:"planar_graph" choices:"gabriel,rng" doc:"The planar subgraph that perimeter mode walks."`
	OwnPlace    string  `key:"own_place" choices:"announced,current" doc:"A forwarding node goes by its place in its last HELLO, as its neighbours do, or by where it is now, as in GPSR."`
	AnchorTest  string  `key:"anchor_test" choices:"range,hull" doc:"An anchor is passed once in radio range, or once inside the local area's convex hull."`
	SkipAnchors bool    `key:"skip_anchors" doc:"Go on to the next anchor if one cannot be reached; otherwise drop the packet."`
	TurnBack    float64 `key:"turn_back" min:"0" max:"10000" doc:"Radio ranges that perimeter mode may stray from a discovered path before it tries the other way; 0 keeps the plain right-hand rule."`
	TTL         int     `key:"ttl" min:"0" max:"65535" doc:"Most hops a packet may take; 0 suits it to the area and the packet's path."`
	LoopTTL     int     `key:"loop_ttl" min:"1" max:"65535" doc:"Hops left to a packet that is in range of its destination's recorded place and does not find it."`
	DropLoops   bool    `key:"drop_loops" doc:"Drop a packet that is about to repeat a step; otherwise it circles until tables change or its TTL ends."`

	Discovery string `key:"discovery" choices:"auto,none,map,local-map,friends,directional" doc:"How a source finds anchored paths; none is plain GPF."`
	MapMetric string `key:"map_metric" choices:"towns,distance" doc:"The whole map gives the path with the fewest towns, or the shortest."`
	MaxPaths  int    `key:"max_paths" min:"1" max:"8" doc:"How many anchored paths a source uses at once."`

	Paths       pathSettings        `key:"paths"`
	Friends     friendSettings      `key:"friends"`
	Directional directionalSettings `key:"directional"`
	Beans       beanSettings        `key:"beans"`
	VHR         location.Settings   `key:"vhr"`
}

// RegisteredBy lets a scenario warn of flows that start before the location service can answer.
func (s settings) RegisteredBy(world protocols.World) kernel.Time { return s.VHR.RegisteredBy(world) }

type pathSettings struct {
	FeedbackInterval kernel.Time `key:"feedback_interval" min:"10ms" max:"24h" doc:"Time between a destination's reports on a path in use."`
	DiscoveryTimeout kernel.Time `key:"discovery_timeout" min:"10ms" max:"1h" doc:"Time before a source tries another discovery; it doubles with every second try."`
	Lifetime         kernel.Time `key:"lifetime" min:"1s" max:"24h" doc:"How long an unused path is kept."`
	Simplify         bool        `key:"simplify" doc:"Probe versions of a path that have fewer anchors, and keep those that are better."`
	BadLoss          float64     `key:"bad_loss" min:"0" max:"1" doc:"A path fares badly if it loses more than this share of its packets."`
	BadStretch       float64     `key:"bad_stretch" min:"1" doc:"A path fares badly if it takes more than this many hops for each radio range of distance."`
}

type friendSettings struct {
	Size     int         `key:"size" min:"1" max:"64" doc:"Most remote friends that a node keeps."`
	Interval kernel.Time `key:"interval" min:"100ms" max:"24h" doc:"Mean time between rounds of friends management; each round probes one friend."`
	MaxDist  float64     `key:"max_dist" min:"1" doc:"Radio ranges within which tabu mode chooses a friend."`
	MaxTabu  int         `key:"max_tabu" min:"0" max:"16" doc:"How many friends in a row may be no nearer the destination."`
	StandIn  bool        `key:"stand_in" doc:"Let the node that is at a friend's recorded place help if the friend has left."`
	Request  string      `key:"request" choices:"data,control" doc:"A path request rides on a data packet, or is a packet of its own."`
}

type directionalSettings struct {
	MaxCopies      int  `key:"max_copies" min:"1" max:"64" doc:"Most copies that one discovery makes."`
	FollowBoundary bool `key:"follow_boundary" doc:"Leave a pocket along the boundary of the hole; otherwise the copy ends there."`
	Veer           bool `key:"veer" doc:"Let each try after the first head for a random point to one side, to find other paths."`
}

type beanSettings struct {
	Enabled bool `key:"enabled" doc:"Make sources pay for forwarding and discovery."`
	Initial int  `key:"initial" min:"0" max:"1000000000" doc:"Each node's balance at the start."`
	Price   int  `key:"price" min:"0" max:"1000" doc:"What a relay takes from a data packet, and a helper from a discovery's offer."`
	Offer   int  `key:"offer" min:"0" max:"1000000" doc:"What a source puts into a discovery by friends or by direction."`
}

func defaults() settings {
	const second = kernel.Second
	return settings{
		HelloInterval: second, HelloJitter: 0.5, Lifetime: 2 * second, HelloPlaces: "needed",
		TLR: true, LocalRadius: 2, NREQInterval: 30 * second,
		Forwarding: "greedy", Angle: 60, Graph: "gabriel", OwnPlace: "announced", AnchorTest: "range", SkipAnchors: true,
		TurnBack: 3, LoopTTL: 3, DropLoops: true,
		Discovery: byAny, MapMetric: "towns", MaxPaths: 1,
		Paths: pathSettings{
			FeedbackInterval: 5 * second, DiscoveryTimeout: 2 * second, Lifetime: 60 * second,
			Simplify: true, BadLoss: 0.3, BadStretch: 2,
		},
		Friends:     friendSettings{Size: 4, Interval: 20 * second, MaxDist: 5, MaxTabu: 2, StandIn: true, Request: "data"},
		Directional: directionalSettings{MaxCopies: 4, FollowBoundary: true, Veer: true},
		Beans:       beanSettings{Initial: 100000, Price: 1, Offer: 400},
		VHR:         location.Defaults(),
	}
}

// Definition returns the protocol "terminode".
func Definition() protocols.Definition {
	return protocols.Define("terminode", "Terminode routing: local tables nearby, anchored geodesic paths afar", defaults(), prepare)
}

// config is shared by all nodes.
type config struct {
	settings
	reach    float64 // the radio's range
	towns    spatial.TownMap
	hopLimit geo.HopLimit
	blocks   func(u, v, witness spatial.Point) bool
	homes    *location.Config

	wholeMap     bool      // sources look their paths up
	monitored    bool      // destinations report on paths
	twoHopPlaces bool      // HELLOs say where each neighbour is
	cones        []float64 // cosines of the widening half-angles
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	if err := s.check(world); err != nil {
		return nil, err
	}
	c := &config{
		settings: s, reach: world.Range, towns: world.Towns, hopLimit: geo.NewHopLimit(s.TTL, world),
		blocks: geo.Planarizer(s.Graph), homes: location.Prepare(s.VHR, world), cones: widening(s.Angle),
		wholeMap:  s.Discovery == byMap || s.Discovery == byAny && len(world.Towns) > 0,
		monitored: s.Discovery != byGPF && (s.Discovery != byMap || s.MaxPaths > 1),
		twoHopPlaces: s.TLR && (s.HelloPlaces == "always" || s.LocalRadius > 2 ||
			s.Forwarding == "angle" || s.AnchorTest == "hull" || s.Discovery == byDirection),
	}
	return func(node protocols.Node) protocols.Protocol { return &terminode{config: c, node: node} }, nil
}

func (s *settings) check(world protocols.World) error {
	switch {
	case s.Lifetime < s.HelloInterval:
		return fmt.Errorf("routing.terminode.neighbour_lifetime (%v) is shorter than hello_interval (%v), "+
			"so neighbours would be forgotten between HELLOs; raise it", s.Lifetime, s.HelloInterval)
	case (s.Discovery == byMap || s.Discovery == byLocalMap) && len(world.Towns) == 0:
		return fmt.Errorf("routing.terminode.discovery: %s needs a map of towns, and this movement has none; "+
			"use mobility.model towns or country, or discovery friends, directional or auto", s.Discovery)
	case !s.TLR && s.LocalRadius > 2:
		return fmt.Errorf("routing.terminode.local_radius (%d) is the reach of TLR, which is off; "+
			"set tlr: true or local_radius: 2", s.LocalRadius)
	}
	return nil
}
