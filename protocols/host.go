package protocols

import (
	"math"
	"reflect"

	"github.com/terminode-sim/terminode/internal/base/dump"
)

// Host is a Node with its instruments: what the node can measure about itself, and what a protocol can
// report. A protocol that wants them keeps HostOf(node) in place of the node. Later versions may add methods.
type Host struct {
	Node
	instruments instruments
	// names is nil unless the node is logged.
	names dump.Names
}

// instruments is the simulator's side of a Host. It is apart from Node so that other implementations of that still compile.
type instruments interface {
	Group() string
	Height() float64
	Energy() float64
	Signal() Signal
	Count(name string, n int)
	Sample(name string, value float64)
	LogNames() dump.Names
	LogLine(about Packet, text string)
}

// HostOf returns the Host of a node, or of any struct that embeds one. That of another
// Node, such as a test's, has no group, height, battery or signal, and records nothing.
func HostOf(node Node) Host {
	for inner := node; inner != nil; inner = embeddedNode(inner) {
		switch found := inner.(type) {
		case interface{ host() Host }:
			h := found.host()
			h.Node = node
			return h
		case instruments:
			return Host{node, found, found.LogNames()}
		}
	}
	return Host{Node: node, instruments: noInstruments{}}
}

func (h Host) host() Host { return h }

func embeddedNode(node Node) Node {
	outer := reflect.Indirect(reflect.ValueOf(node))
	if outer.Kind() != reflect.Struct {
		return nil
	}
	if field := outer.FieldByName("Node"); field.IsValid() {
		inner, _ := field.Interface().(Node)
		return inner
	}
	return nil
}

// Group returns the name of the node's group, or "" if the scenario has none.
func (h Host) Group() string { return h.instruments.Group() }

// Height returns how far the node is above the ground, in metres.
func (h Host) Height() float64 { return h.instruments.Height() }

// Energy returns the joules left in the node's battery, or +Inf if it has none.
func (h Host) Energy() float64 { return h.instruments.Energy() }

// Signal is how well a packet was received.
type Signal struct {
	// Strength is the received power, in dBm.
	Strength float64
	// SINR is the lowest ratio of that power to noise plus interference while the frame lasted, in dB.
	SINR float64
}

// Signal describes the packet that Receive or Overhear has been given. It may be called only during those two.
func (h Host) Signal() Signal { return h.instruments.Signal() }

// Count adds n to a counter of the protocol's own, whose name is in snake_case.
// The summary, the nodes table and sweeps show it as counters.NAME.
func (h Host) Count(name string, n int) { h.instruments.Count(name, n) }

// Sample records one finite value of a metric of the protocol's own, whose name is in snake_case.
// The summary and sweeps show its count, mean, minimum and maximum under samples.NAME.
func (h Host) Sample(name string, value float64) { h.instruments.Sample(name, value) }

// Logging reports whether the node's log is kept. It is needed only to skip work that computes an argument of Logf.
func (h Host) Logging() bool { return h.names != nil }

// Logf adds a line to the node's log. If that is not kept, it formats nothing and allocates nothing.
// Numbers and strings take the verbs of fmt.Printf. Other values are printed field by field.
func (h Host) Logf(format string, args ...any) {
	if h.names != nil {
		h.log(Packet{}, format, args)
	}
}

// LogPacket is Logf for a line that also belongs to the story of a data packet.
func (h Host) LogPacket(p Packet, format string, args ...any) {
	if h.names != nil {
		h.log(p, format, args)
	}
}

func (h Host) log(about Packet, format string, args []any) {
	h.instruments.LogLine(about, h.names.Sprintf(format, args))
}

type noInstruments struct{}

func (noInstruments) Group() string          { return "" }
func (noInstruments) Height() float64        { return 0 }
func (noInstruments) Energy() float64        { return math.Inf(1) }
func (noInstruments) Signal() Signal         { return Signal{} }
func (noInstruments) Count(string, int)      {}
func (noInstruments) Sample(string, float64) {}
func (noInstruments) LogNames() dump.Names   { return nil }
func (noInstruments) LogLine(Packet, string) {}
