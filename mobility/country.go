package mobility

import (
	"math"
	"sort"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// The population of the country.
const (
	nodesPerTown    = 200    // counting the town's share of the highways
	residentDensity = 110e-6 // residents to a square metre of town
	headway         = 70.0   // metres between commuters that go the same way
	gateReach       = 50.0   // half the width of the squares between which commuters shuttle
	slowestHighway  = 10.0   // metres a second
	fastestHighway  = 20.0
)

func countryPace() pacing { return pacing{MinSpeed: 1, MaxSpeed: 15, Pause: 50 * kernel.Second} }

// district is a run of nodes that live alike: a town's residents or a highway's commuters.
type district struct {
	first   int
	town    *waypointModel
	highway *highway
}

// country generates towns, highways and empty land for any number of nodes, at a constant
// density. Residents move by random waypoint inside their town, and commuters shuttle along
// their highway, evenly spaced, so a 250 m radio connects the whole. Movement is in its
// steady state from time 0, and nodes with near numbers are near each other.
func country(seed uint64, nodes int, pace pacing) Movement {
	centres, links := layOut(seed, max(1, (nodes+nodesPerTown/2)/nodesPerTown))
	rand := kernel.NewRand(seed, 0, "highways")
	leaving := make([][]*highway, len(centres))
	residents := nodes
	for _, ends := range links {
		road := newHighway(centres[ends[0]], centres[ends[1]], &rand)
		leaving[ends[0]] = append(leaving[ends[0]], road)
		residents -= road.commuters
	}

	reach := math.Round(math.Sqrt(float64(residents)/float64(len(centres))/residentDensity) / 2)
	towns := make(spatial.TownMap, len(centres))
	var districts []district
	next := 0
	for i, centre := range centres {
		towns[i] = spatial.Town{Centre: centre, Reach: reach}
		districts = append(districts, district{first: next, town: &waypointModel{space: onGround(towns[i].Area()), pace: pace}})
		next += (residents + i) / len(centres)
		for _, road := range leaving[i] {
			districts = append(districts, district{first: next, highway: road})
			next += road.commuters
		}
	}
	join(towns, links)

	home := func(node kernel.NodeID) *district {
		return &districts[sort.Search(len(districts), func(i int) bool { return districts[i].first > int(node) })-1]
	}
	steady := newSteadyState(pace, 2*reach)
	return Movement{
		Nodes: nodes, Area: enclose(spatial.Rect{}, towns), Towns: towns,
		Commuter: func(node kernel.NodeID) bool { return home(node).highway != nil },
		Track: func(node kernel.NodeID) Track {
			d := home(node)
			if d.highway != nil {
				return d.highway.track(newWalker(seed, node), int(node)-d.first)
			}
			return &residentTrack{waypointTrack{newWalker(seed, node), d.town}, steady}
		},
	}
}

// highway is a timetable. Every trip takes the same time and commuters leave at equal
// intervals, so no gap ever opens, as it would among vehicles that were independent.
type highway struct {
	gates     [2]spatial.Rect
	trip      kernel.Time
	commuters int
	phase     float64
}

func newHighway(a, b spatial.Point, rand *kernel.Rand) *highway {
	const fromCentre = 250.0 // far enough in to meet many residents, without crowding the centre
	distance := a.Dist(b)
	length := distance - 2*fromCentre
	from, to := position{Point: a}, position{Point: b}
	a, b = partWay(from, to, fromCentre/distance).Point, partWay(to, from, fromCentre/distance).Point
	return &highway{
		gates:     [2]spatial.Rect{spatial.Rect{Min: a, Max: a}.Grow(gateReach), spatial.Rect{Min: b, Max: b}.Grow(gateReach)},
		trip:      kernel.Seconds(length / rand.Uniform(slowestHighway, fastestHighway)),
		commuters: int(math.Ceil(2 * length / headway)),
		phase:     rand.Float64(),
	}
}

type commuterTrack struct {
	walker
	highway *highway
	towards int // a gate
	to      position
	left    kernel.Time // of this trip
}

// track starts the commuter of a given rank at its place in the round trip.
func (h *highway) track(w walker, rank int) Track {
	trips, done := math.Modf(2 * (float64(rank) + h.phase) / float64(h.commuters))
	from := int(trips) % 2
	t := &commuterTrack{walker: w, highway: h, towards: 1 - from, left: kernel.Seconds((1 - done) * h.trip.Seconds())}
	t.to = t.pointIn(h.gates[t.towards])
	t.at = partWay(t.pointIn(h.gates[from]), t.to, done)
	return t
}

func (t *commuterTrack) Next() (Leg, bool) {
	leg, ok := t.moveFor(t.to, t.left)
	t.towards = 1 - t.towards
	t.to, t.left = t.pointIn(t.highway.gates[t.towards]), t.highway.trip
	return leg, ok
}

// steadyState holds what is needed to catch a random waypoint node at a random instant
// of its life. Such an instant favours long moves, slow moves and long pauses, each in
// proportion to the time that it takes.
type steadyState struct {
	pausedShare float64
}

func newSteadyState(pace pacing, side float64) *steadyState {
	const meanMove = 0.521405 // between two uniform points of a unit square
	if pace.MinSpeed <= 0 || pace.MaxSpeed <= 0 {
		return &steadyState{pausedShare: 1}
	}
	return &steadyState{pausedShare: pace.Pause.Seconds() / (pace.Pause.Seconds() + float64(meanMove*side*pace.meanSlowness()))}
}

type residentTrack struct {
	waypointTrack
	start *steadyState // nil after the first leg
}

func (t *residentTrack) Next() (Leg, bool) {
	start, space, pace := t.start, t.model.space, t.model.pace
	if start == nil {
		return t.waypointTrack.Next()
	}
	t.start = nil
	if t.rand.Float64() < start.pausedShare {
		t.at, t.rest = t.positionIn(space), t.rand.Between(0, pace.Pause)
		return t.waypointTrack.Next()
	}
	for diagonal := space.low.dist(space.high); ; {
		if from, to := t.positionIn(space), t.positionIn(space); t.rand.Uniform(0, diagonal) <= from.dist(to) {
			t.at, t.rest = partWay(from, to, t.rand.Float64()), pace.Pause
			return t.moveAt(to, pace.speedUnderWay(&t.rand))
		}
	}
}
