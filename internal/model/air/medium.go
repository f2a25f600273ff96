package air

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/spatial"
)

// Medium is the channel around one partition's nodes.
type Medium struct {
	// OnReceiving, if it is set, is told by Receivers of each node that received a frame's payload, and from when
	// until when, whether or not that succeeded. A radio of 2003 counts as receiving the frames that it decodes.
	OnReceiving func(node kernel.NodeID, from, until kernel.Time)

	radio   Radio
	weakest float64
	random  bool
	// The seeds keep the draws for frames and for shadowing apart.
	frameSeed, shadowSeed uint64

	tracks *tracks.Window
	logs   []log // by strength
	memory kernel.Time

	// Scratch space, to spare allocations. listener serves the MAC, and receiver the judging of one frame.
	listener, receiver Ear
	judged             Emission
	candidates         []spatial.Disc
	receivers          []kernel.NodeID

	_ [128]byte // keeps partitions off each other's cache lines
}

// NewMedium returns an empty channel for about the given number of nodes in area.
// It remembers a signal for memory after its reservation ends.
func NewMedium(radio *Radio, seed uint64, window *tracks.Window, area spatial.Rect, nodes int, memory kernel.Time) *Medium {
	seeds := kernel.NewRand(seed, 0, "radio")
	m := &Medium{
		radio: *radio, weakest: radio.weakest(), random: radio.Propagation.Random(),
		frameSeed: seeds.Uint64(), shadowSeed: seeds.Uint64(), tracks: window, memory: memory,
	}
	m.listener.medium, m.receiver.medium = m, m
	for _, s := range radio.strengths {
		m.logs = append(m.logs, newLog(area, s.reach, nodes/2))
	}
	return m
}

// Add logs a signal.
func (m *Medium) Add(s *phy.Signal, kind wifi.Kind, now kernel.Time) {
	var e Emission
	m.emit(&e, s, kind)
	m.logs[e.strength].add(&e, now-m.memory)
}

// Clear forgets all signals.
func (m *Medium) Clear() {
	for i := range m.logs {
		m.logs[i].clear()
	}
}

func (m *Medium) emit(e *Emission, s *phy.Signal, kind wifi.Kind) *Emission {
	*e = Emission{Signal: *s, Kind: kind, hash: kernel.Mix(kernel.Mix(m.frameSeed, uint64(s.From)), uint64(s.Start))}
	e.height = m.tracks.Height(s.From, e.decided())
	if m.radio.strengthOf != nil {
		e.strength = m.radio.strengthOf[s.From]
	}
	if m.radio.chance.Shadowed() {
		e.end = m.radio.chance.End(m.shadowSeed, s.From, s.Origin, e.height)
	}
	return e
}

// The purposes of the draws for one frame at one node.
const (
	fadingDraw uint64 = iota << 32
	headerDraw
	payloadDraw
)

func (e *Emission) draw(purpose uint64, node kernel.NodeID) uint64 {
	return kernel.Mix(e.hash, purpose|uint64(node))
}

// power returns how strong an emission is at a node. Under least, which is at least the interference floor, it need not be exact.
func (m *Medium) power(e *Emission, node kernel.NodeID, least float64) float64 {
	r, at := &m.radio, e.decided()
	leg, sender := m.tracks.Leg(node, at), &r.strengths[e.strength]
	place, height := leg.At(at), leg.HeightAt(at)
	dist2 := place.Dist2(e.Origin) + float64((height-e.height)*(height-e.height))
	if dist2 > sender.reach2 || leg.Off {
		return 0
	}
	power := sender.power * r.loss.Gain(dist2)
	if m.random {
		ends := e.end
		if r.chance.Shadowed() {
			ends += r.chance.End(m.shadowSeed, node, place, height)
		}
		power *= r.chance.Gain(ends, e.draw(fadingDraw, node))
	}
	if obstacles := r.Propagation.Obstacles; obstacles != nil && power >= least {
		power *= obstacles.Gain(e.Origin, place, e.height, height, least/power)
	}
	return float64(power)
}

// around returns the emissions that can reach within spread of p and are reserved beyond since.
func (m *Medium) around(found []*Emission, p spatial.Point, spread float64, since kernel.Time) []*Emission {
	found = found[:0]
	for i := range m.logs {
		found = m.logs[i].around(found, p, spread, since)
	}
	return found
}

// overlaps is around for the other senders' emissions that were being sent while e was heard.
func (m *Medium) overlaps(found []*Emission, e *Emission, p spatial.Point, spread float64) []*Emission {
	found = m.around(found, p, spread, e.Start)
	others := found[:0]
	for _, other := range found {
		if other.End > e.Start && other.decided() < e.End && other.From != e.From {
			others = append(others, other)
		}
	}
	return others
}

// InRange reports whether node would decode s on an otherwise silent channel.
// It depends on tracks and draws alone, so it may be asked about any node.
func (m *Medium) InRange(node kernel.NodeID, s *phy.Signal, kind wifi.Kind) bool {
	a := m.arrival(node, s, kind)
	return a.Power >= m.weakest && m.receiver.among(nil, node, &a).Fate(&a) == Decoded
}

func (m *Medium) arrival(node kernel.NodeID, s *phy.Signal, kind wifi.Kind) Arrival {
	e := m.emit(&m.judged, s, kind)
	return Arrival{Emission: e, Power: m.power(e, node, m.weakest)}
}

// Decodes reports whether node decoded s, which has ended.
func (m *Medium) Decodes(node kernel.NodeID, s *phy.Signal, kind wifi.Kind) bool {
	a := m.arrival(node, s, kind)
	return a.Power >= m.weakest && m.receiver.during(node, &a).Fate(&a) == Decoded
}

// Quality returns the power of s, which node has just decoded, and its lowest ratio to noise and interference.
// It leaves the result of Receivers intact.
func (m *Medium) Quality(node kernel.NodeID, s *phy.Signal, kind wifi.Kind) (power, sinr float64) {
	a := m.arrival(node, s, kind)
	return a.Power, a.Power / (m.radio.Noise + m.receiver.during(node, &a).peakInterference(&a))
}

// Receivers returns the nodes of the grid that decoded s, which has ended. The result lasts until the next call.
func (m *Medium) Receivers(s *phy.Signal, kind wifi.Kind, grid *spatial.Grid) []kernel.NodeID {
	e, ear := m.emit(&m.judged, s, kind), &m.receiver
	decodeRange := m.radio.strengths[e.strength].decoded
	m.candidates = grid.Near(m.candidates[:0], e.Origin, decodeRange)
	for _, disc := range m.candidates {
		m.tracks.Warm(kernel.NodeID(disc.ID))
	}
	// A node that decodes e was in range when e was decided, and its disc holds where it was for the others.
	widest := 0.0
	for i := range m.candidates {
		if radius := m.candidates[i].Radius(); radius > widest {
			widest = radius
		}
	}
	ear.found = m.overlaps(ear.found, e, e.Origin, decodeRange+widest+widest)
	slices.SortFunc(ear.found, func(a, b *Emission) int { return cmp.Compare(a.Start, b.Start) }) // once, and not for each node
	m.receivers = m.receivers[:0]
	for _, disc := range m.candidates {
		node := kernel.NodeID(disc.ID)
		if node == e.From {
			continue
		}
		a := Arrival{Emission: e, Power: m.power(e, node, m.weakest)}
		if a.Power < m.weakest {
			continue
		}
		fate := ear.among(ear.found, node, &a).Fate(&a)
		if fate == Decoded {
			m.receivers = append(m.receivers, node)
		}
		if m.OnReceiving != nil {
			ear.meter(&a, fate)
		}
	}
	return m.receivers
}

// Cause is what the tracks say about a link, whatever else is on the air.
type Cause uint8

// The states of a link.
const (
	// Disturbed is a link whose mean power suffices, so that only interference, fading or noise can spoil a frame.
	Disturbed  Cause = iota
	Obstructed       // in range but for shadowing or obstacles
	OutOfRange
	RadioOff
)

// Link says why a unicast from one node may fail to reach another at time t. It may be asked about any nodes.
func (m *Medium) Link(from, to kernel.NodeID, t kernel.Time) Cause {
	r := &m.radio
	origin, senderOn := m.tracks.At(from, t)
	place, receiverOn := m.tracks.At(to, t)
	e, height := m.emit(&m.judged, &phy.Signal{Start: t + phy.Delay, Origin: origin, From: from}, wifi.Unicast), m.tracks.Height(to, t)
	open := r.strengths[e.strength].power * r.loss.Gain(place.Dist2(origin)+float64((height-e.height)*(height-e.height)))
	power := open * r.chance.Shadow(e.end+r.chance.End(m.shadowSeed, to, place, height))
	if r.Propagation.Obstacles != nil {
		power *= r.Propagation.Obstacles.Gain(origin, place, e.height, height, r.needed/power)
	}
	switch {
	case !senderOn || !receiverOn:
		return RadioOff
	case power >= r.needed:
		return Disturbed
	case open >= r.needed:
		return Obstructed
	}
	return OutOfRange
}
