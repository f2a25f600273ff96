package scenario

import (
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/kernel"
)

// MaxDuration is the limit on duration, and on other times.
const MaxDuration = 100 * 86400 * kernel.Second

// MaxWorkers is the limit on the partitions of a run.
const MaxWorkers = 1024

// settings holds every key but those of models and protocols. docs/scenarios.md explains them.
type settings struct {
	Duration kernel.Time `min:"1us" max:"100d"`
	Seed     int64       `min:"0"`
	Nodes    int         `min:"1" max:"5000000"`
	Area     struct {
		Width, Height float64 `unit:"m" min:"1m" max:"10000km"`
		Depth         float64 `unit:"m" min:"0m" max:"1000km"`
	}
	Mobility mobilitySettings
	Traffic  trafficSettings
	Radio    radioSettings
	MAC      macSettings
	Energy   energySettings
	Routing  struct {
		AsPublished bool
		Protocol    string
	}
	Location struct {
		Service  string      `choices:"oracle,vhr"`
		Lifetime kernel.Time `max:"100d"`
		Error    float64     `unit:"m" min:"0m" max:"10000km"`
	}
	Measure measureSettings
	Output  outputSettings
}

type mobilitySettings struct {
	Model           string
	Positions       [][]float64 `unit:"m" min:"-10000km" max:"10000km"`
	File, Placement setting.Path
	Units           string `choices:"auto,metres,meters,feet,degrees"`
	Columns         struct{ Node, Time, X, Y, On, Z, Point, Date string }
	Presence        string      `choices:"auto,always,listed"`
	Skip            kernel.Time `max:"100d"`
	Encoding        string
	Times           string  `choices:"auto,seconds,hhmm,hhmmss,hhmmssfff,yymmddhhmmss,yyyymmddhhmm,yyyymmddhhmmss"`
	PointOrder      string  `choices:"auto,lon-lat,lat-lon"`
	SpeedLimit      float64 `unit:"m/s" min:"0m/s" max:"10000m/s"`
	Flat            bool
}

type outputSettings struct {
	Format            string `choices:"parquet,arrow"`
	Tables            []string
	ShortestHops      bool
	HopsEvery         int         `min:"1" max:"1000000000"`
	PositionsInterval kernel.Time `min:"1ms" max:"100d"`
	TimelineInterval  kernel.Time `min:"1ms" max:"100d"`
}

// The movement models that other keys' defaults depend on.
const (
	waypointModel = "random-waypoint"
	townsModel    = "towns"
	countryModel  = "country"
	streetModel   = "manhattan"
)

// fixedDefaults returns the defaults that depend on no other key.
func fixedDefaults() settings {
	s := settings{
		Duration: 900 * kernel.Second, Seed: 1, Nodes: 50,
		Mobility: mobilitySettings{Model: waypointModel, Units: "auto", Presence: "auto", Times: "auto", PointOrder: "auto"},
		Traffic:  trafficDefaults(),
		Radio:    radioSettings{Preset: "ns2"},
		MAC:      macSettings{Model: "dcf"},
		Output: outputSettings{
			Format: "parquet", Tables: []string{"packets", "flows", "nodes", "timeline"},
			HopsEvery: 1, PositionsInterval: kernel.Second, TimelineInterval: kernel.Second,
		},
	}
	s.Energy, s.Radio.Buildings = defaultEnergy(), defaultBuildings()
	s.Routing.Protocol = "terminode"
	s.Location.Service, s.Location.Lifetime = "oracle", 5*kernel.Second
	return s
}

// defaultsFor returns every default, given what a scenario chose for the keys that others follow.
func defaultsFor(chosen *settings) settings {
	s := fixedDefaults()
	s.Area.Width, s.Area.Height = 1500, 300
	if chosen.Mobility.Model == townsModel {
		s.Area.Width, s.Area.Height = 3000, 2500
	}
	earliest := min(10*kernel.Second, chosen.Duration/10)
	s.Traffic.Start, s.Traffic.Stop = setting.Span{earliest, 2 * earliest}, chosen.Duration
	s.applyPreset(chosen.Radio.Preset)
	return s
}
