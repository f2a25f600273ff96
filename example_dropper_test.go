package terminode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/terminode-sim/terminode"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/aodv"
)

var dropper = protocols.Wrap("dropper", "AODV that drops the data of others", aodv.Definition(), struct{}{},
	func(struct{}, protocols.World) (protocols.Wrapper, error) {
		return func(node protocols.Host, inner protocols.Factory) protocols.Protocol {
			return &selfish{Protocol: inner(node), node: node}
		}, nil
	})

// selfish takes part in route discovery like any other node, and so attracts routes.
type selfish struct {
	protocols.Protocol
	node protocols.Host
}

func (s *selfish) Receive(p protocols.Packet, from protocols.NodeID) {
	if !p.IsData() || p.Dst() == s.node.ID() {
		s.Protocol.Receive(p, from)
		return
	}
	s.node.LogPacket(p, "refusing to forward for node %v", from)
	s.node.Count("refusals", 1)
	s.node.Drop(p, "selfish")
}

const withDroppers = `
duration: 60s
traffic: {from: honest, to: honest, flows: 10, start: [1s, 5s]}
routing: {protocol: aodv}
groups:
  honest: {nodes: 40}
  selfish: {nodes: 10}
`

func Example_dropper() {
	base, err := terminode.Parse(withDroppers, terminode.Protocol(dropper))
	if err != nil {
		log.Fatal(err)
	}
	for _, protocol := range []string{"aodv", "dropper"} {
		scenario, err := base.With("groups.selfish.routing.protocol=" + protocol)
		if err != nil {
			log.Fatal(err)
		}
		summary, err := scenario.Run(context.Background(), terminode.RunOptions{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %d of %d delivered, %d refused\n", protocol, summary.Delivered, summary.Sent, summary.Counters["refusals"])
	}
	// Output:
	// aodv: 1122 of 1146 delivered, 0 refused
	// dropper: 634 of 1146 delivered, 489 refused
}
