// This file is from the first release's tutorial, and stands for users' programs. Never edit it.

package main

import (
	"slices"

	"github.com/terminode-sim/terminode"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

func main() { terminode.Main(terminode.Protocol(definition)) }

type settings struct {
	Hello kernel.Time `key:"hello_interval" min:"10ms"`
}

var definition = protocols.Define("greedy", "Forward to the neighbour nearest the destination", settings{Hello: kernel.Second},
	func(s settings, _ protocols.World) (protocols.Factory, error) {
		return func(node protocols.Node) protocols.Protocol { return &greedy{Node: node, settings: s} }, nil
	})

type greedy struct {
	protocols.Node
	settings
	neighbours []neighbour // not a map, whose order is random
}

type neighbour struct {
	id    protocols.NodeID
	at    spatial.Point
	until kernel.Time
}

func (g *greedy) Start() { g.After(g.Rand().Between(0, g.Hello), protocols.Timer{}) }

func (g *greedy) Timer(t protocols.Timer) {
	g.Broadcast(protocols.Control("hello", g.Position(), 8))
	g.After(g.Rand().Between(g.Hello/2, 3*g.Hello/2), t)
}

func (g *greedy) Originate(p protocols.Packet) {
	p.Header, p.HeaderBytes, p.Label = g.Locate(p.Dst()), 8, "greedy"
	g.forward(p)
}

func (g *greedy) Receive(p protocols.Packet, from protocols.NodeID) {
	switch {
	case !p.IsData():
		g.forget(from)
		g.neighbours = append(g.neighbours, neighbour{from, p.Header.(spatial.Point), g.Now() + 3*g.Hello})
	case p.Dst() == g.ID():
		g.Deliver(p)
	case p.Hops() >= 64:
		g.Drop(p, protocols.TTLExpired)
	default:
		g.forward(p)
	}
}

func (g *greedy) SendFailed(p protocols.Packet, to protocols.NodeID) {
	g.forget(to)
	g.forward(p)
}

func (g *greedy) forget(id protocols.NodeID) {
	g.neighbours = slices.DeleteFunc(g.neighbours, func(n neighbour) bool { return n.id == id || n.until < g.Now() })
}

func (g *greedy) forward(p protocols.Packet) {
	target, best := p.Header.(spatial.Point), neighbour{id: g.ID(), at: g.Position()}
	for _, n := range g.neighbours {
		if n.until >= g.Now() && best.id != p.Dst() && (n.id == p.Dst() || n.at.Dist(target) < best.at.Dist(target)) {
			best = n
		}
	}
	if best.id == g.ID() {
		g.Drop(p, "dead_end")
		return
	}
	g.Unicast(best.id, p)
}
