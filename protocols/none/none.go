// Package none sends every packet straight to its destination. It serves to measure the MAC.
package none

import "github.com/terminode-sim/terminode/protocols"

// Definition returns the protocol "none".
func Definition() protocols.Definition {
	return protocols.Define("none", "No routing: send straight to the destination", struct{}{},
		func(struct{}, protocols.World) (protocols.Factory, error) {
			return func(node protocols.Node) protocols.Protocol { return &direct{node} }, nil
		})
}

type direct struct{ node protocols.Node }

func (*direct) Start()                {}
func (*direct) Timer(protocols.Timer) {}

func (d *direct) Originate(p protocols.Packet) {
	p.Label = "direct"
	d.node.Unicast(p.Dst(), p)
}

func (d *direct) Receive(p protocols.Packet, _ protocols.NodeID) { d.node.Deliver(p) }

func (d *direct) SendFailed(p protocols.Packet, _ protocols.NodeID) {
	d.node.Drop(p, protocols.LinkFailed)
}
