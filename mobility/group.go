package mobility

import "github.com/terminode-sim/terminode/kernel"

type groupSettings struct {
	waypointSettings         // of each group's centre
	GroupSize        int     `key:"group_size" min:"1" max:"5000000" doc:"Number of nodes that travel together."`
	GroupRadius      float64 `key:"group_radius" unit:"m" min:"0m" max:"1000km" doc:"Maximum distance of a node's reference point from its group's centre."`
	StrayRadius      float64 `key:"stray_radius" unit:"m" min:"0m" max:"1000km" doc:"Maximum distance of a node from its reference point."`
	StraySpeed       float64 `key:"stray_speed" unit:"m/s" min:"0" max:"10000" doc:"Speed of a node relative to its reference point."`
}

func defaultGroups() groupSettings {
	return groupSettings{waypointSettings: defaultWaypoints(), GroupSize: 10, GroupRadius: 50, StrayRadius: 20, StraySpeed: 1}
}

// groups is the reference point group model of Hong, Gerla, Pei and Chiang, "A Group Mobility Model for Ad Hoc
// Wireless Networks". A node's track is the sum of two: that of its group's centre, and its own about its reference point.
type groups struct {
	groupSettings
	// squeeze is below 1 along an axis that is too short for a whole group.
	squeeze position
}

func buildGroups(settings groupSettings, s Setup) (Movement, error) {
	centres, err := settings.model(s)
	if err != nil {
		return Movement{}, err
	}
	// The centres keep far enough from the walls for their members to stay inside.
	space, model := centres.space, &groups{groupSettings: settings}
	half, reach := space.size().scale(0.5), settings.GroupRadius+settings.StrayRadius
	for axis, room := range half.axes() {
		if *room = min(*room, reach); reach > 0 {
			*model.squeeze.axes()[axis] = *room / reach
		}
	}
	centres.space = box{space.low.add(half), space.high.sub(half)}
	if centres.space.size() == (position{}) {
		centres.pace = pacing{}
		centres.steady = false
	}
	return space.movement(s.Nodes, func(node kernel.NodeID) Track {
		// Each member works out its centre's track anew, so that tracks share nothing.
		centre := centres.track(walker{rand: kernel.NewRand(s.Seed, kernel.NodeID(int(node)/settings.GroupSize), "group movement")})
		stray := &strayTrack{walker: newWalker(s.Seed, node), model: model}
		stray.reference = stray.offset(settings.GroupRadius)
		stray.at = stray.reference.add(stray.offset(settings.StrayRadius))
		return &sumTrack{parts: [2]partTrack{newPartTrack(centre), newPartTrack(stray)}}
	}), nil
}

// strayTrack is a node's movement as seen from its group's centre.
type strayTrack struct {
	walker
	model     *groups
	reference position
}

// offset draws a uniform point of a ball, or of a disc if the nodes are all at one height.
func (t *strayTrack) offset(radius float64) position {
	for {
		var p position
		for axis, coordinate := range p.axes() {
			if *t.model.squeeze.axes()[axis] > 0 {
				*coordinate = t.rand.Uniform(-1, 1)
			}
		}
		if p.dist(position{}) <= 1 {
			return p.times(t.model.squeeze).scale(radius)
		}
	}
}

func (t *strayTrack) Next() (Leg, bool) {
	if t.model.StrayRadius == 0 {
		return t.moveAt(t.at, 0)
	}
	return t.moveAt(t.reference.add(t.offset(t.model.StrayRadius)), t.model.StraySpeed)
}

// sumTrack adds two tracks.
type sumTrack struct{ parts [2]partTrack }

type partTrack struct {
	rest      Track
	leg, next Leg
}

func newPartTrack(track Track) partTrack {
	part := partTrack{rest: track}
	part.advance()
	return part
}

func (p *partTrack) advance() {
	var more bool
	p.leg = p.next
	if p.next, more = p.rest.Next(); !more {
		p.next.Start = kernel.Never
	}
}

func (t *sumTrack) Next() (Leg, bool) {
	sum := Leg{Start: min(t.parts[0].next.Start, t.parts[1].next.Start)}
	if sum.Start >= kernel.Never {
		return Leg{}, false
	}
	for i := range t.parts {
		part := &t.parts[i]
		if part.next.Start == sum.Start {
			part.advance()
		}
		sum.From, sum.Z = sum.From.Add(part.leg.At(sum.Start)), sum.Z+part.leg.HeightAt(sum.Start)
		sum.Velocity, sum.Climb = sum.Velocity.Add(part.leg.Velocity), sum.Climb+part.leg.Climb
	}
	return sum, true
}
