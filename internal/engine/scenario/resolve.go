package scenario

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
)

// assignment is an override with its rank: 0 for all of the file, then 1, 2... for what follows it.
// Of two keys that exclude each other, the one of higher rank counts.
type assignment struct {
	Override
	rank int
}

// With applies overrides in order and validates the result. It reads no movement or traffic file.
func (source *Source) With(overrides ...Override) (*Scenario, error) {
	s := &Scenario{source: source, given: map[string]assignment{}}
	for i, o := range slices.Concat(source.written, overrides) {
		o.Key = strings.ToLower(strings.TrimSpace(o.Key))
		if err := s.note(assignment{o, max(0, i+1-len(source.written))}); err != nil {
			return nil, err
		}
	}
	if err := s.resolve(); err != nil {
		return nil, err
	}
	s.noteUnused(s.noteUnusedByGroups())
	s.noteUnpublished()
	for _, g := range s.groups {
		for _, warning := range g.warnings {
			if !slices.Contains(s.warnings, warning) { // as one about a key that all groups take is
				s.warnings = append(s.warnings, warning)
			}
		}
	}
	return s, nil
}

// resolve carries out the assignments of a scenario, or of a group.
func (s *Scenario) resolve() error {
	// Some defaults follow other keys, so a first pass finds those.
	chosen := fixedDefaults()
	if err := s.apply(s.source.schema.core, &chosen); err != nil {
		return err
	}
	s.core = defaultsFor(&chosen)
	if err := s.apply(s.source.schema.core, &s.core); err != nil {
		return err
	}
	for _, step := range []func() error{
		s.resolveMovement, s.resolveGroups, s.resolveFailures, s.resolveTraffic, s.resolveRadio,
		s.resolveEnergy, s.resolveRouting, s.resolveMeasure, s.resolveOutput,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// note records an assignment to a key, or those that a map gives to the keys of a section.
func (s *Scenario) note(a assignment) error {
	schema := s.source.schema
	switch section := sectionOf(a.Key); {
	case section == groupsKey && a.Origin.group == "":
		return s.noteGroups(a)
	case section == failuresKey && a.Origin.group == "":
		return s.noteFailures(a)
	case a.Origin.group != "" && slices.Contains(schema.common, a.Key):
		return a.Origin.problem(a.Key, "is the same for all groups", "give it outside groups; a group can have its own "+groupKeys)
	case slices.Contains(schema.keys, a.Key):
		s.assignments = append(s.assignments, a)
		s.given[a.Key] = a
		return nil
	}
	children := schema.children(a.Key)
	protocol, underRouting := strings.CutPrefix(a.Key, "routing.")
	isProtocol := underRouting && findOption(schema.protocols, protocol).name != ""
	if a.Key == "" || len(children) == 0 && !isProtocol {
		return schema.unknownKey(a.Override)
	}
	if len(children) == 0 {
		return s.noteSection(a, "it has no settings")
	}
	return s.noteSection(a, fmt.Sprintf("set one of its keys, such as %s.%s (in a file, a colon needs a space after it)", a.Key, children[max(0, slices.Index(children, "protocol"))]))
}

// noteSection records the assignments that a map gives to the keys of a section.
func (s *Scenario) noteSection(a assignment, remedy string) error {
	node, err := yamlfile.ParseValue("", a.Value)
	if err != nil || node.Kind != yamlfile.Map && node.String() != "" {
		return a.Origin.problem(a.Key, fmt.Sprintf("is a section, and cannot be %.60q", a.Value), remedy)
	}
	for _, inner := range flatten(a.Key+".", node, a.Origin) {
		inner.Origin = a.Origin
		if err := s.note(assignment{inner, a.rank}); err != nil {
			return err
		}
	}
	return nil
}

func (s *schema) unknownKey(o Override) error {
	section, leaf := splitKey(o.Key)
	remedy := ""
	switch nearest := Nearest(o.Key, s.keys); {
	case o.Value == "" && leaf != "" && unicode.IsDigit(rune(leaf[0])):
		remedy = "between braces a comma ends a value, so write decimals with a point"
	case slices.Contains([]string{"mobility.places", "mobility.position", "places", "positions"}, o.Key):
		remedy = "list positions under " + positionsKey
	case o.Origin.group == "" && Nearest(sectionOf(o.Key), []string{groupsKey, failuresKey}) != "":
		remedy = "did you mean " + Nearest(sectionOf(o.Key), []string{groupsKey, failuresKey}) + "?"
	case o.Key == "scenario" || section == "vary":
		remedy = "if this file is a sweep, give it to the sweep command"
	case strings.Contains(leaf, ":"):
		remedy = "put a space after the colon"
	case nearest != "":
		remedy = "did you mean " + nearest + "?"
	default:
		for len(s.children(section)) == 0 {
			section, leaf = splitKey(section)
		}
		remedy = setting.Suggest(leaf, s.children(section))
	}
	return o.Origin.problem(fmt.Sprintf("%.100s", o.Key), "unknown key", remedy)
}

func splitKey(key string) (section, leaf string) {
	dot := strings.LastIndex(key, ".")
	return key[:max(0, dot)], key[dot+1:]
}

// apply carries out the assignments that fall to the fields. Of several to one key only the last is
// read, so a file that names another program's protocol still runs with --set routing.protocol.
func (s *Scenario) apply(fields []setting.Field, settings any) error {
	if s.core.Routing.AsPublished {
		if err := setting.Publish(fields, settings); err != nil {
			return err
		}
	}
	for _, a := range s.assignments {
		if field, ok := setting.Find(fields, a.Key); ok && a == s.given[a.Key] {
			if bad := field.Set(settings, a.Value, a.Origin.Dir); bad != nil {
				return a.Origin.problem(bad.Key, bad.What, bad.Remedy)
			}
		}
	}
	return nil
}

// rank returns the highest rank at which one of the keys was given, or -1.
func (s *Scenario) rank(keys ...string) int {
	highest := -1
	for _, key := range keys {
		if a, ok := s.given[key]; ok {
			highest = max(highest, a.rank)
		}
	}
	return highest
}

// blame reports a fault that involves several keys, at the one that was given last.
func (s *Scenario) blame(what, remedy string, keys ...string) *problem.Error {
	for _, a := range slices.Backward(s.assignments) {
		if slices.Contains(keys, a.Key) {
			return a.Origin.problem(a.Key, what, remedy)
		}
	}
	return s.source.origin.problem(keys[0], what, remedy)
}
