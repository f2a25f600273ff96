package scenario

import (
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/problem"
	"github.com/terminode-sim/terminode/internal/units"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// Setup is what a movement model is told.
type Setup struct {
	Seed     uint64
	Nodes    int
	Area     spatial.Rect
	Duration kernel.Time
}

// Model is a movement model as scenarios name it.
type Model struct {
	name, summary string
	defaults      func(area spatial.Rect) any
	build         func(settings any, setup Setup) (mobility.Movement, error)
}

// checker is the settings of a model whose keys must agree with each other.
type checker interface {
	// check also returns the keys, other than the error's own, that may be at fault.
	check(area spatial.Rect) (bad *problem.Error, others []string)
}

// DefineModel describes a model whose settings, under mobility, are the fields of S,
// tagged as for protocols.Define.
func DefineModel[S any](name, summary string, defaults S, build func(S, Setup) (mobility.Movement, error)) Model {
	return Model{
		name: name, summary: summary,
		defaults: func(spatial.Rect) any { settings := defaults; return &settings },
		build:    func(settings any, setup Setup) (mobility.Movement, error) { return build(*settings.(*S), setup) },
	}
}

// Name returns the value of mobility.model that selects the model.
func (m Model) Name() string { return m.name }

// Summary describes the model in one line.
func (m Model) Summary() string { return m.summary }

func (m Model) newSettings() any { return m.defaults(spatial.Rect{}) }

const (
	waypointModel = "random-waypoint"
	townsModel    = "towns"
	countryModel  = "country"
)

func builtinModels() []Model {
	towns := DefineModel(townsModel, "Nodes roam in towns and travel the highways between them", townSettings{}, townSettings.build)
	towns.defaults = fourTowns
	return []Model{
		DefineModel("static", "Nodes stand at random places", struct{}{},
			func(_ struct{}, s Setup) (mobility.Movement, error) {
				return mobility.Static(s.Seed, s.Nodes, s.Area), nil
			}),
		DefineModel(waypointModel, "Nodes pause, move straight to a random place, and repeat", pace{MinSpeed: 1, MaxSpeed: 15},
			func(p pace, s Setup) (mobility.Movement, error) {
				return mobility.RandomWaypoint(s.Seed, s.Nodes, s.Area, mobility.Pace(p)), nil
			}),
		towns,
		DefineModel(countryModel, "Towns, highways and empty land, generated for any number of nodes", struct{}{},
			func(_ struct{}, s Setup) (mobility.Movement, error) { return mobility.Country(s.Seed, s.Nodes), nil }),
	}
}

type pace struct {
	MinSpeed, MaxSpeed float64     `unit:"m/s" min:"0m/s" max:"10000m/s"`
	Pause              kernel.Time `max:"100d"`
}

func (p pace) check(spatial.Rect) (*problem.Error, []string) { return p.checkUnder("mobility.") }

func (p pace) checkUnder(section string) (*problem.Error, []string) {
	if p.MinSpeed <= p.MaxSpeed {
		return nil, nil
	}
	return &problem.Error{
		Key: section + "min_speed",
		What: fmt.Sprintf("min_speed (%s) is above max_speed (%s)",
			units.Format(p.MinSpeed, units.Speed), units.Format(p.MaxSpeed, units.Speed)),
		Remedy: "lower the one or raise the other",
	}, []string{section + "max_speed"}
}

type townSettings struct {
	pace
	StayInTown    int     `min:"0" max:"1000000"`
	CommuterShare float64 `min:"0" max:"1"`
	Commuter      pace
	Towns         [][2]float64 `unit:"m" min:"0m" max:"10000km"`
	TownReach     float64      `unit:"m" min:"0.1m" max:"5000km"`
	Highways      [][2]int     `min:"0"`
}

const townsWidth, townsHeight = 3000, 2500

// fourTowns returns the map of Blažević, Giordano and Le Boudec, stretched to the area.
func fourTowns(area spatial.Rect) any {
	size := area.Size()
	at := func(x, y float64) [2]float64 { return [2]float64{x * size.X / townsWidth, y * size.Y / townsHeight} }
	reach := at(500, 500)
	return &townSettings{
		pace: pace{1, 20, 50 * kernel.Second}, StayInTown: 10,
		CommuterShare: 0.6, Commuter: pace{10, 20, kernel.Second},
		Towns:     [][2]float64{at(550, 550), at(2500, 500), at(1000, 2000), at(2500, 2000)},
		TownReach: min(reach[0], reach[1]),
		Highways:  [][2]int{{0, 1}, {0, 2}, {1, 3}},
	}
}

func (t townSettings) check(area spatial.Rect) (*problem.Error, []string) {
	if bad, others := t.checkUnder("mobility."); bad != nil {
		return bad, others
	}
	if bad, others := t.Commuter.checkUnder("mobility.commuter."); bad != nil {
		return bad, others
	}
	if len(t.Towns) == 0 {
		return &problem.Error{Key: "mobility.towns", What: "there are no towns", Remedy: "list their centres, like [[550, 550], [2500, 500]]"}, nil
	}
	const rounding = 1e-6
	for i, town := range t.squares() {
		if square := town.Area().Grow(-rounding); !area.Contains(square.Min) || !area.Contains(square.Max) {
			return &problem.Error{
				Key: "mobility.towns", What: fmt.Sprintf("town %d reaches outside the area", i),
				Remedy: "enlarge the area, move the town, or lower mobility.town_reach",
			}, []string{"mobility.town_reach", "area.width", "area.height"}
		}
	}
	for _, road := range t.Highways {
		if road[0] == road[1] || max(road[0], road[1]) >= len(t.Towns) {
			return &problem.Error{
				Key: "mobility.highways", What: fmt.Sprintf("the highway [%d, %d] does not join two towns", road[0], road[1]),
				Remedy: fmt.Sprintf("give mobility.highways as pairs of different towns, numbered 0 to %d", len(t.Towns)-1),
			}, []string{"mobility.towns"}
		}
	}
	return nil, nil
}

func (t townSettings) squares() spatial.TownMap {
	towns := make(spatial.TownMap, len(t.Towns))
	for i, centre := range t.Towns {
		towns[i] = spatial.Town{Centre: spatial.Point{X: centre[0], Y: centre[1]}, Reach: t.TownReach}
	}
	return towns
}

func (t townSettings) build(s Setup) (mobility.Movement, error) {
	towns := t.squares()
	for _, road := range t.Highways {
		for end, town := range road {
			if at, found := slices.BinarySearch(towns[town].Highways, road[1-end]); !found {
				towns[town].Highways = slices.Insert(towns[town].Highways, at, road[1-end])
			}
		}
	}
	return mobility.Towns(s.Seed, s.Nodes, s.Area, mobility.TownLife{
		Map: towns, Commuters: int(math.Round(t.CommuterShare * float64(s.Nodes))), StayInTown: t.StayInTown,
		Ordinary: mobility.Pace(t.pace), Commuter: mobility.Pace(t.Commuter),
	}), nil
}
