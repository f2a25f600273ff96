package mobility

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// pacing is how a node travels: each move at a speed drawn uniformly between
// MinSpeed and MaxSpeed, in metres a second, and then a Pause. With a MaxSpeed
// of 0 it never moves.
type pacing struct {
	MinSpeed float64     `key:"min_speed" unit:"m/s" min:"0" max:"10000" doc:"Least speed of a move."`
	MaxSpeed float64     `key:"max_speed" unit:"m/s" min:"0" max:"10000" doc:"Greatest speed of a move; 0 keeps the nodes still."`
	Pause    kernel.Time `key:"pause" min:"0" doc:"How long a node stands between moves."`
}

// static places nodes uniformly in an area, where they stay. The places are
// those at which randomWaypoint starts them.
func static(seed uint64, nodes int, area spatial.Rect) Movement {
	return randomWaypoint(seed, nodes, area, pacing{})
}

// randomWaypoint places nodes uniformly in an area. As in ns-2's setdest, each
// pauses, moves straight to another uniform place, and so on for ever.
func randomWaypoint(seed uint64, nodes int, area spatial.Rect, pace pacing) Movement {
	model := &waypointModel{area, pace}
	return Movement{Nodes: nodes, Area: area, Track: func(node kernel.NodeID) Track {
		track := &waypointTrack{model: model, walker: newWalker(seed, node)}
		track.at = track.pointIn(model.area)
		track.rest = model.pace.Pause
		return track
	}}
}

type waypointModel struct {
	area spatial.Rect
	pace pacing
}

type waypointTrack struct {
	walker
	model *waypointModel
}

func (t *waypointTrack) Next() (Leg, bool) {
	if leg, due := t.pause(); due {
		return leg, true
	}
	return t.move(t.pointIn(t.model.area), t.model.pace)
}
