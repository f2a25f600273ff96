package psf

import (
	"cmp"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Settings is for a protocol to keep under the key "psf".
type Settings struct {
	Ring           string      `key:"ring" choices:"fixed,source,density,deviation,directional" doc:"How the ring of nodes that rebroadcast is chosen."`
	Step           float64     `key:"step" unit:"m" min:"0" max:"1000km" published:"300m" doc:"Fixed ring: its outer radius grows by this at each hop (C); 0 means 0.8 of the range."`
	Width          float64     `key:"width" unit:"m" min:"0" published:"150m" doc:"Fixed ring: its width (K); 0 means 0.4 of the range."`
	MeanDistance   string      `key:"mean_distance" choices:"area,neighbours,two-hop" doc:"All rings but the fixed one: how a node finds the mean distance to its neighbours (A)."`
	MaxNeighbours  int         `key:"max_neighbours" min:"1" max:"100000" doc:"Density and directional rings: the number of neighbours at which the ring has all but closed."`
	MinShare       float64     `key:"min_share" min:"0" max:"1" doc:"Density and directional rings: the ring widens until it holds this share of the neighbours."`
	Deviations     float64     `key:"deviations" min:"0" max:"100" doc:"Deviation ring: how many standard deviations it reaches to each side of the mean distance."`
	Directions     int         `key:"directions" min:"1" max:"360" doc:"Directional ring: the number of sample points."`
	Near           float64     `key:"near" unit:"m" min:"0" doc:"Directional ring: how near each sample point a neighbour must be; 0 means a quarter of the range."`
	BeaconInterval kernel.Time `key:"beacon_interval" min:"10ms" max:"24h" doc:"The mean time between beacons, for rings that depend on the neighbours."`
	FallbackAfter  int         `key:"fallback_after" min:"0" published:"0" doc:"After this many selective floods have gone unanswered, every node rebroadcasts; 0 means never."`
}

// Values of Settings.Ring.
const (
	fixed        = "fixed"
	sourceDriven = "source"
	deviation    = "deviation"
	directional  = "directional"
)

// Values of Settings.MeanDistance, which are methods 1 to 3 of section 5.1.
const (
	fromArea       = "area"
	fromNeighbours = "neighbours"
	fromTwoHops    = "two-hop"
)

// Defaults returns the fixed ring.
func Defaults() Settings {
	return Settings{
		Ring: fixed, MeanDistance: fromNeighbours, MaxNeighbours: 100, MinShare: 0.1, Deviations: 1, Directions: 4,
		BeaconInterval: 3 * kernel.Second, FallbackAfter: 2,
	}
}

// OutrunsRadio reports whether fixed rings grow faster than a request can travel, with no plain flood to fall back on.
func (s Settings) OutrunsRadio(radioRange float64) bool {
	return s.Ring == fixed && s.Step > radioRange && s.FallbackAfter == 0
}

// Config is what the nodes of a run share.
type Config struct {
	Settings
	radioRange float64
	// evenMean is the mean distance between neighbours that are spread evenly over the area.
	evenMean float64
}

// Prepare fills in what follows from the world. The fixed ring keeps the paper's proportions: 300 and 150 m at a range of 377 m.
func Prepare(s Settings, world protocols.World) *Config {
	s.Step, s.Width, s.Near = cmp.Or(s.Step, 0.8*world.Range), cmp.Or(s.Width, 0.4*world.Range), cmp.Or(s.Near, world.Range/4)
	return &Config{s, world.Range, evenMean(world.Area.Size(), world.Range)}
}

// evenMean integrates over the offsets within range, each weighted by the share of the area from which
// it stays inside. Far from all edges the result is two thirds of the range, whatever the number of nodes.
func evenMean(area spatial.Point, radioRange float64) float64 {
	const steps = 64
	offset := func(step int, side float64) (distance, share float64) {
		u := float64((float64(step) + 0.5) / steps)
		return float64(u * min(side, radioRange)), 1 - float64(u*min(1, radioRange/side))
	}
	var sum, weights float64
	for i := range steps * steps {
		x, shareX := offset(i/steps, area.X)
		y, shareY := offset(i%steps, area.Y)
		if distance, weight := length(spatial.Point{X: x, Y: y}), float64(shareX*shareY); distance <= radioRange {
			sum, weights = sum+float64(weight*distance), weights+weight
		}
	}
	return sum / weights
}
