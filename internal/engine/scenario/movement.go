package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/mobility/tracefile"
	"github.com/terminode-sim/terminode/spatial"
)

const positionsKey = "mobility.positions"

func (s *Scenario) resolveMovement() error {
	m := &s.core.Mobility
	if m.File != "" && len(m.Positions) > 0 && s.rank("mobility.file") == s.rank(positionsKey) {
		return s.blame("mobility.file and mobility.positions both give the nodes", "keep one of the two, or put each in a group of its own under groups",
			"mobility.file", positionsKey)
	}
	if m.File != "" && s.rank("mobility.file") > s.rank(positionsKey) || s.rank("mobility.model") > s.rank(positionsKey) {
		m.Positions = nil
	}
	if len(m.Positions) > 0 || s.rank("mobility.model") > s.rank("mobility.file") {
		m.File = ""
	}
	if m.Units == "meters" {
		m.Units = "metres"
	}
	for _, position := range m.Positions {
		if len(position) != 2 && len(position) != 3 {
			return s.blame(fmt.Sprintf("a position has 2 or 3 values, and one here has %d", len(position)),
				"write each as [x, y] or [x, y, height], like [[0m, 0m], [200m, 50m, 10m]]", positionsKey)
		}
	}
	switch s.movementSource() {
	case positionsKey:
		s.core.Nodes = len(m.Positions)
	case "mobility.model":
		s.model = findOption(s.source.schema.models, m.Model)
		s.modelSettings = s.model.definition.NewSettings()
		if err := s.apply(s.model.fields, s.modelSettings); err != nil {
			return err
		}
	}
	for _, a := range s.assignments {
		if _, used := setting.Find(s.model.fields, a.Key); !used {
			if err := s.checkOtherModels(a); err != nil {
				return err
			}
		}
	}
	return nil
}

// movementSource returns which of movementSources counts.
func (s *Scenario) movementSource() string {
	switch m := &s.core.Mobility; {
	case m.File != "":
		return "mobility.file"
	case len(m.Positions) > 0:
		return positionsKey
	}
	return "mobility.model"
}

// checkOtherModels accepts a value for an unused model's key if any model with that key does.
func (s *Scenario) checkOtherModels(a assignment) (err error) {
	for _, other := range s.source.schema.models {
		if field, ok := setting.Find(other.fields, a.Key); ok {
			bad := field.Set(other.definition.NewSettings(), a.Value, a.Origin.Dir)
			if bad == nil {
				return nil
			}
			err = a.Origin.problem(bad.Key, bad.What, bad.Remedy)
		}
	}
	return err
}

// CheckInputs reports a missing input file at the line that names it, without reading any.
func (s *Scenario) CheckInputs() error {
	for _, in := range s.inputs() {
		if _, err := os.Stat(in.path); errors.Is(err, fs.ErrNotExist) {
			return in.of.blame("there is no file "+in.path, "a path is relative to the file that holds it, or to the working folder after --set", in.key)
		}
	}
	return nil
}

func (s *Scenario) setup() mobility.Setup {
	return mobility.Setup{Nodes: s.core.Nodes, Area: s.area(), Depth: s.core.Area.Depth, Seed: s.Seed(), Duration: s.core.Duration}
}

// movement makes the movement of a group, or of a scenario that has none, for the population that it will join.
func (s *Scenario) movement(setup mobility.Setup, joining *population) (mobility.Movement, []string, error) {
	switch s.movementSource() {
	case "mobility.file":
		return s.readTrace(joining)
	case positionsKey:
		return standing(s.core.Mobility.Positions), nil, nil
	}
	movement, err := s.model.definition.Build(s.modelSettings, setup)
	if err != nil {
		return movement, nil, s.refusal(err, "mobility.model")
	}
	return movement, nil, nil
}

func (s *Scenario) readTrace(joining *population) (mobility.Movement, []string, error) {
	m := s.core.Mobility
	stated := func(choice string) string { return strings.TrimPrefix(choice, "auto") }
	trace, err := tracefile.Load(string(m.File), tracefile.Options{
		Placement: string(m.Placement), Columns: tracefile.Columns(m.Columns), Skip: m.Skip, Until: s.core.Duration, Plane: joining.plane,
		Presence: tracefile.Presence(stated(m.Presence)), Units: tracefile.Units(stated(m.Units)), Times: stated(m.Times),
		PointOrder: stated(m.PointOrder), Encoding: m.Encoding, SpeedLimit: m.SpeedLimit, Flat: m.Flat,
	})
	if err != nil {
		return mobility.Movement{}, nil, err
	}
	joining.plane = cmp.Or(joining.plane, trace.Plane)
	return trace.Movement, slices.Concat(trace.Warnings, s.shortTrace(trace.End)), nil
}

// standing returns nodes that stay at the positions, each of which is x, y and perhaps a height.
func standing(positions [][]float64) mobility.Movement {
	legs := make([]mobility.Leg, len(positions))
	movement := mobility.Movement{Nodes: len(legs), Track: func(node kernel.NodeID) mobility.Track { return &standstill{&legs[node]} }}
	for i, position := range positions {
		at := spatial.Point{X: position[0], Y: position[1]}
		if legs[i].From = at; i == 0 {
			movement.Area = spatial.Rect{Min: at, Max: at}
		}
		if movement.Area = movement.Area.Include(at); len(position) == 3 {
			legs[i].Z, movement.Heights = position[2], true
		}
	}
	return movement
}

type standstill struct{ leg *mobility.Leg }

func (s *standstill) Next() (leg mobility.Leg, ok bool) {
	if ok = s.leg != nil; ok {
		leg, s.leg = *s.leg, nil
	}
	return leg, ok
}
