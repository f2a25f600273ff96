package sim

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// shortestPaths is a partition's scratch space for shortestHops.
type shortestPaths struct {
	// hops is by node: one more than the fewest hops found from the source, or 0.
	hops    []int32
	reached []kernel.NodeID
	// open holds the nodes to expand, by the least length of a path through them, modulo its length.
	// A hop raises that estimate by at most 2.
	open  [4][]visit
	found []spatial.Disc
}

type visit struct {
	node kernel.NodeID
	hops int32
}

// shortestHops returns the fewest hops between two nodes now, or -1 if no path joins them. It is an A* search.
func (p *partition) shortestHops(src, dst kernel.NodeID) int32 {
	goal, on := p.sim.tracks.At(dst, p.now)
	if !on {
		return -1
	}
	s, longestHop := &p.search, p.sim.Radio.LongestRange()
	s.reset(len(p.sim.nodes))
	reach := func(node kernel.NodeID, place spatial.Point, hops int32) int {
		if s.hops[node] == 0 {
			s.reached = append(s.reached, node)
		}
		s.hops[node] = hops + 1
		// The margin keeps the estimate a lower bound in spite of rounding.
		estimate := int(hops) + int(math.Ceil(place.Dist(goal)/(longestHop*(1+1e-6))))
		s.open[estimate%len(s.open)] = append(s.open[estimate%len(s.open)], visit{node, hops})
		return estimate
	}
	for estimate, empty := reach(src, p.place(src), 0), 0; empty < len(s.open); estimate, empty = estimate+1, empty+1 {
		for open := &s.open[estimate%len(s.open)]; len(*open) > 0; empty = 0 {
			v := (*open)[len(*open)-1]
			*open = (*open)[:len(*open)-1]
			if v.node == dst {
				return v.hops
			}
			if v.hops+1 > s.hops[v.node] {
				continue // it has been reached by a shorter way since
			}
			here, radioRange := p.place(v.node), p.sim.Radio.RangeOf(v.node)
			s.found = p.process.Near(s.found[:0], here, radioRange)
			for _, disc := range s.found {
				next := kernel.NodeID(disc.ID)
				if s.hops[next] != 0 && s.hops[next] <= v.hops+2 {
					continue
				}
				leg := p.sim.tracks.Leg(next, p.now)
				if place := leg.At(p.now); !leg.Off && place.Dist2(here)+p.sim.tracks.Rise2(leg, v.node, p.now) <= radioRange*radioRange {
					reach(next, place, v.hops+1)
				}
			}
		}
	}
	return -1
}

func (s *shortestPaths) reset(nodes int) {
	if s.hops == nil {
		s.hops = make([]int32, nodes)
	}
	for _, node := range s.reached {
		s.hops[node] = 0
	}
	s.reached = s.reached[:0]
	for i := range s.open {
		s.open[i] = s.open[i][:0]
	}
}
