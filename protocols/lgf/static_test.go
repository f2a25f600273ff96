package lgf

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
)

// revisit describes the first step that breaks the rule: a packet goes on to a node it has never
// been at, or rolls back to the node it came from.
func revisit(p protocoltest.Packet) string {
	nodes := strings.Fields(p.Path)
	path := []string{nodes[0]}
	for i, mode := range strings.Fields(p.Modes) {
		switch next := nodes[i+1]; {
		case mode != rollBack && !slices.Contains(nodes[:i+1], next):
			path = append(path, next)
		case mode == rollBack && len(path) > 1 && path[len(path)-2] == next:
			path = path[:len(path)-1]
		default:
			return fmt.Sprintf("hop %d, to %s", i+1, next)
		}
	}
	return ""
}

func TestOnStaticNetworksAPacketReturnsOnlyByRollingBack(t *testing.T) {
	const nodes, networks, pairs = 60, 20, 60
	for _, side := range []float64{1000, 1300, 1600} {
		var connected, delivered, shortest, rolledBack int
		for seed := range uint64(networks) {
			net, random := protocoltest.Random(seed, nodes, side, side), kernel.NewRand(seed, 0, "pairs")
			for src := range pairs {
				dst := (src + 1 + random.IntN(nodes-1)) % nodes
				net.Send(20*second+kernel.Time(src)*20*kernel.Millisecond, fmt.Sprint(src), fmt.Sprint(dst))
			}
			net.Duration = 22 * second
			for _, p := range net.Run(t, Definition()).Packets {
				if where := revisit(p); where != "" {
					t.Errorf("side %v, seed %d: a revisit at %s: %v", side, seed, where, p)
				}
				if p.ShortestHops > 0 && p.ShortestHops <= 3 && (!p.Delivered() || p.Hops != p.ShortestHops) {
					t.Errorf("side %v, seed %d: not the shortest path within the scope: %v", side, seed, p)
				}
				if !p.Delivered() && (p.LastNode != p.Src || p.Fate != "dead_end" && p.Fate != "no_route") {
					t.Errorf("side %v, seed %d: lost before its search was over: %v", side, seed, p)
				}
				if p.ShortestHops > 0 && !p.Delivered() {
					t.Errorf("side %v, seed %d: lost, %d hops away: %v", side, seed, p.ShortestHops, p)
				}
				connected += count(p.ShortestHops > 0)
				delivered += count(p.Delivered())
				shortest += count(p.Delivered() && p.Hops == p.ShortestHops)
				rolledBack += count(p.Delivered() && strings.Contains(p.Modes, rollBack))
			}
		}
		t.Logf("side %v m: a path for %d, delivered %d, by a shortest path %d, after a roll-back %d",
			side, connected, delivered, shortest, rolledBack)
		if delivered == 0 || side > 1000 && rolledBack == 0 {
			t.Errorf("side %v: the networks show too little", side)
		}
	}
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
