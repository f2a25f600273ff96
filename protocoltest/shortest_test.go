package protocoltest

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols/none"
)

// allShortest is Floyd and Warshall's search over every pair of nodes. It gives -1 where there is no path.
func allShortest(net *Network, at kernel.Time) [][]int {
	hops := make([][]int, len(net.tracks))
	for i := range hops {
		for j := range hops {
			a, b := net.tracks[i].at(at), net.tracks[j].at(at)
			if hops[i] = append(hops[i], -1); !a.Off && !b.Off && a.From.Dist(b.From) <= 250 {
				hops[i][j] = 1
			}
		}
	}
	for k := range hops {
		for i := range hops {
			for j := range hops {
				if via := hops[i][k] + hops[k][j]; hops[i][k] > 0 && hops[k][j] > 0 && (hops[i][j] < 0 || via < hops[i][j]) {
					hops[i][j] = via
				}
			}
		}
	}
	return hops
}

func TestShortestHopsMatchesABruteForceSearch(t *testing.T) {
	lengths := map[int]int{}
	for seed := range uint64(4) {
		net := Random(seed, 40, 1800, 600)
		net.Wander(40, 20*second)
		net.Jump(3300*kernel.Millisecond, "20", 900, 300)
		net.SwitchOff(4*second, "21")
		net.SwitchOff(5500*kernel.Millisecond, "39")
		net.SwitchOn(12100*kernel.Millisecond, "39")
		for flow := range 10 {
			net.Flow(kernel.Time(flow)*37*kernel.Millisecond, net.names[flow], net.names[39-flow], 25, 770*kernel.Millisecond)
		}
		for _, p := range net.Conform(t, none.Definition()).Packets {
			want := allShortest(net, p.Sent)[net.ID(p.Src)][net.ID(p.Dst)]
			if lengths[want]++; p.ShortestHops != want {
				t.Errorf("seed %d: %d hops, want %d, for %v", seed, p.ShortestHops, want, p)
			}
		}
	}
	if lengths[-1] == 0 || lengths[1] == 0 || lengths[8] == 0 {
		t.Errorf("the lengths vary too little: %v", lengths)
	}
}
