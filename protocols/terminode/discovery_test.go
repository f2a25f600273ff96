package terminode

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

// pocket is a void shaped like a U that opens toward S, so that greedy forwarding runs deep into it.
func pocket(seed uint64) *protocoltest.Network {
	net := field(seed, spatial.Point{X: 3500, Y: 2800}, spatial.Point{X: 100, Y: 1400}, spatial.Point{X: 3400, Y: 1400},
		func(x, y float64) bool {
			return x > 800 && x < 2900 && y > 300 && y < 2500 && (x > 2500 || y < 750 || y > 2050)
		})
	net.Flow(5*second, "S", "D", 40, second)
	return net
}

func TestDiscoveryShortensTheWayRoundAConcaveVoid(t *testing.T) {
	for seed := range uint64(3) {
		net := pocket(seed)
		_, plain := outcome(run(t, net, "discovery=none"), 0)
		for _, method := range []string{byFriends, byDirection, byAny} {
			delivery, hops := outcome(run(t, net, "discovery="+method), 30*second)
			t.Logf("seed %d, %s: %.1f hops against %.1f", seed, method, hops, plain)
			if delivery < 1 || hops > 0.6*plain {
				t.Errorf("seed %d, %s: %.2f delivered in %.1f hops, and plain GPF takes %.1f", seed, method, delivery, hops, plain)
			}
		}
	}
}

// twoRoutes is a ring. The northern way is the shorter, and from 15 s on a local flow overloads it.
func twoRoutes(seed uint64, dcf bool) *protocoltest.Network {
	net := protocoltest.Draw(40, 200, `
		     n1   n2   n3   n4   n5   n6   n7   n8   n9
		S    n0                                      na   D
		s0                                                sc
		s1                                                sb
		s2   s3   s4   s5   s6   s7   s8   s9   sa   sd   se`)
	net.Seed, net.DCF, net.Bytes, net.Duration = seed, dcf, 512, 46*second
	net.Flow(5*second, "S", "D", 160, second/4)
	net.Flow(15*second, "n4", "n6", 15000, second/480)
	return net
}

func TestLoadMovesOffACongestedRoute(t *testing.T) {
	for seed := range uint64(6) {
		net := twoRoutes(seed, seed%2 == 0)
		plain, _ := outcome(run(t, net, "discovery=none"), 35*second)
		for _, method := range []string{byFriends, byDirection, byAny} {
			result := run(t, net, "max_paths=2 discovery="+method)
			south, all := 0.0, 0.0
			for _, p := range result.Packets {
				if p.Src == "S" && p.Sent >= 35*second {
					if all++; strings.Contains(p.Path, "s7") {
						south++
					}
				}
			}
			delivery, _ := outcome(result, 35*second)
			t.Logf("seed %d, %s: %.2f against %.2f, %.2f south", seed, method, delivery, plain, south/all)
			if delivery < plain+0.15 || south/all < 0.7 {
				t.Errorf("seed %d, %s: %.2f delivered against %.2f, with %.2f of the load on the free route", seed, method, delivery, plain, south/all)
			}
		}
	}
}
