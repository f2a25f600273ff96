package lpar

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/lar"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocols/internal/psf"
)

type settings struct {
	lar.Settings
	FreshPosition  kernel.Time `key:"fresh_position" min:"0s" max:"24h" doc:"How long a known position is good enough to unicast a request toward it; 0 skips that stage."`
	UnicastTimeout kernel.Time `key:"unicast_timeout" min:"1ms" max:"24h" doc:"How long to wait for a reply to a unicast request."`
	StableTime     kernel.Time `key:"stable_time" min:"0s" max:"24h" published:"0s" doc:"A unicast request takes only links that are predicted to last this long."`
	RouteTimeout   kernel.Time `key:"route_timeout" min:"1ms" max:"24h" doc:"How long a route lives unused."`
	Secondary      bool        `key:"secondary" doc:"Keep a secondary next hop, from a second reply."`
}

type stableSettings struct {
	settings
	FloodStableTime kernel.Time `key:"flood_stable_time" min:"0s" max:"24h" doc:"A flooded request is taken only over a link that is predicted to last this long."`
}

type selectiveSettings struct {
	settings
	PSF psf.Settings `key:"psf"`
}

// OutrunsRadio lets a scenario warn of rings that no request can follow.
func (s selectiveSettings) OutrunsRadio(radioRange float64) bool {
	return s.PSF.OutrunsRadio(radioRange)
}

func defaults() settings {
	return settings{
		Settings: lar.Defaults(), FreshPosition: 20 * kernel.Second, UnicastTimeout: 200 * kernel.Millisecond,
		StableTime: 5 * kernel.Second, RouteTimeout: 30 * kernel.Second, Secondary: true,
	}
}

// config is shared by all nodes.
type config struct {
	settings
	radioRange float64
	// stableFloods makes LPAR-S, and selective makes LPAR-PSF.
	stableFloods    bool
	floodStableTime kernel.Time
	selective       *psf.Config
}

// Definition returns the protocol "lpar".
func Definition() protocols.Definition {
	return protocols.Define("lpar", "Location-based Point-to-point Adaptive Routing", defaults(),
		func(s settings, world protocols.World) (protocols.Factory, error) {
			return prepare("lpar", &config{settings: s}, world)
		})
}

// StableDefinition returns the protocol "lpar-s".
func StableDefinition() protocols.Definition {
	return protocols.Define("lpar-s", "LPAR that floods only over links predicted to last", stableSettings{defaults(), 5 * kernel.Second},
		func(s stableSettings, world protocols.World) (protocols.Factory, error) {
			return prepare("lpar-s", &config{settings: s.settings, stableFloods: true, floodStableTime: s.FloodStableTime}, world)
		})
}

// PSFDefinition returns the protocol "lpar-psf".
func PSFDefinition() protocols.Definition {
	return protocols.Define("lpar-psf", "LPAR with Position-based Selective Flooding", selectiveSettings{defaults(), psf.Defaults()},
		func(s selectiveSettings, world protocols.World) (protocols.Factory, error) {
			return prepare("lpar-psf", &config{settings: s.settings, selective: psf.Prepare(s.PSF, world)}, world)
		})
}

func prepare(name string, c *config, world protocols.World) (protocols.Factory, error) {
	if err := c.Prepare(name, world); err != nil {
		return nil, err
	}
	c.radioRange = world.Range
	return func(node protocols.Node) protocols.Protocol {
		r := &router{config: c, node: node, sightings: lar.Sightings{Lifetime: max(c.PositionLifetime, c.FreshPosition)}}
		r.discovery = ondemand.NewDiscovery(node, r, c.Buffer)
		if c.selective != nil {
			r.psf = c.selective.New(node)
		}
		return r
	}, nil
}
