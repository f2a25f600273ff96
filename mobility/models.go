package mobility

import (
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Models lists the built-in movement models.
func Models() []Definition {
	return []Definition{
		Define("static", "Nodes stand at uniformly random positions.", layer{}, buildStatic),
		Define("random-waypoint", "Nodes pause, then move straight to a uniformly random position.",
			defaultWaypoints(), buildRandomWaypoint),
		Define("towns", "Restricted random waypoint: nodes gather in towns and commute between them.",
			fourTowns(), buildTowns),
		Define("country", "Towns, highways and empty land, generated for any number of nodes.",
			countryPace(), buildCountry),
		Define("gauss-markov", "Nodes change their speed, direction and pitch smoothly, as drones do.",
			defaultGaussMarkov(), buildGaussMarkov),
		Define("manhattan", "Nodes drive along a grid of streets, and turn at random.", defaultManhattan(), buildManhattan),
		Define("group", "Reference point group: nodes travel in groups whose centres move by random waypoint.",
			defaultGroups(), buildGroups),
	}
}

func buildCountry(pace pacing, s Setup) (Movement, error) {
	if err := pace.checkSteady("the country starts in its steady state"); err != nil {
		return Movement{}, err
	}
	return country(s.Seed, s.Nodes, pace), pace.check("mobility.")
}

type townSettings struct {
	Centres       [][2]float64 `key:"centres" unit:"m" min:"-10000km" max:"10000km" doc:"The centre [x, y] of each town. Towns are numbered from 0."`
	Highways      [][2]int     `key:"highways" min:"0" doc:"The pairs of towns that are joined."`
	Reach         float64      `key:"town_reach" unit:"m" min:"1m" max:"1000km" doc:"Distance from a town's centre to each of its sides."`
	MinSpeed      float64      `key:"min_speed" unit:"m/s" min:"0" max:"10000" doc:"Minimum speed of an ordinary node's move."`
	MaxSpeed      float64      `key:"max_speed" unit:"m/s" min:"0" max:"10000" doc:"Maximum speed of an ordinary node's move."`
	Pause         kernel.Time  `key:"pause" min:"0" doc:"How long an ordinary node stands between moves."`
	StayInTown    int          `key:"stay_in_town" min:"0" doc:"Moves that an ordinary node makes in a town before it leaves."`
	CommuterShare float64      `key:"commuter_share" min:"0" max:"1" doc:"Share of the nodes that are commuters."`
	Commuters     pacing       `key:"commuters" doc:"How commuters travel."`
}

// fourTowns is the scenario of section 4.2 of "Self Organized Terminode Routing".
func fourTowns() townSettings {
	return townSettings{
		Centres:  [][2]float64{{550, 550}, {2500, 500}, {1000, 2000}, {2500, 2000}},
		Highways: [][2]int{{0, 1}, {0, 2}, {1, 3}},
		Reach:    500,
		MinSpeed: 1, MaxSpeed: 20, Pause: 50 * kernel.Second, StayInTown: 10,
		CommuterShare: 0.6,
		Commuters:     pacing{MinSpeed: 10, MaxSpeed: 20, Pause: kernel.Second},
	}
}

func buildTowns(settings townSettings, s Setup) (Movement, error) {
	life := townLife{
		Commuters:  int(math.Round(settings.CommuterShare * float64(s.Nodes))),
		StayInTown: settings.StayInTown,
		Ordinary:   pacing{settings.MinSpeed, settings.MaxSpeed, settings.Pause},
		Commuter:   settings.Commuters,
	}
	if err := life.Ordinary.check("mobility."); err != nil {
		return Movement{}, err
	}
	if err := life.Commuter.check("mobility.commuters."); err != nil {
		return Movement{}, err
	}
	var err error
	if life.Map, err = settings.townMap(); err != nil {
		return Movement{}, err
	}
	return townMovement(s.Seed, s.Nodes, enclose(s.Area, life.Map), life), nil
}

func (s townSettings) townMap() (spatial.TownMap, error) {
	if len(s.Centres) == 0 {
		return nil, &problem.Error{Key: "mobility.centres", What: "there is no town", Remedy: "list at least one centre, as in [[500m, 500m]]"}
	}
	towns := make(spatial.TownMap, len(s.Centres))
	for i, centre := range s.Centres {
		towns[i] = spatial.Town{Centre: spatial.Point{X: centre[0], Y: centre[1]}, Reach: s.Reach}
	}
	for _, ends := range s.Highways {
		if a, b := ends[0], ends[1]; a == b || min(a, b) < 0 || max(a, b) >= len(towns) {
			return nil, &problem.Error{
				Key:    "mobility.highways",
				What:   fmt.Sprintf("[%d, %d] does not join two towns", a, b),
				Remedy: fmt.Sprintf("name two different towns from 0 to %d, in the order of mobility.centres", len(towns)-1),
			}
		}
	}
	join(towns, s.Highways)
	return towns, nil
}

// join enters highways in the map.
func join(towns spatial.TownMap, highways [][2]int) {
	for _, ends := range highways {
		a, b := &towns[ends[0]], &towns[ends[1]]
		a.Highways, b.Highways = append(a.Highways, ends[1]), append(b.Highways, ends[0])
	}
	for i := range towns {
		slices.Sort(towns[i].Highways)
		towns[i].Highways = slices.Compact(towns[i].Highways)
	}
}

// enclose widens an area to hold every town.
func enclose(area spatial.Rect, towns spatial.TownMap) spatial.Rect {
	for _, town := range towns {
		area = area.Include(town.Area().Min).Include(town.Area().Max)
	}
	return area
}
