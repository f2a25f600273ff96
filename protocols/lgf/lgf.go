// Package lgf is Landmark Guided Forwarding. Comments cite the sections of the
// paper of that name; docs/protocols/lgf.md says what is reconstructed.
package lgf

import (
	"cmp"
	"fmt"
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/location"
)

type settings struct {
	Scope             int               `key:"scope" min:"1" max:"254" doc:"How many hops the routing table reaches."`
	TuningSpeed       float64           `key:"tuning_speed" unit:"m/s" min:"0.001" doc:"The next advertisement is due when the farthest neighbour could leave the range at this speed."`
	MinInterval       kernel.Time       `key:"min_interval" min:"10ms" max:"24h" doc:"The minimum time between a node's advertisements."`
	MaxInterval       kernel.Time       `key:"max_interval" min:"10ms" max:"24h" doc:"The maximum time between a node's advertisements."`
	MissedAdverts     int               `key:"missed_adverts" min:"1" max:"1000" doc:"A link is broken once this many advertisements in a row have not come."`
	SoftStateLifetime kernel.Time       `key:"soft_state_lifetime" min:"1ms" max:"24h" doc:"How long a node remembers that a packet has tried a link."`
	CarryDeadEnds     bool              `key:"carry_dead_ends" published:"false" doc:"A packet lists the nodes it has rolled back from, and never enters them again."`
	SkipOutOfRange    bool              `key:"skip_out_of_range" published:"false" doc:"A node does not use a next hop whose position and velocity say that it has left the range."`
	TTL               int               `key:"ttl" min:"0" max:"65535" doc:"The hop limit; 0 means twice the number of nodes, and at least 255."`
	VHR               location.Settings `key:"vhr"`
}

// RegisteredBy lets a scenario warn of flows that start before the location service can answer.
func (s settings) RegisteredBy(world protocols.World) kernel.Time { return s.VHR.RegisteredBy(world) }

// Definition returns the protocol "lgf".
func Definition() protocols.Definition {
	return protocols.Define("lgf", "Landmark Guided Forwarding", settings{
		Scope: 3, TuningSpeed: 15, MinInterval: 1200 * kernel.Millisecond, MaxInterval: 15 * kernel.Second, // table 9
		MissedAdverts: 3, SoftStateLifetime: 5 * kernel.Second, CarryDeadEnds: true, SkipOutOfRange: true, VHR: location.Defaults(),
	}, prepare)
}

// config is shared by all nodes.
type config struct {
	settings
	radioRange float64
	location   *location.Config
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	if s.MaxInterval < s.MinInterval {
		return nil, fmt.Errorf("routing.lgf.max_interval (%v) is shorter than min_interval (%v); raise it", s.MaxInterval, s.MinInterval)
	}
	// A packet that carries its dead ends enters and leaves each node at most once.
	s.TTL = cmp.Or(s.TTL, min(max(255, 2*world.Nodes), math.MaxUint16))
	c := &config{s, world.Range, location.Prepare(s.VHR, world)}
	return func(node protocols.Node) protocols.Protocol { return &router{config: c, node: node} }, nil
}

type router struct {
	*config
	node    protocols.Node
	self    protocols.NodeID
	table   table
	locator location.Service
	tried   softState

	lastAdvert, nextAdvert kernel.Time
}

func (r *router) Start() {
	r.self = r.node.ID()
	r.table = table{{item: item{id: r.self}, next: r.self, overdue: kernel.Never, expires: kernel.Never}}
	r.table[0].motion = r.motion()
	r.locator = r.location.Start(r.node, r)
	r.advertiseAt(r.node.Rand().Between(0, r.MinInterval))
}

func (r *router) Timer(t protocols.Timer) {
	if t.Kind == location.TimerKind {
		r.locator.Timer(t)
	} else if r.node.Now() == r.nextAdvert {
		r.advertise()
	}
}

func (r *router) Receive(p protocols.Packet, from protocols.NodeID) {
	switch h := p.Header.(type) {
	case *advert:
		r.receiveAdvert(h, from)
	case *failure:
		r.table.withdraw(h.lost, from)
	case *header:
		r.receiveRouted(p, h, from)
	default:
		r.locator.Receive(p)
	}
}
