package looptest

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/none"
	"github.com/terminode-sim/terminode/protocoltest"
)

func TestALoopIsFoundWhenItForms(t *testing.T) {
	type instance struct {
		protocols.Protocol
		self protocols.NodeID
	}
	subject := Subject[struct{}]{
		Prepare: func(_ struct{}, world protocols.World) (protocols.Factory, error) {
			factory, err := none.Definition().Prepare(none.Definition().NewSettings(), world)
			return func(node protocols.Node) protocols.Protocol { return instance{factory(node), node.ID()} }, err
		},
		// From 2 s on, nodes 0 and 1 send everything to each other.
		NextHop: func(p protocols.Protocol, _ protocols.NodeID, now kernel.Time) (protocols.NodeID, bool) {
			return 1 - p.(instance).self%2, now >= 2*kernel.Second
		},
	}
	net := protocoltest.Draw(50, 0, "a-b-c")
	net.Flow(kernel.Second, "a", "c", 3, kernel.Second)
	if loop, _ := subject.FirstLoop(t, net); loop != "at 2s the route from 0 to 2 circles through 1" {
		t.Errorf("found %q", loop)
	}
}
