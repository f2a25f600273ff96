package protocols

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// World is what every node is told before a run. It is shared and read-only.
type World struct {
	Nodes int
	Area  spatial.Rect
	// Range is the radio's nominal range, in metres.
	Range float64
	// OneWayLinks is true if radios differ in power, so that a node may hear one that cannot hear it.
	OneWayLinks bool
	Towns       spatial.TownMap
	// Inhabited is a fixed sample of places where nodes are found, without saying which nodes.
	Inhabited []spatial.Point
	Location  Location
}

// Location is the scenario's location service.
type Location struct {
	// Service is "oracle", which Node.Locate answers, or "vhr", which the protocol runs with packets.
	Service string
	// Lifetime is how long a source keeps using one answer.
	Lifetime kernel.Time
	// Error is the radius, in metres, of the disc over which the oracle's answers scatter.
	Error float64
}

// Factory makes one node's instance of a protocol. It may be called from several goroutines.
type Factory func(Node) Protocol

// Definition is a protocol as scenarios name it. Define makes one.
type Definition struct {
	name, summary string
	defaults      func() any
	prepare       func(settings any, world World) (Factory, error)
}

// Define describes a protocol whose settings are the exported fields of the struct S.
// They appear in scenarios under routing.NAME, and are described by tags:
//
//	type settings struct {
//		Hello kernel.Time `key:"hello_interval" min:"1ms" doc:"Time between HELLOs."`
//		Reach float64     `key:"reach" unit:"m" min:"0" max:"10km" doc:"..."`
//		Graph string      `key:"graph" choices:"gabriel,rng" doc:"..."`
//	}
//
// A field is a bool, int, float64, string, kernel.Time, or a struct of those. A float64's unit
// is "m", "m/s", "deg" or absent. min and max are inclusive.
//
// A setting whose default departs from the protocol's paper gives the paper's value in a tag such as
// published:"false". It takes that value under routing.as_published, unless the scenario gives the key.
//
// prepare is called once a run. It refuses settings that cannot work in this
// world with an error that gives the reason and the remedy.
func Define[S any](name, summary string, defaults S, prepare func(S, World) (Factory, error)) Definition {
	return Definition{
		name:     name,
		summary:  summary,
		defaults: func() any { settings := defaults; return &settings },
		prepare:  func(settings any, world World) (Factory, error) { return prepare(*settings.(*S), world) },
	}
}

// Name returns the value of routing.protocol that selects the protocol.
func (d Definition) Name() string { return d.name }

// Summary describes the protocol in one line.
func (d Definition) Summary() string { return d.summary }

// NewSettings returns a pointer to a fresh copy of the default settings.
func (d Definition) NewSettings() any { return d.defaults() }

// Prepare returns the factory for one run, given settings that came from NewSettings.
func (d Definition) Prepare(settings any, world World) (Factory, error) {
	return d.prepare(settings, world)
}
