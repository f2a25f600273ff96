package scenario

import (
	"fmt"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// trackPanic is a movement model's panic, with what it takes to repeat it.
type trackPanic string

// namingPanics returns the movement with tracks that add the node and the seed to any panic.
func namingPanics(movement mobility.Movement, seed uint64) mobility.Movement {
	open, names := movement.Track, movement.Names
	movement.Track = func(node kernel.NodeID) mobility.Track {
		track := &namingTrack{node: node, names: names, seed: seed}
		defer track.namePanic()
		track.whole = open(node)
		return track
	}
	return movement
}

type namingTrack struct {
	whole mobility.Track
	node  kernel.NodeID
	names []string
	seed  uint64
}

func (n *namingTrack) Next() (mobility.Leg, bool) {
	defer n.namePanic()
	return n.whole.Next()
}

func (n *namingTrack) namePanic() {
	cause := recover()
	if cause == nil {
		return
	}
	name := fmt.Sprint(n.node)
	if int(n.node) < len(n.names) {
		name = n.names[n.node]
	}
	panic(trackPanic(fmt.Sprintf("in the track of node %s, seed %d: %v", name, n.seed, cause)))
}
