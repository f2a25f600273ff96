package scenario

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// tally counts pairs of nodes whose radios are on, and those of them that a path joins.
type tally struct{ pairs, joined float64 }

func (t tally) mostlyApart() bool { return 2*t.joined < t.pairs }

// connectivity estimates, at a few moments of a run, how often a path joins any two nodes, and
// the ends of a flow that is sending. Its cost is linear in the nodes, whatever their density.
func connectivity(config *sim.Config) (all, flows tally) {
	const mostMoments, mostPlaces = 8, 100_000
	moments := make([]kernel.Time, max(1, min(mostMoments, mostPlaces/max(1, config.Movement.Nodes))))
	for i := range moments {
		moments[i] = config.Duration / kernel.Time(2*len(moments)) * kernel.Time(2*i+1)
	}
	for i, places := range sample(config.Movement, moments) {
		island := islands(places, config.Radio.Range())
		on, sizes := 0.0, make([]float64, len(places))
		for _, id := range island {
			if id >= 0 {
				all.pairs += on
				all.joined += sizes[id]
				on++
				sizes[id]++
			}
		}
		for _, flow := range config.Flows {
			if src, dst := island[flow.Src], island[flow.Dst]; src >= 0 && flow.Start <= moments[i] && moments[i] < flow.Stop {
				flows.pairs++
				if src == dst {
					flows.joined++
				}
			}
		}
	}
	return all, flows
}

type place struct {
	spatial.Point
	z  float64
	on bool
}

func (p place) dist2(q place) float64 { return p.Dist2(q.Point) + float64((p.z-q.z)*(p.z-q.z)) }

// sample returns every node's place at each moment, or nothing if the tracks take too long to follow.
func sample(movement mobility.Movement, moments []kernel.Time) [][]place {
	places := make([][]place, len(moments))
	for i := range places {
		places[i] = make([]place, movement.Nodes)
	}
	legsLeft := 5_000_000 + 4*movement.Nodes
	for node := range kernel.NodeID(movement.Nodes) {
		track := movement.Track(node)
		leg := mobility.Leg{Off: true}
		next, more := track.Next()
		for i, t := range moments {
			for ; more && next.Start <= t; next, more = track.Next() {
				if leg, legsLeft = next, legsLeft-1; legsLeft == 0 {
					return nil
				}
			}
			places[i][node] = place{leg.At(t), leg.HeightAt(t), !leg.Off}
		}
	}
	return places
}

// islands gives nodes that a path joins the same number, below len(places), and -1 to those that are off.
// It joins grid cells so small that all nodes in one hear each other. A few nodes stand for a crowded cell.
func islands(places []place, reach float64) []int32 {
	const fewNodes = 24
	type cube struct{ x, y, z int32 }
	type cell struct {
		cube
		parent int32
		nodes  []int32
	}
	side, layers := reach/math.Sqrt2, int32(0)
	if slices.ContainsFunc(places, func(p place) bool { return p.z != 0 }) {
		side, layers = reach/math.Sqrt(3), 2
	}
	var cells []cell
	index := map[cube]int32{}
	island := make([]int32, len(places))
	for node, p := range places {
		if island[node] = -1; !p.on {
			continue
		}
		at := cube{int32(math.Floor(p.X / side)), int32(math.Floor(p.Y / side)), int32(math.Floor(p.z / side))}
		id, known := index[at]
		if !known {
			id = int32(len(cells))
			index[at], cells = id, append(cells, cell{cube: at, parent: id})
		}
		if island[node] = id; len(cells[id].nodes) < fewNodes {
			cells[id].nodes = append(cells[id].nodes, int32(node))
		}
	}
	root := func(id int32) int32 {
		for cells[id].parent != id {
			cells[id].parent = cells[cells[id].parent].parent
			id = cells[id].parent
		}
		return id
	}
	inReach := func(these, those []int32) bool {
		for _, a := range these {
			for _, b := range those {
				if places[a].dist2(places[b]) <= reach*reach {
					return true
				}
			}
		}
		return false
	}
	// Half of the cells within two steps, since each pair needs looking at once.
	var steps []cube
	for i := range 25*layers + 12 {
		steps = append(steps, cube{(i+13)%5 - 2, (i+13)/5%5 - 2, (i + 13) / 25})
	}
	for id := range int32(len(cells)) {
		for _, step := range steps {
			other, known := index[cube{cells[id].x + step.x, cells[id].y + step.y, cells[id].z + step.z}]
			if known && root(id) != root(other) && inReach(cells[id].nodes, cells[other].nodes) {
				cells[root(other)].parent = root(id)
			}
		}
	}
	for node, id := range island {
		if id >= 0 {
			island[node] = root(id)
		}
	}
	return island
}
