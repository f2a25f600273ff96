package builtin

import (
	"testing"

	"github.com/terminode-sim/terminode/protocols"
)

func TestHellosThatWaitInAnInboxChangeNoResult(t *testing.T) {
	const country = "country nodes=400 duration=10s traffic.far_share=1 "
	for _, modelCase := range []string{
		country + "routing.terminode.discovery=friends routing.terminode.friends.interval=2s",
		country + "location.service=vhr routing.terminode.local_radius=3",
		country + "routing.protocol=gpsr",
	} {
		config := configure(t, modelCase)
		want, create := fingerprint(t, config), config.Protocol
		config = configure(t, modelCase)
		// Only the methods of the contract show through the wrapper, so it gets no inbox.
		config.Protocol = func(node protocols.Node) protocols.Protocol {
			agent := create(node)
			if overhearer, ok := agent.(protocols.Overhearer); ok {
				return struct {
					protocols.Protocol
					protocols.Overhearer
				}{agent, overhearer}
			}
			return struct{ protocols.Protocol }{agent}
		}
		if got := fingerprint(t, config); got != want {
			t.Errorf("%s: the fingerprint is %s with inboxes, and %s without", modelCase, want, got)
		}
	}
}
