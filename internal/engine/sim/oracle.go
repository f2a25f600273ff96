package sim

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// location is an answer of the oracle.
type location struct {
	node    kernel.NodeID
	place   spatial.Point
	expires kernel.Time
}

func (n *node) Locate(other kernel.NodeID) spatial.Point {
	n.check(other, "looked up")
	p, e := n.partition, n.extras()
	for _, answer := range e.located {
		if answer.node == other && p.now < answer.expires {
			return answer.place
		}
	}
	service := p.sim.Location
	place := p.place(other)
	if service.Error > 0 {
		place = place.Add(n.scatter(other).Scale(service.Error))
	}
	e.located = slices.DeleteFunc(e.located, func(answer location) bool { return answer.expires <= p.now })
	e.located = append(e.located, location{other, place, p.now + service.Lifetime})
	return place
}

// scatter returns a point of the unit disc. It leaves the node's streams alone, so that position error changes nothing else.
func (n *node) scatter(other kernel.NodeID) spatial.Point {
	rand := kernel.NewRand(kernel.Mix(kernel.Mix(n.partition.sim.Seed, uint64(other)), uint64(n.Now())), n.id, "location")
	for {
		if offset := (spatial.Point{X: rand.Uniform(-1, 1), Y: rand.Uniform(-1, 1)}); offset.Dot(offset) <= 1 {
			return offset
		}
	}
}
