package scenario

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/spatial"
)

// This file holds the rules that tie keys to each other.

func (s *Scenario) area() spatial.Rect {
	return spatial.Rect{Max: spatial.Point{X: s.core.Area.Width, Y: s.core.Area.Height}}
}

func (s *Scenario) resolveRouting() error {
	for _, p := range s.source.schema.protocols {
		settings := p.definition.NewSettings()
		if err := s.apply(p.fields, settings); err != nil {
			return err
		}
		if p.name == s.core.Routing.Protocol {
			s.protocol, s.protocolSettings = p, settings
		}
	}
	if s.protocolSettings == nil {
		return s.blame(fmt.Sprintf("unknown value %q", s.core.Routing.Protocol),
			setting.Suggest("", optionNames(s.source.schema.protocols)), "routing.protocol")
	}
	return nil
}

func (s *Scenario) resolveOutput() error {
	tables := []string{}
	for _, name := range s.core.Output.Tables {
		if !slices.Contains(tables, name) {
			tables = append(tables, name)
		}
	}
	s.core.Output.Tables = tables
	return nil
}

// displacedBy returns the key whose choice leaves another without effect, or "" if that one counts.
func (s *Scenario) displacedBy(key string) string {
	if displaced, decided := s.displacedByGroups(key); displaced {
		return groupsKey
	} else if decided {
		return ""
	}
	if by, _ := s.radioDisplacedBy(key); by != "" {
		return by
	}
	section, source := sectionOf(key), s.movementSource()
	_, isCore := setting.Find(s.source.schema.core, key)
	_, ofModel := setting.Find(s.model.fields, key)
	ofModels := key == "mobility.model" || section == "mobility" && !isCore
	switch fromFile := s.core.Mobility.File != ""; {
	case source == positionsKey && key != positionsKey && (section == "mobility" || section == "nodes" || section == "area"):
		return positionsKey
	case key == positionsKey && source != positionsKey:
		return source
	case fromFile && (ofModels || section == "nodes" || section == "area"), s.areaOfFile && (key == "area.width" || key == "area.height"):
		return "mobility.file"
	case source == "mobility.model" && section == "mobility" && key != "mobility.model" && !ofModel,
		!fromFile && section == "area" && s.model.name == countryModel,
		key == "area.depth" && (s.model.name == townsModel || s.model.name == streetModel):
		return "mobility.model"
	case section == "energy" && key != energyModelKey && !s.metered():
		return energyModelKey
	case section == "traffic":
		return s.core.Traffic.displacedBy(key)
	case key == "location.error" && s.core.Location.Service != "oracle":
		return "location.service"
	}
	return ""
}

// noteUnused warns of keys that were given to no effect, unless a later choice set them aside.
func (s *Scenario) noteUnused(assignments []assignment) {
	for _, a := range assignments {
		by := s.displacedBy(a.Key)
		if by == "" || a.Value == "" || a.rank < s.rank(by) || a != s.given[a.Key] || s.agreesWithPositions(a) {
			continue
		}
		reason := by + " is given"
		switch by {
		case "mobility.model":
			reason = "the movement model is " + s.model.name
		case energyModelKey:
			reason = "energy.model is none"
		case "traffic.pattern":
			reason = "traffic.pattern is " + s.core.Traffic.Pattern
		case "location.service":
			reason = "only the oracle has a position error"
		}
		if _, ofRadio := s.radioDisplacedBy(a.Key); ofRadio != "" {
			reason = ofRadio
		}
		s.warn(a.Origin.problem(a.Key, "has no effect, because "+reason, ""))
	}
}

// agreesWithPositions reports whether an assignment only repeats what listed positions imply.
func (s *Scenario) agreesWithPositions(a assignment) bool {
	return s.movementSource() == positionsKey && (a.Key == "mobility.model" && s.core.Mobility.Model == "static" || a.Key == "nodes" && a.Value == strconv.Itoa(s.core.Nodes))
}

func (s *Scenario) warn(about error) { s.warnings = append(s.warnings, about.Error()) }
