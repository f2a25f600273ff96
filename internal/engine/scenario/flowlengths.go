package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
)

// beyondSearchLimit warns of flows that are longer than the protocol looks for a route. Their packets
// are dropped for want of a route, so nothing in the results would point to the limit.
func (s *Scenario) beyondSearchLimit(config *sim.Config) []string {
	protocol, settings := s.mainProtocol()
	limited, ok := settings.(interface{ SearchLimit() (key string, hops int) })
	if !ok {
		return nil
	}
	key, limit := limited.SearchLimit()
	if limit >= config.Movement.Nodes-1 {
		return nil
	}
	var far []int
	lengths := flowLengths(config)
	for _, flow := range lengths {
		if flow.hops > limit {
			far = append(far, flow.hops)
		}
	}
	if len(far) == 0 {
		return nil
	}
	key = "routing." + protocol + "." + key
	remedy := "raise it"
	if slices.Max(far) >= math.MaxUint8 {
		remedy = "no route of this protocol can be longer than 254 hops, so shorten the flows or use a geographic protocol"
	}
	return []string{s.blame(fmt.Sprintf("%d of the %d flows examined need more hops than the limit of %d, and will find no route; the longest needs %d",
		len(far), len(lengths), limit, slices.Max(far)), remedy, key).Error()}
}

// beforeRoutesSpread warns of flows that are half over before a slowly spreading table can hold their route.
func (s *Scenario) beforeRoutesSpread(config *sim.Config) []string {
	protocol, settings := s.mainProtocol()
	slow, ok := settings.(interface {
		SpreadTime() (key string, perHop kernel.Time)
	})
	if !ok {
		return nil
	}
	key, perHop := slow.SpreadTime()
	lengths, early := flowLengths(config), 0
	for _, flow := range lengths {
		if kernel.Time(flow.hops-1)*perHop > flow.at {
			early++
		}
	}
	if early == 0 || 4*early < len(lengths) {
		return nil
	}
	key = "routing." + protocol + "." + key
	return []string{s.blame(fmt.Sprintf("news of a destination travels one hop in about %s, so %d of the %d flows examined may be half over before they have a route",
		units.FormatTime(perHop), early, len(lengths)), "start them later, or lower "+key, key).Error()}
}

// flowLength is the shortest path of a flow half way through its time. It has 0 hops if there is none.
type flowLength struct {
	at   kernel.Time
	hops int
}

// flowLengths examines a sample of the flows.
func flowLengths(config *sim.Config) []flowLength {
	const maxFlows, maxPositions = 32, 200_000
	middle := func(f traffic.Flow) kernel.Time { return f.Start + (min(f.Stop, config.Duration)-f.Start)/2 }
	var flows []traffic.Flow
	for i, count := 0, min(len(config.Flows), maxFlows, max(1, maxPositions/config.Movement.Nodes)); i < count; i++ {
		if flow := config.Flows[i*len(config.Flows)/count]; flow.Start < config.Duration {
			flows = append(flows, flow)
		}
	}
	slices.SortStableFunc(flows, func(a, b traffic.Flow) int { return cmp.Compare(middle(a), middle(b)) })
	moments := make([]kernel.Time, len(flows))
	for i, flow := range flows {
		moments[i] = middle(flow)
	}
	var lengths []flowLength
	for i, places := range sample(config.Movement, moments) {
		lengths = append(lengths, flowLength{moments[i], hopsBetween(places, config.Radio.Range(), flows[i].Src, flows[i].Dst)})
	}
	return lengths
}

// hopsBetween is a breadth-first search. Nodes leave the grid as they are reached, so a crowd costs little.
func hopsBetween(places []place, reach float64, src, dst kernel.NodeID) int {
	type square struct{ x, y int32 }
	squareOf := func(p place) square { return square{int32(math.Floor(p.X / reach)), int32(math.Floor(p.Y / reach))} }
	unreached := map[square][]kernel.NodeID{}
	for node, p := range places {
		if p.on {
			unreached[squareOf(p)] = append(unreached[squareOf(p)], kernel.NodeID(node))
		}
	}
	for hops, front := 1, []kernel.NodeID{src}; len(front) > 0 && places[src].on; hops++ {
		var next []kernel.NodeID
		for _, node := range front {
			centre := squareOf(places[node])
			for i := range int32(9) {
				at := square{centre.x + i%3 - 1, centre.y + i/3 - 1}
				if nodes := unreached[at]; len(nodes) > 0 {
					unreached[at] = slices.DeleteFunc(nodes, func(other kernel.NodeID) bool {
						near := places[node].dist2(places[other]) <= reach*reach
						if near {
							next = append(next, other)
						}
						return near
					})
				}
			}
		}
		if front = next; slices.Contains(front, dst) {
			return hops
		}
	}
	return 0
}
