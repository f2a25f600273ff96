// Package lar1 is scheme 1 of Ko and Vaidya, "Location-Aided Routing (LAR) in Mobile Ad Hoc
// Networks": source routes, found by flooding a rectangle around source and destination.
package lar1

import (
	"slices"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/lar"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

type settings struct {
	lar.Settings
	Routes int  `key:"routes" min:"1" max:"64" doc:"How many copies of a request the destination answers, and so how many routes the source keeps."`
	Resend bool `key:"resend" published:"false" doc:"A source whose first link breaks sends its packets again by another route."`
}

// Definition returns the protocol "lar1".
func Definition() protocols.Definition {
	return protocols.Define("lar1", "Location-Aided Routing, scheme 1", settings{Settings: lar.Defaults(), Routes: 2, Resend: true}, prepare)
}

func prepare(s settings, world protocols.World) (protocols.Factory, error) {
	if err := s.Prepare("lar1", world); err != nil {
		return nil, err
	}
	return func(node protocols.Node) protocols.Protocol {
		r := &router{node: node, settings: &s, sightings: lar.Sightings{Lifetime: s.PositionLifetime}}
		r.discovery = ondemand.NewDiscovery(node, r, s.Buffer)
		return r
	}, nil
}

type router struct {
	seen ondemand.Seen
	node protocols.Node
	self protocols.NodeID
	*settings
	requests     uint32
	sightings    lar.Sightings
	answers      lar.Answers
	discovery    ondemand.Discovery
	destinations ondemand.Table[destination]
}

// destination is a node that this one sends to.
type destination struct {
	// routes is the route cache, shortest first.
	routes []ondemand.Path
	// floods counts the network-wide requests of the current search.
	floods int
}

// routed is the header of data packets, replies and errors. A reply is the route itself, walked backward.
type routed struct {
	ondemand.SourceRoute
	// origin is where the first node of the route is.
	origin *lar.Sighting
	broken *ondemand.BrokenLink
}

const (
	routedBytes     = 4 + lar.SightingBytes
	brokenLinkBytes = 8
)

func (r *router) Start()                  { r.self = r.node.ID() }
func (r *router) Timer(t protocols.Timer) { r.discovery.Timer(t) }

func (r *router) Originate(p protocols.Packet) {
	if d := r.destinations.Get(p.Dst()); d != nil && len(d.routes) > 0 {
		p.Label = "source_route"
		r.send(p, d.routes[0], nil)
	} else {
		r.discovery.Hold(p)
	}
}

// send starts p on a path that begins at this node.
func (r *router) send(p protocols.Packet, path ondemand.Path, broken *ondemand.BrokenLink) {
	h := &routed{ondemand.SourceRoute{Path: path}, lar.Here(r.node), broken}
	p.Header, p.HeaderBytes = h, int32(routedBytes+path[1:len(path)-1].Bytes()) // IP carries the two ends
	if broken != nil {
		p.HeaderBytes += brokenLinkBytes
	}
	h.Forward(r.node, p)
}

func (r *router) Receive(p protocols.Packet, from protocols.NodeID) {
	switch h := p.Header.(type) {
	case *request:
		r.receiveRequest(p, h, from)
	case *routed:
		r.sightings.Note(h.Path[0], h.origin)
		if h.broken != nil {
			r.forget(*h.broken)
		}
		switch {
		case h.Forward(r.node, p):
		case p.IsData():
			r.node.Deliver(p)
		case h.broken == nil:
			r.learn(h.Path.Reversed())
		}
	}
}

// SendFailed is route maintenance. A source may send its packets again by another route; a
// relay drops them, and tells each of their sources once.
func (r *router) SendFailed(p protocols.Packet, to protocols.NodeID) {
	if p.Label == lar.Reply {
		r.seen.Blacklist(r.node, to, r.BlacklistTimeout)
	}
	if !p.IsData() {
		return // replies go out amid a flood, when a failure says little about the link
	}
	link := ondemand.BrokenLink{From: r.self, To: to}
	r.forget(link)
	var told []protocols.NodeID
	for _, p := range append([]protocols.Packet{p}, r.node.Withdraw(to)...) {
		switch {
		case !p.IsData():
		case p.Src() == r.self && r.Resend:
			r.Originate(p)
		default:
			if p.Src() != r.self && !slices.Contains(told, p.Src()) {
				told = append(told, p.Src())
				r.send(protocols.Control(lar.Error, nil, 0), p.Header.(*routed).Path.BackFrom(r.self), &link)
			}
			r.node.Drop(p, protocols.LinkFailed)
		}
	}
}

// forget removes the cached routes that use a link.
func (r *router) forget(link ondemand.BrokenLink) {
	for _, d := range r.destinations.All() {
		d.routes = slices.DeleteFunc(d.routes, func(route ondemand.Path) bool { return len(link.Cut(route)) < len(route) })
	}
}
