// Package terminode is Terminode routing, after Blažević, Giordano and Le Boudec: "Self Organized
// Terminode Routing" and "Anchored Path Discovery in Terminode Routing". The earlier design
// of their first paper on it is available through settings.
//
// A packet follows anchors by geodesic forwarding (forward.go, anchors.go) until its destination
// is in a node's local table (hello.go, area.go). Sources keep their paths in paths.go, find them in
// search.go by one of four methods, and judge them by feedback.go.
package terminode

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/protocols/internal/location"
)

// terminode is one node. Most nodes of a large network only exchange HELLOs,
// so whatever else a node may need is in roles, which it makes on first use.
type terminode struct {
	table geo.Table
	*config
	node    protocols.Node
	said    *geo.Hello // the last one sent
	locator location.Service
	steps   geo.Recent
	roles   *roles
}

type roles struct {
	routes  []*routes // as a source
	tallies []tally   // as a destination
	serial  int32     // of the last path or search
	circle  *circle
	area    *area
	waiting []heldPacket // for a retry, the oldest first
	earned  int64        // beans, less those spent
}

func (t *terminode) role() *roles {
	if t.roles == nil {
		t.roles = new(roles)
	}
	return t.roles
}

func (t *terminode) nextSerial() int32 {
	t.role().serial++
	return t.roles.serial
}

const (
	helloTimer int32 = iota
	pathsTimer
	friendsTimer
	nreqTimer
	routeTimer
	retryTimer
)

func (t *terminode) after(delay kernel.Time, kind int32) {
	t.node.After(delay, protocols.Timer{Kind: kind})
}

func (t *terminode) Start() {
	t.locator = t.homes.Start(t.node, t)
	t.after(t.node.Rand().Between(0, t.HelloInterval), helloTimer)
	if t.Discovery == byFriends {
		t.after(t.settling()+t.node.Rand().Between(0, 2*t.config.Friends.Interval), friendsTimer)
	}
	if t.LocalRadius > 2 {
		t.after(t.settling()+t.node.Rand().Between(0, t.NREQInterval), nreqTimer)
	}
}

// settling is when two-hop tables are first complete.
func (c *config) settling() kernel.Time { return 3 * c.HelloInterval }

func (t *terminode) Timer(timer protocols.Timer) {
	switch timer.Kind {
	case helloTimer:
		t.sayHello()
	case pathsTimer:
		t.forgetIdlePaths()
	case friendsTimer:
		t.manageFriends()
	case nreqTimer:
		t.after(geo.Jittered(t.node.Rand(), t.NREQInterval, 0.25), nreqTimer)
		t.chooseRadius()
		t.exploreArea()
	case routeTimer:
		t.routeTimedOut(protocols.NodeID(timer.Arg))
	case retryTimer:
		t.retry()
	default:
		t.locator.Timer(timer)
	}
}

func (t *terminode) Originate(p protocols.Packet) {
	place, ok := t.locator.Locate(t.node, p)
	if !ok {
		return
	}
	h := t.newHeader(p.Dst(), place)
	if t.Discovery != byGPF && t.nextLocal(p.Dst()) == geo.Nobody {
		t.choosePath(&p, h)
	}
	if !t.loadBeans(h) {
		t.node.Drop(p, noBeans)
		return
	}
	t.forward(p, h)
}

func (t *terminode) Receive(p protocols.Packet, from protocols.NodeID) {
	if hello, ok := p.Header.(*geo.Hello); ok {
		t.table.Hear(from, hello)
		return
	}
	t.receiveOther(p, from)
}

func (t *terminode) receiveOther(p protocols.Packet, from protocols.NodeID) {
	switch sent := p.Header.(type) {
	case *header:
		h := *sent
		h.previous, h.hops = from, h.hops+1
		t.handle(p, &h)
	case *routeRequest:
		t.hearRouteRequest(sent)
	default:
		t.locator.Receive(p)
	}
}

// handle takes a routed packet, whose header is this node's own copy.
func (t *terminode) handle(p protocols.Packet, h *header) {
	m, forHome := h.message.(homeMessage)
	switch {
	case forHome && t.locator.Takes(m.Message):
	case h.destination() == t.node.ID():
		t.arrive(p, h)
	case p.IsData() && !t.takeBeans(h):
		t.node.Drop(p, noBeans)
	default:
		t.forward(p, h)
	}
}

func (t *terminode) arrive(p protocols.Packet, h *header) {
	if h.message != nil {
		h.message.arrive(t, h)
	}
	if h.search != nil {
		t.answerSearch(h)
	}
	if p.IsData() {
		t.earn(h.beans)
		t.monitor(h)
		t.locator.Delivered(h.from.id, h.from.place)
		t.node.Deliver(p)
	}
}

// SendFailed forgets the neighbour, and chooses again for the packet, and for those that were waiting behind it.
func (t *terminode) SendFailed(p protocols.Packet, to protocols.NodeID) {
	t.table.Remove(to)
	failed := []protocols.Packet{p}
	if t.RerouteQueue {
		failed = append(failed, t.node.Withdraw(to)...)
	}
	for _, p := range failed {
		h := *p.Header.(*header)
		h.Undo()
		if h.useTLR && h.setTLR == t.node.ID() {
			h.useTLR = false // the packet never left with it
		}
		t.forward(p, &h)
	}
}

// Carry routes a message of the location service.
func (t *terminode) Carry(m *location.Message) {
	h := t.newHeader(m.To, m.Place)
	if t.wholeMap {
		t.follow(h, t.mapCourse(t.towns.At(h.from.place), t.towns.At(m.Place), nil))
	}
	t.send(h, homeMessage{m})
}

// homeMessage is a message of the location service.
type homeMessage struct{ *location.Message }

func (m homeMessage) describe() (string, int)        { return m.Kind, location.MessageBytes }
func (m homeMessage) arrive(t *terminode, _ *header) { t.locator.DeadEnd(m.Message) }
