package tracefile

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// order is one of ns-2's commands to a node.
type order struct {
	at    kernel.Time
	to    spatial.Point
	speed float64
	line  mark
	verb  verb
}

type verb uint8

const (
	setX verb = iota
	setY
	setDestination
	switchOn
	switchOff
	setZ // to the X of the order's point
)

// beforeRun is the time of the commands that are not scheduled.
const beforeRun kernel.Time = -1

// sortOrders puts a node's orders in the order of time. At one instant the node is placed
// before it is sent anywhere, however the lines stand; otherwise the later line wins.
func sortOrders(orders []order) {
	slices.SortFunc(orders, func(a, b order) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(min(a.verb, setDestination), min(b.verb, setDestination)), cmp.Compare(a.line, b.line))
	})
}

// orderTrack plays a node's sorted orders.
type orderTrack struct {
	orders  []order
	leg     mobility.Leg
	to      spatial.Point
	arrival kernel.Time // kernel.Never while it stands
	begun   bool
}

func newOrderTrack(orders []order) *orderTrack {
	return &orderTrack{orders: orders, arrival: kernel.Never}
}

func (t *orderTrack) Next() (mobility.Leg, bool) {
	now := t.arrival
	if len(t.orders) > 0 {
		now = min(now, t.orders[0].at)
	}
	if !t.begun {
		now, t.begun = 0, true
	}
	if now == kernel.Never {
		return mobility.Leg{}, false
	}
	t.leg.From, t.leg.Start = t.leg.At(now), now
	if now == t.arrival {
		t.standAt(t.to)
	}
	for ; len(t.orders) > 0 && t.orders[0].at <= now; t.orders = t.orders[1:] {
		t.obey(&t.orders[0])
	}
	return t.leg, true
}

func (t *orderTrack) obey(o *order) {
	switch here := t.leg.From; o.verb {
	case setX:
		t.standAt(spatial.Point{X: o.to.X, Y: here.Y})
	case setY:
		t.standAt(spatial.Point{X: here.X, Y: o.to.Y})
	case setZ:
		t.leg.Z = o.to.X
	case switchOn, switchOff:
		t.leg.Off = o.verb == switchOff
	case setDestination:
		t.head(o.to, o.speed)
	}
}

func (t *orderTrack) standAt(place spatial.Point) {
	t.leg.From, t.leg.Velocity, t.arrival = place, spatial.Point{}, kernel.Never
}

func (t *orderTrack) head(to spatial.Point, speed float64) {
	here := t.leg.From
	if speed == 0 {
		t.standAt(here)
		return
	}
	seconds := here.Dist(to) / speed
	span := kernel.Seconds(seconds)
	if span == 0 {
		t.standAt(to)
		return
	}
	if t.arrival = min(t.leg.Start+span, kernel.Never); t.arrival < kernel.Never {
		seconds = span.Seconds() // so that it arrives on a whole nanosecond, without a jump
	}
	t.to, t.leg.Velocity = to, to.Sub(here).Scale(1/seconds)
}
