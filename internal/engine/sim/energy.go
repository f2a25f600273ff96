package sim

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

// Energy sums up what the radios have used. It is zero for a run without an energy model.
type Energy struct {
	Metered bool
	Joules  float64
	// Batteries counts the nodes that have one, and Empty those whose battery has run out, the first at FirstEmpty.
	Batteries, Empty int64
	FirstEmpty       kernel.Time
}

// charged reports whether the battery of one of the partition's own nodes has anything left, or there is none.
func (p *partition) charged(node kernel.NodeID) bool {
	return p.sim.meter == nil || p.sim.meter.Settle(node, p.now, &p.log)
}

// onlyCharged removes the nodes whose batteries are empty.
func (p *partition) onlyCharged(nodes []kernel.NodeID) []kernel.NodeID {
	if p.sim.meter == nil {
		return nodes
	}
	return slices.DeleteFunc(nodes, func(node kernel.NodeID) bool { return !p.charged(node) })
}

func (p *partition) chargeReception(node kernel.NodeID, from, until kernel.Time) {
	p.sim.meter.Receive(node, from, until, p.now, &p.log)
}

func (n *node) Energy() float64 {
	n.partition.charged(n.id)
	if use := n.partition.sim.use(n.id); use.Metered {
		return use.Left
	}
	return math.Inf(1)
}

// use returns what a node had used when its account was last settled.
func (s *simulation) use(node kernel.NodeID) rows.Use {
	if s.meter == nil {
		return rows.Use{Emptied: kernel.Never}
	}
	return s.meter.Use(node)
}

// settleEnergy brings all accounts up to the end of an epoch, while all partitions stand still.
func (s *simulation) settleEnergy(end kernel.Time) {
	sum := Energy{Metered: true, FirstEmpty: kernel.Never}
	for node := range kernel.NodeID(len(s.nodes)) {
		charged := s.meter.Settle(node, end, &s.partitions[0].log)
		use := s.meter.Use(node)
		if sum.Joules += use.Total; use.HasBattery() {
			sum.Batteries++
		}
		if !charged {
			sum.Empty, sum.FirstEmpty = sum.Empty+1, min(sum.FirstEmpty, use.Emptied)
		}
	}
	s.result.Energy = sum
}
