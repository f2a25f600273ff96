package builtin

import (
	"slices"
	"strconv"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
)

// snake is a chain that winds to and fro in rows of eight nodes, so it is much longer than its area is wide.
func snake(nodes int, reach float64) *protocoltest.Network {
	net := &protocoltest.Network{Range: reach}
	for i := range nodes {
		row, along := i/9, i%9
		x, y := min(along, 7), 2*row+along/8
		if row%2 == 1 {
			x = 7 - x
		}
		net.Add(strconv.Itoa(i), 0.8*reach*float64(x), 0.8*reach*float64(y))
	}
	return net
}

func TestTheBaselinesDeliverAlongABentChainAtAnyRange(t *testing.T) {
	const nodes = 70
	for _, protocol := range Protocols() {
		if !slices.Contains([]string{"aodv", "dsr", "dsdv", "lar1", "lgf", "lpar", "lpar-s", "lpar-psf"}, protocol.Name()) {
			continue
		}
		var settings []string
		if protocol.Name() == "dsdv" { // by default its tables take 12 s a hop to fill
			settings = []string{"settling_time=0s", "trigger_spacing=200ms"}
		}
		for _, reach := range []float64{50, 900} {
			net := snake(nodes, reach)
			net.Flow(50*kernel.Second, "0", strconv.Itoa(nodes-1), 3, kernel.Second)
			for _, p := range net.Run(t, protocol, settings...).Packets {
				if !p.Delivered() || p.Hops != nodes-1 {
					t.Errorf("%s at a range of %v m: %s after %d hops", protocol.Name(), reach, p.Fate, p.Hops)
				}
			}
		}
	}
}
