// Package gpsr is Greedy Perimeter Stateless Routing (Karp and Kung, MobiCom 2000).
package gpsr

import (
	"fmt"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/protocols/internal/location"
	"github.com/terminode-sim/terminode/spatial"
)

type settings struct {
	BeaconInterval kernel.Time       `key:"beacon_interval" min:"1ms" max:"24h" doc:"Mean time between a node's beacons."`
	BeaconJitter   float64           `key:"beacon_jitter" min:"0" max:"1" doc:"Share of the interval by which a beacon may come early or late."`
	Lifetime       kernel.Time       `key:"neighbour_lifetime" min:"1ms" doc:"How long a silent neighbour is kept."`
	Overhear       bool              `key:"overhear" doc:"Learn positions from all data packets in range, and let sending one put off the next beacon."`
	Perimeter      bool              `key:"perimeter" doc:"Route around voids; otherwise drop a packet where greedy forwarding fails."`
	Graph          string            `key:"planar_graph" choices:"gabriel,rng" doc:"The planar subgraph that perimeter mode walks."`
	EarlyGreedy    bool              `key:"early_greedy" published:"false" doc:"Do not change face at an edge whose far end can resume greedy forwarding."`
	TTL            int               `key:"ttl" min:"0" max:"65535" doc:"Maximum hops of a packet; 0 means 65535 with drop_loops, and otherwise a limit that suits the area."`
	DropLoops      bool              `key:"drop_loops" published:"false" doc:"Drop a packet that is about to repeat a step; otherwise it circles until tables change or its TTL ends."`
	VHR            location.Settings `key:"vhr"`
}

// RegisteredBy lets a scenario warn of flows that start before the location service can answer.
func (s settings) RegisteredBy(world protocols.World) kernel.Time { return s.VHR.RegisteredBy(world) }

// Definition returns the protocol "gpsr".
func Definition() protocols.Definition {
	return protocols.Define("gpsr", "Greedy Perimeter Stateless Routing", settings{
		BeaconInterval: 3 * kernel.Second, BeaconJitter: 0.5, Lifetime: 13500 * kernel.Millisecond,
		Overhear: true, Perimeter: true, Graph: "gabriel", EarlyGreedy: true, DropLoops: true, VHR: location.Defaults(),
	}, prepare)
}

// config is shared by all nodes.
type config struct {
	settings
	hopLimit geo.HopLimit
	location *location.Config
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	if s.Lifetime < s.BeaconInterval {
		return nil, fmt.Errorf("routing.gpsr.neighbour_lifetime (%v) is shorter than beacon_interval (%v), "+
			"so neighbours would be forgotten between beacons; raise it", s.Lifetime, s.BeaconInterval)
	}
	c := &config{s, geo.NewWalkLimit(s.TTL, world, s.DropLoops), location.Prepare(s.VHR, world)}
	return func(node protocols.Node) protocols.Protocol {
		if s.Overhear {
			return &promiscuous{gpsr{config: c, node: node}}
		}
		return &gpsr{config: c, node: node}
	}, nil
}

type gpsr struct {
	table geo.Table
	*config
	node      protocols.Node
	locator   location.Service
	steps     geo.Recent
	beaconDue kernel.Time
}

// header is on data packets and on the location service's messages.
type header struct {
	geo.Route
	sender  *geo.Hello
	source  spatial.Point // for tracking
	message *location.Message
}

func (g *gpsr) Start() {
	g.locator = g.location.Start(g.node, g)
	g.node.After(g.node.Rand().Between(0, g.BeaconInterval), protocols.Timer{})
}

func (g *gpsr) Timer(t protocols.Timer) {
	if t.Kind == location.TimerKind {
		g.locator.Timer(t)
		return
	}
	now := g.node.Now()
	if now >= g.beaconDue {
		g.table.Since(now - g.Lifetime)
		g.node.Broadcast(protocols.Control("beacon", g.hello(), geo.IDBytes+geo.PlaceBytes))
		g.putOffBeacon()
	}
	g.node.After(g.beaconDue-now, t)
}

func (g *gpsr) hello() *geo.Hello {
	return &geo.Hello{ID: g.node.ID(), Place: g.node.Position(), At: g.node.Now()}
}

func (g *gpsr) putOffBeacon() {
	g.beaconDue = max(g.beaconDue, g.node.Now()+geo.Jittered(g.node.Rand(), g.BeaconInterval, g.BeaconJitter))
}

func (g *gpsr) Originate(p protocols.Packet) {
	if place, ok := g.locator.Locate(g.node, p); ok {
		g.forward(p, header{Route: g.route(p.Dst(), place, p.ID()), source: g.node.Position()})
	}
}

// Carry routes a message of the location service.
func (g *gpsr) Carry(m *location.Message) {
	g.handle(protocols.Control(m.Kind, nil, 0), header{Route: g.route(m.To, m.Place, g.node.Rand().Uint64()), message: m})
}

func (g *gpsr) route(to protocols.NodeID, place spatial.Point, serial uint64) geo.Route {
	return geo.Route{To: to, Place: place, Serial: serial, TTL: g.hopLimit.For(g.node.Position().Dist(place))}
}

func (g *gpsr) Receive(p protocols.Packet, from protocols.NodeID) {
	switch h := p.Header.(type) {
	case *geo.Hello:
		g.table.Hear(from, h)
	case *header:
		g.learn(h.sender)
		g.handle(p, *h)
	default:
		g.locator.Receive(p)
	}
}

// learn takes the position on a routed packet, unless a beacon overtook that packet in the queue.
func (g *gpsr) learn(sender *geo.Hello) {
	if known := g.table.Find(sender.ID); known == nil || known.At < sender.At {
		g.table.Hear(sender.ID, sender)
	}
}

func (g *gpsr) handle(p protocols.Packet, h header) {
	switch {
	case h.message != nil && g.locator.Takes(h.message):
	case h.To == g.node.ID():
		g.locator.Delivered(p.Src(), h.source)
		g.node.Deliver(p)
	default:
		g.forward(p, h)
	}
}

func (g *gpsr) forward(p protocols.Packet, h header) {
	next, why := g.nextHop(&h)
	if why != "" {
		if h.message != nil && why != protocols.TTLExpired {
			g.locator.DeadEnd(h.message)
		}
		g.node.Drop(p, why)
		return
	}
	h.TTL--
	h.sender = g.hello()
	bytes := h.Bytes() + geo.PlaceBytes
	if h.message != nil {
		bytes += location.MessageBytes
	} else if p.Label = h.Mode(); g.locator.Tracks() {
		bytes += geo.PlaceBytes
	}
	p.Header, p.HeaderBytes = &h, int32(bytes)
	g.node.Unicast(next, p)
	if g.Overhear {
		g.putOffBeacon()
	}
}

func (g *gpsr) nextHop(h *header) (protocols.NodeID, protocols.Reason) {
	view := geo.View{
		ID: g.node.ID(), Place: g.node.Position(), Neighbours: g.table.Since(g.node.Now() - g.Lifetime),
		Blocks: geo.Planarizer(g.Graph), EarlyGreedy: g.EarlyGreedy,
	}
	if g.DropLoops {
		view.Steps = &g.steps
	}
	greedyOnly := !g.Perimeter || h.message != nil && g.locator.Near(h.message)
	switch {
	case h.TTL <= 0:
		return geo.Nobody, protocols.TTLExpired
	case g.table.Find(h.To) != nil:
		h.Greedily()
		return h.To, ""
	case greedyOnly && view.Greedy(h.Place, h.To) == geo.Nobody:
		return geo.Nobody, protocols.NoRoute
	}
	return h.Next(&view, h.Place)
}

// SendFailed forgets the neighbour, and chooses again for every packet that was waiting for it.
func (g *gpsr) SendFailed(p protocols.Packet, to protocols.NodeID) {
	g.table.Remove(to)
	for _, p := range append([]protocols.Packet{p}, g.node.Withdraw(to)...) {
		h := *p.Header.(*header)
		h.Undo()
		g.forward(p, h)
	}
}

// promiscuous is a type of its own so that a run without overhearing does not pay for it.
type promiscuous struct{ gpsr }

func (g *promiscuous) Overhear(p protocols.Packet, _, _ protocols.NodeID) {
	if h, ok := p.Header.(*header); ok {
		g.learn(h.sender)
	}
}
