package builtin

import (
	"math"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

func TestPositionsAndThenSelectiveFloodingSaveControlPackets(t *testing.T) {
	before := int64(math.MaxInt64)
	for _, protocol := range []string{"aodv", "lpar", "lpar-psf"} {
		s, err := scenario.Load(Catalog(), "psf", scenario.Override{Key: "routing.protocol", Value: protocol},
			scenario.Override{Key: "nodes", Value: "300"}, scenario.Override{Key: "duration", Value: "100s"})
		if err != nil {
			t.Fatal(err)
		}
		config, _, err := s.Build(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		config.Workers = 1
		result, err := sim.Run(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		if result.Control.Packets >= before || result.Delivered < result.Sent*98/100 {
			t.Errorf("%s sent %d control packets against %d, and delivered %d of %d",
				protocol, result.Control.Packets, before, result.Delivered, result.Sent)
		}
		before = result.Control.Packets
	}
}
