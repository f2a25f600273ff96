package sim

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/protocols"
)

// What a node tells a protocols.Host about itself. metrics.go and logging.go take what it is told.

func (n *node) Group() string { return n.partition.sim.groupName(n.id) }

func (n *node) Height() float64 { return n.partition.height(n.id) }

func (n *node) Signal() protocols.Signal {
	p := n.partition
	if p.arriving == nil {
		panic(misuse("asked for a signal outside Receive and Overhear"))
	}
	power, sinr := p.quality(n.id, p.arriving)
	return protocols.Signal{Strength: decibels(1000 * power), SINR: decibels(sinr)}
}

func decibels(ratio float64) float64 {
	if math.IsInf(ratio, 1) { // without noise
		return ratio
	}
	return portable.Log(ratio) * (10 / math.Ln10)
}
