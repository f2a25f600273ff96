package scenario

import (
	"context"

	"github.com/terminode-sim/terminode/internal/engine/buildingfile"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/mobility"
)

const buildingsFileKey = "radio.buildings.file"

type buildingSettings struct {
	File                setting.Path
	WallLoss, MetreLoss float64 `unit:"dB" min:"0dB" max:"100dB"`
	Height              float64 `unit:"m" min:"0m" max:"1000km"`
}

// defaultBuildings has the values of the example in Veins.
func defaultBuildings() buildingSettings { return buildingSettings{WallLoss: 9, MetreLoss: 0.4} }

func (s *Scenario) addBuildings(radio *air.Config, nodes population) ([]string, error) {
	all, warnings, err := s.buildings(nodes)
	if b := s.core.Radio.Buildings; len(all) > 0 {
		radio.Propagation.Obstacles = buildings.New(all, buildings.Loss{Wall: b.WallLoss, Metre: b.MetreLoss}, nodes.Area)
	}
	return warnings, err
}

// buildings returns none if the scenario names no file.
func (s *Scenario) buildings(nodes population) ([]buildings.Building, []string, error) {
	b := s.core.Radio.Buildings
	if b.File == "" {
		return nil, nil, nil
	}
	all, warnings, err := buildingfile.Load(string(b.File), buildingfile.Site{
		Area: nodes.Area, Traced: s.readsMovement(), Plane: nodes.plane, Height: b.Height,
	})
	if nodes.Heights && s.rank("radio.buildings.height") < 0 {
		warnings = append(warnings, s.blame("the nodes have heights, and the buildings hinder signals at any height",
			"set radio.buildings.height to give them roofs, or to 0m to keep them endlessly tall", buildingsFileKey).Error())
	}
	return all, warnings, err
}

// Landscape is what a map of a run shows.
type Landscape struct {
	Movement  mobility.Movement
	Buildings []buildings.Building
}

// Landscape builds the movement and reads the buildings.
func (s *Scenario) Landscape(ctx context.Context) (Landscape, error) {
	l, _, err := untilDone(ctx, s.Seed(), func() (l Landscape, _ []string, err error) {
		nodes, _, err := s.population()
		if err == nil {
			l.Movement, _, err = s.withFailures(nodes)
		}
		if err == nil {
			l.Buildings, _, err = s.buildings(nodes)
		}
		return l, nil, err
	})
	l.Movement = namingPanics(l.Movement, s.Seed())
	return l, err
}
