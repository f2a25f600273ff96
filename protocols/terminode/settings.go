package terminode

import (
	"fmt"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/protocols/internal/location"
	"github.com/terminode-sim/terminode/spatial"
)

// Values of the setting "discovery". The first five also name a path's method in the paths table.
const (
	byGPF       = "none"
	byMap       = "map"
	byLocalMap  = "local-map"
	byFriends   = "friends"
	byDirection = "directional"
	byAny       = "auto"
	// byMapOrFriends stands for byMap where there are towns, and otherwise for byFriends.
	byMapOrFriends = "map-or-friends"
)

type settings struct {
	HelloInterval kernel.Time `key:"hello_interval" min:"1ms" max:"24h" doc:"Mean time between a node's HELLOs."`
	HelloJitter   float64     `key:"hello_jitter" min:"0" max:"1" doc:"Share of the interval by which a HELLO may come early or late."`
	Lifetime      kernel.Time `key:"neighbour_lifetime" min:"1ms" doc:"How long a silent neighbour is kept."`
	HelloPlaces   string      `key:"hello_places" choices:"needed,always" published:"always" doc:"When HELLOs give each neighbour's position: only if a part in use needs it, or always."`
	TLR           bool        `key:"tlr" doc:"Reach near destinations by their id (Terminode Local Routing); otherwise forward by positions only."`
	SplitHorizon  bool        `key:"split_horizon" published:"false" doc:"Local routing never sends a packet back to the neighbour that it came from."`
	LocalRadius   int         `key:"local_radius" min:"2" max:"8" doc:"Hops that local routing reaches. Above 2, nodes explore their local area with neighbour requests."`
	LocalNodes    int         `key:"local_nodes" min:"0" max:"1024" doc:"Each node chooses the smallest radius, up to local_radius, that holds this many nodes; with 0, all use local_radius."`
	NREQInterval  kernel.Time `key:"nreq_interval" min:"100ms" max:"24h" doc:"Mean time between a node's neighbour requests."`

	Forwarding   string  `key:"forwarding" choices:"greedy,angle" doc:"Send to the neighbour nearest the target, or to the most forward node of the local area within an angle."`
	Angle        float64 `key:"angle" unit:"deg" min:"1" max:"180" doc:"Whole width of the first cone tried by angle forwarding and directional discovery."`
	NearerOnly   bool    `key:"nearer_only" published:"false" doc:"A cone holds only nodes that are nearer the target; otherwise it may widen to the full circle."`
	Perimeter    string  `key:"perimeter" choices:"ball,planar" published:"planar" doc:"Go round a void by rolling a ball along its boundary, or on a planar subgraph as in GPSR."`
	LinkMargin   float64 `key:"link_margin" min:"0" max:"0.9" published:"0" doc:"Greedy forwarding avoids neighbours in this outer share of the radio range, if another makes two thirds of the progress."`
	Graph        string  `key:"planar_graph" choices:"gabriel,rng" doc:"The planar subgraph that perimeter mode walks."`
	EarlyGreedy  bool    `key:"early_greedy" published:"false" doc:"Do not change face at an edge whose far end can resume greedy forwarding."`
	OwnPlace     string  `key:"own_place" choices:"announced,current" published:"current" doc:"A forwarding node uses the position in its last HELLO, as its neighbours do, or its current one, as in GPSR."`
	AnchorTest   string  `key:"anchor_test" choices:"range,hull" doc:"An anchor is passed once in radio range, or once inside the local area's convex hull."`
	SkipAnchors  bool    `key:"skip_anchors" published:"false" doc:"Go on to the next anchor if one cannot be reached; otherwise drop the packet."`
	TurnBack     float64 `key:"turn_back" min:"0" max:"10000" published:"0" doc:"Radio ranges that perimeter mode may stray before it tries the other way; 0 keeps the plain right-hand rule."`
	TTL          int     `key:"ttl" min:"0" max:"65535" doc:"Maximum hops of a packet; 0 means 65535 with drop_loops, and otherwise a limit that suits the area."`
	LoopTTL      int     `key:"loop_ttl" min:"0" max:"65535" doc:"Hops left to a packet that is in range of its destination's recorded position and does not find it; 0 sets no such limit."`
	DropLoops    bool    `key:"drop_loops" published:"false" doc:"Stop a packet that is about to repeat a step; otherwise it circles until tables change or its TTL ends."`
	Retries      int     `key:"retries" min:"0" max:"15" published:"0" doc:"How often a packet at a dead end waits one HELLO interval and starts afresh before it is dropped."`
	RerouteQueue bool    `key:"reroute_queue" published:"false" doc:"When a link fails, choose again for all packets queued for it, and not only for the one that failed."`

	Discovery string `key:"discovery" choices:"auto,none,map,local-map,friends,directional,map-or-friends" published:"map-or-friends" doc:"How a source finds anchored paths; none forwards straight toward the destination."`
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
	TimePerHop       kernel.Time `key:"time_per_hop" min:"0s" max:"1min" published:"0s" doc:"Raises feedback_interval and discovery_timeout to this much for each hop of the way, so that requests do not congest long paths."`
	SearchBackoff    int         `key:"search_backoff" min:"1" max:"64" published:"1" doc:"A source that uses one path, and holds an anchored one that works, waits this many times as long between discoveries."`
	AlternateSides   bool        `key:"alternate_sides" published:"false" doc:"Successive discoveries go round a void on alternate sides."`
	CutLoops         bool        `key:"cut_loops" published:"false" doc:"A discovery that comes back to where it has been forgets the anchors in between."`
	Lifetime         kernel.Time `key:"lifetime" min:"1s" max:"24h" doc:"How long an unused path is kept."`
	Simplify         bool        `key:"simplify" doc:"Probe a version of a path that has fewer anchors, and keep it if it is better."`
	Shortcuts        bool        `key:"shortcuts" published:"false" doc:"Simplification also probes versions that cut corners, and not only the fitted curve."`
	ProbeDetour      int         `key:"probe_detour" min:"0" max:"65535" published:"0" doc:"Hops that a probe may take in perimeter mode before its version is given up; 0 sets no limit."`
	BadLoss          float64     `key:"bad_loss" min:"0" max:"1" doc:"A path fares badly if it loses more than this share of its packets."`
	BadStretch       float64     `key:"bad_stretch" min:"1" doc:"A path fares badly if it takes more than this many hops for each radio range of distance."`
}

type friendSettings struct {
	Size           int         `key:"size" min:"1" max:"64" doc:"Maximum number of remote friends of a node."`
	Interval       kernel.Time `key:"interval" min:"100ms" max:"24h" doc:"Mean time between rounds of friends management; each round probes one friend."`
	Farthest       float64     `key:"farthest" min:"3" max:"10000" doc:"Radio ranges beyond which a friend is dropped, unless it is a correspondent."`
	MinValue       float64     `key:"min_value" min:"0" max:"1" doc:"A friend is dropped if the path to it has less than this share of a perfect path's value."`
	Correspondents bool        `key:"correspondents" doc:"Nodes that exchange data become friends, however far apart."`
	Gossip         bool        `key:"gossip" published:"false" doc:"A node that is short of potential friends asks the friend that it probes for more, and any node that answers offers itself."`
	MaxDist        float64     `key:"max_dist" min:"1" doc:"Radio ranges within which tabu mode chooses a friend."`
	MaxTabu        int         `key:"max_tabu" min:"0" max:"16" doc:"How many friends in a row may be no nearer the destination."`
	TrailAnchors   bool        `key:"trail_anchors" published:"false" doc:"Every node that carries a path request adds its position, and the destination fits the anchors to that trail; otherwise only friends add anchors."`
	StandIn        bool        `key:"stand_in" published:"false" doc:"Let the node that is at a friend's recorded position help if the friend has left."`
	Bypass         bool        `key:"bypass" published:"false" doc:"A request that cannot reach a friend goes on to the destination; otherwise it is dropped."`
	Request        string      `key:"request" choices:"data,control" doc:"A path request rides on a data packet, or is a packet of its own."`
}

type directionalSettings struct {
	MaxCopies      int  `key:"max_copies" min:"1" max:"64" doc:"Maximum number of copies that one discovery makes."`
	FollowBoundary bool `key:"follow_boundary" published:"false" doc:"Leave a pocket along the boundary of the void; otherwise the copy ends there."`
	Veer           bool `key:"veer" published:"false" doc:"Let each try after the first head for a random point to one side, to find other paths."`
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
		TLR: true, SplitHorizon: true, LocalRadius: 2, NREQInterval: 30 * second,
		Forwarding: "greedy", Angle: 60, NearerOnly: true, Perimeter: "ball", LinkMargin: 0.1, Graph: "gabriel", EarlyGreedy: true,
		OwnPlace: "announced", AnchorTest: "range", SkipAnchors: true,
		TurnBack: 3, LoopTTL: 3, DropLoops: true, Retries: 4, RerouteQueue: true,
		Discovery: byAny, MapMetric: "towns", MaxPaths: 1,
		Paths: pathSettings{
			FeedbackInterval: 5 * second, DiscoveryTimeout: 2 * second, TimePerHop: 150 * kernel.Millisecond, Lifetime: 60 * second,
			AlternateSides: true, CutLoops: true, Simplify: true, Shortcuts: true, ProbeDetour: 12,
			SearchBackoff: 4, BadLoss: 0.3, BadStretch: 2,
		},
		Friends: friendSettings{
			Size: 4, Interval: 20 * second, Farthest: 16, MinValue: 0.25, Correspondents: true, Gossip: true,
			MaxDist: 5, MaxTabu: 2, TrailAnchors: true, StandIn: true, Bypass: true, Request: "data",
		},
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
	// usualLimit is enough for most walks. It bounds what a search may cost, in beans and in copies that stray.
	usualLimit geo.HopLimit
	ball       float64 // the diameter of the one that perimeter mode rolls, or 0
	sure       float64 // the range without link_margin, or 0 if there is no margin
	blocks     func(u, v, witness spatial.Point) bool
	homes      *location.Config

	wholeMap     bool      // sources look their paths up
	monitored    bool      // destinations report on paths
	twoHopPlaces bool      // HELLOs say where each neighbour is
	cones        []float64 // cosines of the widening half-angles
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	if err := s.check(world); err != nil {
		return nil, err
	}
	if s.Discovery == byMapOrFriends {
		if s.Discovery = byFriends; len(world.Towns) > 0 {
			s.Discovery = byMap
		}
	}
	c := &config{
		settings: s, reach: world.Range, towns: world.Towns,
		hopLimit: geo.NewWalkLimit(s.TTL, world, s.DropLoops), usualLimit: geo.NewHopLimit(s.TTL, world),
		blocks: geo.Planarizer(s.Graph), homes: location.Prepare(s.VHR, world), cones: widening(s.Angle, s.NearerOnly),
		wholeMap:  s.Discovery == byMap || s.Discovery == byAny && len(world.Towns) > 0,
		monitored: s.Discovery != byGPF && (s.Discovery != byMap || s.MaxPaths > 1),
		twoHopPlaces: s.TLR && (s.HelloPlaces == "always" || s.LocalRadius > 2 ||
			s.Forwarding == "angle" || s.AnchorTest == "hull" || s.Discovery == byDirection),
	}
	if s.Perimeter == "ball" {
		c.ball = world.Range
	}
	if s.LinkMargin > 0 {
		c.sure = (1 - s.LinkMargin) * world.Range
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
	case s.LocalNodes > 0 && s.LocalRadius == 2:
		return fmt.Errorf("routing.terminode.local_nodes (%d) lets each node choose a radius from 2 up to local_radius, "+
			"which is 2; raise local_radius", s.LocalNodes)
	case !s.TLR && s.LocalRadius > 2:
		return fmt.Errorf("routing.terminode.local_radius (%d) is the reach of TLR, which is off; "+
			"set tlr: true or local_radius: 2", s.LocalRadius)
	}
	return nil
}
