package sweep

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
)

const (
	maxRuns = 1_000_000
	// scenarioKey names the scenario itself, which can be varied like any of its keys.
	scenarioKey = "scenario"
)

var sweepKeys = []string{scenarioKey, "set", "vary", "points", "seeds"}

// A choice is one value of an axis: the settings that go together.
type choice []scenario.Override

// spec is a sweep file as it was written.
type spec struct {
	origin scenario.Origin
	set    choice
	// The points are every way to take one choice from each axis.
	axes [][]choice
	// seeds is empty if seedCount counts them from the scenario's own.
	seeds     []uint64
	seedCount int
}

func (s *spec) at(line int) scenario.Origin {
	origin := s.origin
	origin.Line = line
	return origin
}

func refuse(at scenario.Origin, key, what, remedy string) error {
	return &problem.Error{File: at.File, Line: at.Line, Key: key, What: what, Remedy: remedy}
}

func readSpec(root *yamlfile.Node, origin scenario.Origin) (*spec, error) {
	s := &spec{origin: origin, seedCount: 1}
	if len(root.Fields) == 0 {
		return nil, refuse(s.at(root.Line), "", "this is not a sweep", "write lines such as `scenario: lgf-50`, `vary: {routing.protocol: [lgf, gpsr]}` and `seeds: 5`")
	}
	for _, field := range root.Fields {
		var err error
		switch field.Key {
		case scenarioKey:
			s.set = append(s.set, scenario.Override{Key: scenarioKey, Value: field.Value.String(), Origin: s.at(field.Line)})
		case "set":
			var set choice
			set, err = scenario.Overrides(field.Value, origin)
			s.set = append(s.set, set...)
		case "vary":
			err = s.readVary("", field)
		case "points":
			err = s.readPoints(field)
		case "seeds":
			err = s.readSeeds(field)
		default:
			err = refuse(s.at(field.Line), field.Key, "unknown key", setting.Suggest(field.Key, sweepKeys)+" (a scenario's keys go under set or vary)")
		}
		if err != nil {
			return nil, err
		}
	}
	return s, s.checkAxes()
}

func (s *spec) readVary(prefix string, section yamlfile.Field) error {
	if section.Value.Kind != yamlfile.Map && section.Value.String() != "" {
		return refuse(s.at(section.Line), section.Key, "expected keys with lists of values", "write lines such as `mobility.pause: [0s, 60s]`; combinations are listed under points")
	}
	for _, field := range section.Value.Fields {
		key := prefix + field.Key
		if len(field.Value.Fields) > 0 {
			if err := s.readVary(key+".", field); err != nil {
				return err
			}
			continue
		}
		if len(field.Value.Items) == 0 {
			return refuse(s.at(field.Line), key, "expected a list of values", "write them in brackets, as in [a, b], or move a single value under set")
		}
		var axis []choice
		for _, item := range field.Value.Items {
			entry := yamlfile.Field{Key: key, Line: max(item.Line, field.Line), Value: item}
			settings, err := scenario.Overrides(&yamlfile.Node{Kind: yamlfile.Map, Fields: []yamlfile.Field{entry}}, s.origin)
			if err != nil {
				return err
			}
			axis = append(axis, settings)
		}
		s.axes = append(s.axes, axis)
	}
	return nil
}

func (s *spec) readPoints(field yamlfile.Field) error {
	if len(field.Value.Items) == 0 {
		return refuse(s.at(field.Line), field.Key, "expected a list of combinations", "write lines such as `- {nodes: 100, area.width: 3km}`")
	}
	var axis []choice
	for _, item := range field.Value.Items {
		settings, err := scenario.Overrides(item, s.origin)
		if err != nil {
			return err
		}
		axis = append(axis, settings)
	}
	s.axes = append(s.axes, axis)
	return nil
}

func (s *spec) readSeeds(field yamlfile.Field) error {
	if field.Value.Kind != yamlfile.List {
		count, ok := wholeNumber(field.Value)
		if !ok || count < 1 || count > maxRuns {
			return refuse(s.at(field.Line), field.Key, fmt.Sprintf("%.40q is not a number of seeds", field.Value.String()),
				fmt.Sprintf("give a count from 1 to %d, or a list such as [1, 2, 7]", maxRuns))
		}
		s.seedCount = int(count)
		return nil
	}
	seen := map[uint64]bool{}
	for _, item := range field.Value.Items {
		seed, ok := wholeNumber(item)
		if !ok || seen[seed] {
			return refuse(s.at(item.Line), field.Key, fmt.Sprintf("%.40q is not a seed, or is listed twice", item.String()), "list different whole numbers, from 0")
		}
		seen[seed] = true
		s.seeds = append(s.seeds, seed)
	}
	if s.seedCount = len(s.seeds); s.seedCount == 0 {
		return refuse(s.at(field.Line), field.Key, "the list is empty", "list some seeds, or give their count")
	}
	return nil
}

// wholeNumber also reads 1e3 and 5.0.
func wholeNumber(node *yamlfile.Node) (uint64, bool) {
	text := strings.TrimSpace(node.Text)
	if number, err := strconv.ParseUint(text, 10, 63); err == nil {
		return number, true
	}
	number, err := strconv.ParseFloat(text, 64)
	return uint64(number), err == nil && number >= 0 && number < 1<<53 && number == math.Trunc(number)
}

func (s *spec) checkAxes() error {
	axisOf, runs := map[string]int{}, s.seedCount
	for i, axis := range s.axes {
		if runs *= len(axis); runs > maxRuns {
			return refuse(s.origin, "", fmt.Sprintf("the sweep has more than %d runs", maxRuns), "vary less, or split it")
		}
		for _, o := range slices.Concat(axis...) {
			if o.Key == "seed" {
				return refuse(o.Origin, o.Key, "all points share their seeds", "list them at the top of the file, as in `seeds: [1, 2, 7]`")
			}
			if first, varied := axisOf[o.Key]; varied && first != i {
				return refuse(o.Origin, o.Key, "the key is varied twice", "keep one of the two")
			}
			axisOf[o.Key] = i
		}
	}
	return nil
}

// keys lists the varied keys in the order of the file.
func (s *spec) keys() []string {
	var keys []string
	for _, o := range slices.Concat(slices.Concat(s.axes...)...) {
		if !slices.Contains(keys, o.Key) {
			keys = append(keys, o.Key)
		}
	}
	return keys
}

// combinations lists the points; the last axis changes fastest.
func (s *spec) combinations() []choice {
	all := []choice{nil}
	for _, axis := range s.axes {
		var longer []choice
		for _, head := range all {
			for _, tail := range axis {
				longer = append(longer, slices.Concat(head, tail))
			}
		}
		all = longer
	}
	return all
}
