package mac

import (
	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/frozen"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// Broadcast addresses a frame to every node in range.
const Broadcast kernel.NodeID = -1

// FrameType is the kind of a frame.
type FrameType uint8

// Frame types. A Data frame carries a packet, be that data or control.
const (
	Data FrameType = iota
	RTS
	CTS
	ACK
)

// Frame is one transmission.
type Frame struct {
	phy.Signal
	Packet   packet.Packet
	Bytes    int32
	sequence uint16
	Type     FrameType
	// Retry marks the first frame of a repeated attempt.
	Retry bool
}

// Outcome is how the MAC finished with a packet.
type Outcome uint8

// Outcomes.
const (
	Sent       Outcome = iota // acknowledged, or broadcast
	Unanswered                // given up at the retry limit
	QueueFull
	RadioOff
	Expired // it outstayed the queue's lifetime
)

// Host is the simulator, as one partition's MAC sees it. No pointer outlasts the call that passes it.
type Host interface {
	// Transmit puts a frame on the air. When it ends, the host calls Arrive for each node that decoded it and is addressed.
	Transmit(f *Frame)
	// Schedule asks for a call of Wake. At one instant, frames arrive before stations wake. quiet says
	// that the station will not send then, unless it has asked again without quiet.
	Schedule(node kernel.NodeID, at kernel.Time, quiet bool)
	// Receive passes up a unicast packet, once however often it was sent.
	Receive(node kernel.NodeID, f *Frame)
	// Finish reports on a packet given to Send. Only after Unanswered may it call Send.
	Finish(node, to kernel.NodeID, p *packet.Packet, outcome Outcome)
}

// Station is one node's MAC state, in one cache line. It belongs to whichever partition owns the node.
type Station struct {
	queue []queued
	// due is the one scheduled wake that counts.
	due kernel.Time
	// resume is when the backoff's slots next begin to count, as far as is known. It only rises.
	resume   kernel.Time
	rand     kernel.Rand
	received *duplicateFilter
	sequence uint16
	slots    int16 // left of the backoff
	// shortTries and longTries count the failed attempts at the first packet in the queue.
	shortTries, longTries uint8
	// widenings counts how often the contention window has doubled.
	widenings uint8
	state     state
}

type state uint8

const (
	idle    state = iota
	resting       // backing off with nothing to send
	contending
	awaitingCTS
	awaitingACK
	sending // a frame that needs no answer, until its end
)

// NewStation returns an idle station.
func NewStation(seed uint64, node kernel.NodeID) Station {
	return Station{rand: kernel.NewRand(seed, node, "mac")}
}

// Layer runs the stations of one partition.
type Layer struct {
	config   Config
	stations []Station
	medium   *phy.Medium
	air      *air.Medium // in place of medium, unless it is nil
	tracks   *tracks.Window
	host     Host
	frozen   *frozen.Stations // may be nil

	timing
	frame    Frame         // the one being built
	finished packet.Packet // the one being reported

	_ [128]byte // keeps partitions off each other's cache lines
}

// NewLayer returns a layer over stations, which is indexed by node and shared by all partitions.
func NewLayer(config Config, stations []Station, medium *phy.Medium, window *tracks.Window, host Host) *Layer {
	l := &Layer{config: config, stations: stations, medium: medium, tracks: window, host: host, timing: config.timing()}
	if keeper, ok := host.(frozen.Keeper); ok && medium != nil {
		l.frozen = keeper.KeepFrozen(frozen.Waits{Short: l.difs, Long: l.eifs, Lead: phy.Delay})
	}
	return l
}

// Send queues a packet for a neighbour, or for Broadcast.
func (l *Layer) Send(node, to kernel.NodeID, p *packet.Packet, now kernel.Time) {
	s := &l.stations[node]
	if s.state == resting {
		l.rouse(node, s, now)
	}
	l.enqueue(node, s, to, p, now)
	switch {
	case s.state != idle:
	case l.config.Ideal:
		l.sendIdeally(node, s, now)
	default:
		l.access(node, s, now)
	}
}

// Wake continues whatever a station scheduled it for.
func (l *Layer) Wake(node kernel.NodeID, now kernel.Time) {
	s := &l.stations[node]
	switch {
	case s.due != now || s.state == idle: // overtaken by events
	case l.config.Ideal:
		l.finishIdeally(node, s, now)
	case s.state <= contending:
		l.contend(node, s, now)
	case s.state == sending:
		l.complete(node, s, now, Sent)
	default:
		l.timeOut(node, s, now)
	}
}

func (l *Layer) sleep(node kernel.NodeID, s *Station, state state, until kernel.Time) {
	s.state, s.due = state, until
	l.host.Schedule(node, until, state == resting)
}

// prepare starts l.frame as a frame that is decided at the given time and reserves the channel
// for a further while. It reports whether the radio is on to send it.
func (l *Layer) prepare(kind FrameType, from, to kernel.NodeID, bytes int, decided, airtime, reserve kernel.Time) bool {
	origin, on := l.tracks.Sender(from, decided)
	f := &l.frame
	f.Start = decided + phy.Delay
	f.End = f.Start + airtime
	f.Reserved = f.End + reserve
	f.Origin, f.From, f.To = origin, from, to
	f.Type, f.Bytes, f.Retry = kind, int32(bytes), false
	f.Packet = packet.Packet{}
	return on
}

// prepareData is prepare for the first packet in the queue.
func (l *Layer) prepareData(node kernel.NodeID, s *Station, decided, reserve kernel.Time) bool {
	first := &s.queue[0]
	bytes := l.frameBytes(&first.packet)
	on := l.prepare(Data, node, first.to, bytes, decided, l.packetAirtime(bytes, first.to), reserve)
	l.frame.Packet, l.frame.sequence = first.packet, s.sequence
	return on
}
