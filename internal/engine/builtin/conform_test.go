package builtin

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
)

// variants lists settings that bring in mechanisms which the defaults leave out. "vhr" selects that location service.
var variants = map[string][]string{
	"terminode": {"vhr"},
	"gpsr":      {"vhr"},
	"lgf":       {"vhr", "scope=2 carry_dead_ends=false"},
	"lpar-psf":  {"psf.ring=source", "psf.ring=density", "psf.ring=directional"},
}

func TestEveryBuiltInProtocolConforms(t *testing.T) {
	for _, protocol := range Protocols() {
		for _, variant := range append([]string{""}, variants[protocol.Name()]...) {
			t.Run(strings.TrimSpace(protocol.Name()+" "+variant), func(t *testing.T) {
				net, settings := protocoltest.Busy(), strings.Fields(variant)
				if variant == "vhr" {
					net.Location, settings = protocols.Location{Service: "vhr", Lifetime: 5 * kernel.Second}, nil
				}
				result := net.Conform(t, protocol, settings...)
				if result.Fates["delivered"] == 0 && protocol.Name() != "beacons" { // which routes nothing
					t.Error("nothing was delivered")
				}
			})
		}
	}
}
