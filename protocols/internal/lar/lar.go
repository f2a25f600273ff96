// Package lar holds what the location-aided on-demand protocols, LAR1 and LPAR, have in common:
// positions learnt from passing packets, the request zone, and the pace of a search.
package lar

import (
	"fmt"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/spatial"
)

// Settings is for a protocol to embed in its own.
type Settings struct {
	PositionLifetime  kernel.Time `key:"position_lifetime" min:"0s" max:"24h" doc:"How long a node's last known position is used for a request zone."`
	ZoneMargin        float64     `key:"zone_margin" unit:"m" min:"0" max:"10000km" doc:"Added to each side of a request zone."`
	RequestTimeout    kernel.Time `key:"request_timeout" min:"10ms" max:"24h" doc:"How long to wait for a reply to a flood. It doubles with each repeat of the network-wide one."`
	MaxRequestTimeout kernel.Time `key:"max_request_timeout" min:"10ms" max:"24h" doc:"The maximum wait for a reply."`
	BlacklistTimeout  kernel.Time `key:"blacklist_timeout" min:"0s" max:"24h" published:"0s" doc:"Where radios differ in power, how long a node ignores the requests of a neighbour that its reply did not reach."`
	MaxHops           int         `key:"max_hops" min:"0" max:"254" doc:"The maximum length of a route; 0 means 254, the maximum."`

	Buffer ondemand.BufferLimits `key:"buffer"`
}

// Defaults returns the default settings.
func Defaults() Settings {
	return Settings{
		PositionLifetime: 60 * kernel.Second, RequestTimeout: kernel.Second / 2, MaxRequestTimeout: 10 * kernel.Second,
		BlacklistTimeout: ondemand.DefaultBlacklistTimeout, Buffer: ondemand.DefaultBuffer(),
	}
}

// Prepare checks the settings of the named protocol, and fills in those that are automatic.
func (s *Settings) Prepare(protocol string, world protocols.World) error {
	if s.MaxRequestTimeout < s.RequestTimeout {
		return fmt.Errorf("routing.%s.max_request_timeout (%v) is shorter than request_timeout (%v); raise it",
			protocol, s.MaxRequestTimeout, s.RequestTimeout)
	}
	s.MaxHops = ondemand.HopLimit(s.MaxHops)
	s.BlacklistTimeout = ondemand.BlacklistTimeout(s.BlacklistTimeout, world)
	return nil
}

// SearchLimit lets a scenario warn of flows whose ends are too far apart.
func (s Settings) SearchLimit() (key string, hops int) {
	return "max_hops", ondemand.HopLimit(s.MaxHops)
}

// Timeout returns how long to wait for a reply to a network-wide request that follows so many others.
func (s *Settings) Timeout(earlier int) kernel.Time {
	wait := s.RequestTimeout
	for ; earlier > 0 && wait < s.MaxRequestTimeout; earlier-- {
		wait *= 2
	}
	return min(wait, s.MaxRequestTimeout)
}

// Zone returns the request zone: the least upright rectangle that holds this node and the expected zone, which
// is the disc that the destination can have reached at its last known speed (Ko and Vaidya's scheme 1).
func (s *Settings) Zone(node protocols.Node, dst *Sighting) *spatial.Rect {
	radius := float64(dst.Velocity.Dist(spatial.Point{}) * (node.Now() - dst.At).Seconds())
	zone := spatial.Rect{Min: dst.Place, Max: dst.Place}.Grow(radius).Include(node.Position()).Grow(s.ZoneMargin)
	return &zone
}

// ZoneBytes is the size of a request zone on the air.
const ZoneBytes = 16

// RequestMemory is how long a request is remembered, to ignore its copies and to return its replies.
const RequestMemory = 30 * kernel.Second

// Kinds of control packets.
const (
	WideRequest = "rreq"
	ZoneRequest = "rreq_zone"
	Reply       = "rrep"
	Error       = "rerr"
)
