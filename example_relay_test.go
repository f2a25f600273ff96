package terminode_test

import (
	"maps"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

type relaySettings struct {
	MinSignal float64 `key:"min_signal_dbm"`
}

var relay = protocols.Define("relay", "Forward over a strong link to the fullest battery", relaySettings{MinSignal: -76},
	func(s relaySettings, _ protocols.World) (protocols.Factory, error) {
		return func(node protocols.Node) protocols.Protocol {
			return &relayer{protocols.HostOf(node), s, map[protocols.NodeID]link{}}
		}, nil
	})

type relayer struct {
	protocols.Host
	relaySettings
	links map[protocols.NodeID]link
}

// link is a HELLO, to which its receiver adds the signal strength.
type link struct {
	at             spatial.Point
	energy, signal float64
}

func (r *relayer) Start() { r.After(r.Rand().Between(0, 2*kernel.Second), protocols.Timer{}) }

func (r *relayer) Timer(protocols.Timer) {
	r.Broadcast(protocols.Control("hello", link{at: r.Position(), energy: r.Energy()}, 12))
	r.Start()
}

func (r *relayer) Receive(p protocols.Packet, from protocols.NodeID) {
	if heard, isHello := p.Header.(link); isHello {
		heard.signal = r.Signal().Strength
		if old, known := r.links[from]; known {
			heard.signal = (heard.signal + float64(3*old.signal)) / 4 // smooths the fading
		}
		r.links[from] = heard
	} else if p.Dst() == r.ID() {
		r.Deliver(p)
	} else {
		r.Originate(p)
	}
}

func (r *relayer) Originate(p protocols.Packet) {
	goal, next := r.Locate(p.Dst()), r.ID()
	for _, id := range slices.Sorted(maps.Keys(r.links)) { // a map's own order is random
		l := r.links[id]
		usable := l.signal >= r.MinSignal && l.at.Dist(goal) < r.Position().Dist(goal)
		if usable && next != p.Dst() && (next == r.ID() || id == p.Dst() || l.energy > r.links[next].energy) {
			next = id
		}
	}
	if next == r.ID() {
		r.Drop(p, protocols.NoRoute)
		return
	}
	r.Sample("link_signal_dbm", r.links[next].signal)
	r.Unicast(next, p)
}

func (r *relayer) SendFailed(p protocols.Packet, to protocols.NodeID) {
	delete(r.links, to)
	r.Originate(p)
}
