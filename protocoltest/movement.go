package protocoltest

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// Move has a node set out for (x, y) at a speed in metres a second, and stop there.
// Give each node's moves, jumps and switches in order of time. A move or a jump ends the move before it.
func (n *Network) Move(at kernel.Time, name string, x, y, speed float64) {
	if !(speed > 0) {
		misuse("node %q needs a positive speed", name)
	}
	n.change(at, name).move(at, spatial.Point{X: x, Y: y}, speed)
}

// Jump puts a node at (x, y) in an instant.
func (n *Network) Jump(at kernel.Time, name string, x, y float64) {
	t := n.change(at, name)
	t.replaceFrom(mobility.Leg{Start: at, From: spatial.Point{X: x, Y: y}, Off: t.at(at).Off})
}

// SwitchOff turns a node's radio off.
func (n *Network) SwitchOff(at kernel.Time, name string) { n.change(at, name).setOff(at, true) }

// SwitchOn turns a node's radio on again.
func (n *Network) SwitchOn(at kernel.Time, name string) { n.change(at, name).setOff(at, false) }

// Wander has every node move from one random place to the next, within the
// rectangle that holds them all, from time 0 until the given time.
func (n *Network) Wander(speed float64, until kernel.Time) {
	area := n.area()
	if !(speed > 0) || area.Min == area.Max {
		misuse("nodes need a positive speed and some room to wander")
	}
	for node := range n.tracks {
		t := &n.tracks[node]
		random := kernel.NewRand(n.Seed, kernel.NodeID(node), "wander")
		for now := kernel.Time(0); now < until; {
			x, y := random.Uniform(area.Min.X, area.Max.X), random.Uniform(area.Min.Y, area.Max.Y)
			now = t.move(now, spatial.Point{X: x, Y: y}, speed)
		}
		stop := t.at(until)
		stop.Velocity = spatial.Point{}
		t.replaceFrom(stop)
	}
}

// Position returns where a node is at a time.
func (n *Network) Position(at kernel.Time, name string) spatial.Point {
	return n.tracks[n.ID(name)].at(at).From
}

// change returns the track of a node that is about to be changed.
func (n *Network) change(at kernel.Time, name string) *track {
	id := n.ID(name)
	if at < n.changed[id] {
		misuse("node %q changes at %v, which is before %v; give changes in order of time", name, at, n.changed[id])
	}
	n.changed[id] = at
	return &n.tracks[id]
}

// area returns the least rectangle that holds every track and town.
func (n *Network) area() spatial.Rect {
	if len(n.tracks) == 0 {
		misuse("the network has no nodes")
	}
	first := n.tracks[0][0].From
	area := spatial.Rect{Min: first, Max: first}
	for _, t := range n.tracks {
		for i, leg := range t {
			area = area.Include(leg.From)
			if i+1 < len(t) {
				area = area.Include(leg.At(t[i+1].Start))
			}
		}
	}
	for _, town := range n.Towns {
		area = area.Include(town.Area().Min).Include(town.Area().Max)
	}
	return area
}

func (n *Network) movement() mobility.Movement {
	return mobility.Movement{
		Nodes: len(n.tracks), Area: n.area(), Towns: n.Towns,
		Track: func(node kernel.NodeID) mobility.Track {
			rest := n.tracks[node]
			return &rest
		},
	}
}

// track is a node's legs in order of time.
type track []mobility.Leg

func (t *track) Next() (leg mobility.Leg, ok bool) {
	if len(*t) == 0 {
		return leg, false
	}
	leg, *t = (*t)[0], (*t)[1:]
	return leg, true
}

// begun counts the legs that have begun at a time.
func (t *track) begun(at kernel.Time) int {
	count := 1
	for count < len(*t) && (*t)[count].Start <= at {
		count++
	}
	return count
}

// at returns what is left of the current leg at a time.
func (t *track) at(at kernel.Time) mobility.Leg {
	leg := (*t)[t.begun(at)-1]
	leg.From, leg.Start = leg.At(at), at
	return leg
}

func (t *track) replaceFrom(leg mobility.Leg) { *t = append((*t)[:t.begun(leg.Start)], leg) }

func (t *track) move(at kernel.Time, to spatial.Point, speed float64) (arrival kernel.Time) {
	leg := t.at(at)
	span := max(1, kernel.Seconds(leg.From.Dist(to)/speed))
	leg.Velocity = to.Sub(leg.From).Scale(1 / span.Seconds())
	t.replaceFrom(leg)
	*t = append(*t, mobility.Leg{Start: at + span, From: to, Off: leg.Off})
	return at + span
}

func (t *track) setOff(at kernel.Time, off bool) {
	from := t.begun(at)
	*t = slices.Insert(*t, from, t.at(at))
	for i := from; i < len(*t); i++ {
		(*t)[i].Off = off
	}
}
