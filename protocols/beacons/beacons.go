// Package beacons has every node broadcast periodically, and routes nothing. It serves to measure the radio.
package beacons

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

type settings struct {
	Interval kernel.Time `key:"interval" min:"1ms" doc:"Time between a node's beacons."`
	Bytes    int         `key:"bytes" min:"0" max:"2276" doc:"A beacon's payload."`
}

// Definition returns the protocol "beacons".
func Definition() protocols.Definition {
	return protocols.Define("beacons", "No routing: every node broadcasts at regular intervals",
		settings{Interval: kernel.Second, Bytes: 64},
		func(s settings, _ protocols.World) (protocols.Factory, error) {
			return func(node protocols.Node) protocols.Protocol { return &beacon{node, &s} }, nil
		})
}

type beacon struct {
	node protocols.Node
	*settings
}

func (b *beacon) Start() { b.node.After(b.node.Rand().Between(0, b.Interval), protocols.Timer{}) }

func (b *beacon) Timer(t protocols.Timer) {
	b.node.Broadcast(protocols.Control("beacon", nil, b.Bytes))
	b.node.After(b.Interval, t)
}

func (b *beacon) Originate(p protocols.Packet)                { b.node.Drop(p, protocols.NoRoute) }
func (*beacon) Receive(protocols.Packet, protocols.NodeID)    {}
func (*beacon) SendFailed(protocols.Packet, protocols.NodeID) {}
