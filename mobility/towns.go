package mobility

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// townLife holds the settings of townMovement.
type townLife struct {
	// Map must hold at least one town.
	Map spatial.TownMap
	// Commuters is how many of the nodes are commuters. They have the highest numbers.
	Commuters int
	// StayInTown is the number of moves an ordinary node makes inside a town before it leaves.
	StayInTown         int
	Ordinary, Commuter pacing
}

// townMovement is the restricted random waypoint model of Blažević, Giordano and Le Boudec,
// "Self Organized Terminode Routing". Every node starts in a random town. An ordinary
// node makes some random waypoint moves there and then one to a town joined by a
// highway; a commuter changes town with every move.
func townMovement(seed uint64, nodes int, area spatial.Rect, life townLife) Movement {
	ordinary := &townHabit{life.Map, life.Ordinary, life.StayInTown}
	commuting := &townHabit{life.Map, life.Commuter, 0}
	commuter := func(node kernel.NodeID) bool { return int(node) >= nodes-life.Commuters }
	return Movement{Nodes: nodes, Area: area, Towns: life.Map, Commuter: commuter, Track: func(node kernel.NodeID) Track {
		track := &townTrack{walker: newWalker(seed, node), habit: ordinary}
		if commuter(node) {
			track.habit = commuting
		}
		track.town = track.rand.IntN(len(life.Map))
		track.at = track.pointIn(life.Map[track.town].Area())
		return track
	}}
}

type townHabit struct {
	towns spatial.TownMap
	pace  pacing
	stay  int
}

type townTrack struct {
	walker
	habit *townHabit
	town  int
	moves int // made inside this town
}

func (t *townTrack) Next() (Leg, bool) {
	if leg, due := t.pause(); due {
		return leg, true
	}
	if highways := t.habit.towns[t.town].Highways; t.moves >= t.habit.stay && len(highways) > 0 {
		t.town, t.moves = highways[t.rand.IntN(len(highways))], 0
	} else {
		t.moves++
	}
	return t.move(t.pointIn(t.habit.towns[t.town].Area()), t.habit.pace)
}
