// Package location tells a source where a destination is: from the oracle,
// or from virtual home regions (VHR), whose messages the host protocol routes.
//
// A host keeps a Service, and
//
//   - asks Locate for each packet that it originates;
//   - carries the source's place in data packets if Tracks, and calls Delivered with it;
//   - passes timers of kind TimerKind to Timer, and broadcasts that it does not know to Receive;
//   - offers each Message to Takes at every node on its way, the first included;
//   - calls DeadEnd where a Message for geo.Nobody can get no nearer its place.
package location

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// Unlocated is the fate of a packet whose destination's home region never answered.
const Unlocated protocols.Reason = "no_location"

// TimerKind is the kind of the service's timers. Hosts count theirs from 0.
const TimerKind = -1

// Settings tune VHR. A host nests them in its own, under the key "vhr".
type Settings struct {
	UpdateInterval kernel.Time `key:"update_interval" min:"100ms" max:"24h" doc:"Minimum time between a node's updates to its home region."`
	UpdatePerRange kernel.Time `key:"update_per_range" min:"0s" max:"1h" doc:"Added to that time for each radio range between the node and its home."`
	QueryTimeout   kernel.Time `key:"query_timeout" min:"10ms" max:"1h" doc:"How long a source waits for the first answer; each retry waits as much longer."`
}

// Defaults returns the default settings.
func Defaults() Settings {
	return Settings{UpdateInterval: 5 * kernel.Second, UpdatePerRange: 2 * kernel.Second, QueryTimeout: kernel.Second}
}

// Host is the protocol that uses the service.
type Host interface {
	// Originate takes back a packet that Locate held, now that its destination's place is known.
	Originate(p protocols.Packet)
	// Carry routes a message from this node, as a control packet of m.Kind.
	Carry(m *Message)
}

// Config is what all nodes' services share.
type Config struct {
	settings Settings
	world    protocols.World
}

// Prepare is called once a run.
func Prepare(settings Settings, world protocols.World) *Config { return &Config{settings, world} }

// Service is one node's location service. It is one word, and for the oracle nothing more.
type Service struct{ vhr *vhr }

// Start returns a node's service. Call it from the host's Start.
func (c *Config) Start(node protocols.Node, host Host) Service {
	if c.world.Location.Service != "vhr" {
		return Service{}
	}
	v := &vhr{Config: c, node: node, host: host}
	v.start()
	return Service{v}
}

// Locate returns the place of a data packet's destination. If it returns false it has
// taken the packet, and will drop it or give it to Host.Originate.
func (s Service) Locate(node protocols.Node, p protocols.Packet) (spatial.Point, bool) {
	if s.vhr == nil {
		return node.Locate(p.Dst()), true
	}
	return s.vhr.locate(p)
}

// Tracks reports whether data packets must carry their source's place, in geo.PlaceBytes.
func (s Service) Tracks() bool { return s.vhr != nil }

// Delivered notes a data packet from src, which was at the given place when it sent it.
func (s Service) Delivered(src protocols.NodeID, place spatial.Point) {
	if s.vhr != nil {
		s.vhr.track(src, place)
	}
}

// Timer takes a timer of kind TimerKind.
func (s Service) Timer(t protocols.Timer) {
	if t.Arg == updateTimer {
		s.vhr.update()
	} else {
		s.vhr.queryTimedOut(protocols.NodeID(t.Arg))
	}
}

// Receive takes one of the service's own broadcasts, and ignores any other packet.
func (s Service) Receive(p protocols.Packet) {
	if m, ok := p.Header.(regional); ok {
		s.vhr.hear(m.Message)
	}
}

// Takes reports whether the message ends at this node.
func (s Service) Takes(m *Message) bool { return s.vhr.takes(m) }

// Near reports whether this node is in the home region that the message is for. A host
// calls DeadEnd there as soon as no neighbour is nearer, without searching around the void.
func (s Service) Near(m *Message) bool { return m.To == geo.Nobody && s.vhr.inRegion(m.Place) }

// DeadEnd ends a message at the node nearest its place. It ignores one that has an addressee.
func (s Service) DeadEnd(m *Message) {
	if m.To == geo.Nobody {
		s.vhr.spread(m)
	}
}

// Message is an immutable control message of VHR.
type Message struct {
	// Kind is its name in the overhead counts.
	Kind string
	// To is the addressee, believed to be at Place, or geo.Nobody for whoever is nearest Place.
	To    protocols.NodeID
	Place spatial.Point

	record record           // the news; in a query, the asker's own
	wanted protocols.NodeID // in a query
}

// MessageBytes is the size of a Message, without the host's header that holds To and Place.
const MessageBytes = 2*geo.IDBytes + geo.PlaceBytes + geo.TimeBytes

// regional is a message as broadcast within a home region.
type regional struct{ *Message }

// record says where a node was, and when.
type record struct {
	id    protocols.NodeID
	place spatial.Point
	at    kernel.Time
}

const (
	kindUpdate = "location_update"
	kindQuery  = "location_query"
	kindReply  = "location_reply"
	kindTrack  = "location_track"
)
