package dsdv

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

type settings struct {
	UpdateInterval     kernel.Time `key:"update_interval" min:"10ms" max:"24h" doc:"The maximum time between full dumps; each comes up to a quarter sooner."`
	MissedUpdates      int         `key:"missed_updates" min:"1" max:"1000" doc:"A link breaks after this many intervals without an update."`
	LinkLayerDetection bool        `key:"link_layer_detection" doc:"A packet that the MAC cannot deliver also breaks the link, and waits for a new route."`
	Trigger            string      `key:"trigger" choices:"shorter,metric,sequence" published:"metric" doc:"What triggers an update: shorter (a new or shorter route), metric (any change of metric) or sequence (any new sequence number)."`
	TriggerSpacing     kernel.Time `key:"trigger_spacing" min:"1ms" max:"24h" doc:"The minimum time from one update to a triggered one."`
	AnswerUnreachable  bool        `key:"answer_unreachable" published:"false" doc:"A node that hears itself declared unreachable sends a full dump, as in ns-2."`
	SettlingTime       kernel.Time `key:"settling_time" min:"0s" max:"24h" doc:"A new destination's settling time. A route is advertised twice its settling time after it changed."`
	SettlingWeight     float64     `key:"settling_weight" min:"0" max:"1" doc:"The weight of the past in the mean settling time."`
	MaxHops            int         `key:"max_hops" min:"0" max:"254" doc:"The hop limit of data; 0 means 254, the maximum."`
	PerDestination     int         `key:"packets_per_destination" min:"0" max:"65536" doc:"How many packets may wait for a route to one destination."`

	Buffer ondemand.BufferLimits `key:"buffer"`
}

// defaults are ns-2's.
func defaults() settings {
	return settings{
		UpdateInterval:    15 * kernel.Second,
		MissedUpdates:     3,
		Trigger:           "shorter",
		TriggerSpacing:    kernel.Second,
		AnswerUnreachable: true,
		SettlingTime:      6 * kernel.Second,
		SettlingWeight:    7.0 / 8,
		PerDestination:    5,
		Buffer:            ondemand.DefaultBuffer(),
	}
}

// Definition returns the protocol "dsdv".
func Definition() protocols.Definition {
	return protocols.Define("dsdv", "Destination-Sequenced Distance Vector routing, with ns-2's defaults", defaults(), prepare)
}

// SearchLimit lets a scenario warn of flows whose ends are too far apart.
func (s settings) SearchLimit() (key string, hops int) {
	return "max_hops", ondemand.HopLimit(s.MaxHops)
}

// SpreadTime lets a scenario warn of flows that start before the tables have filled.
func (s settings) SpreadTime() (key string, perHop kernel.Time) {
	return "settling_time", 2 * s.SettlingTime
}

func prepare(s settings, _ protocols.World) (protocols.Factory, error) {
	s.MaxHops = ondemand.HopLimit(s.MaxHops)
	return func(node protocols.Node) protocols.Protocol { return &router{node: node, settings: &s} }, nil
}
