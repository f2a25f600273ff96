package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
)

// A group is a scenario of its own: the whole scenario's assignments, and then the group's, which outrank
// them all. So every rule that ties keys together holds within a group too.
type group struct {
	*Scenario
	name   string
	origin Origin
	own    []assignment
}

const (
	groupsKey = "groups"
	groupRank = 1 << 30
	maxGroups = 1000
	maxNodes  = 5_000_000
)

// movementSources are the keys that say where movement comes from. They exclude each other.
var movementSources = []string{"mobility.model", "mobility.file", positionsKey}

func sectionOf(key string) string {
	section, _, _ := strings.Cut(key, ".")
	return section
}

const groupKeys = "nodes, area, mobility, radio.power, radio.range, energy and routing"

// groupMayGive reports whether a key can differ between groups.
func groupMayGive(key string) bool {
	return slices.Contains([]string{"nodes", "area", "mobility", "energy", "routing"}, sectionOf(key)) || key == "radio.power" || key == "radio.range"
}

// forGroups returns the source as a group sees it: with fewer keys, and perhaps no nodes.
func (source Source) forGroups() *Source {
	schema := *source.schema
	schema.common = slices.DeleteFunc(slices.Clone(schema.keys), groupMayGive)
	schema.keys = slices.DeleteFunc(slices.Clone(schema.keys), func(key string) bool { return !groupMayGive(key) })
	schema.core = slices.Clone(schema.core)
	schema.core[slices.Index(setting.Keys(schema.core), "nodes")].Min = "0"
	source.schema = &schema
	return &source
}

// noteGroups records an assignment to the section groups, or to anything in it.
func (s *Scenario) noteGroups(a assignment) error {
	name, key, _ := strings.Cut(strings.TrimPrefix(a.Key[len(groupsKey):], "."), ".")
	if a.Key == groupsKey {
		return s.noteSection(a, "write a name and its keys, like {drones: {nodes: 12}}")
	}
	g, err := s.groupNamed(name, a)
	if err != nil {
		return err
	}
	if key == "" {
		return s.noteSection(a, "set one of its keys, such as "+a.Key+".nodes")
	}
	a.Key, a.Origin.group, a.rank = key, name, a.rank+groupRank
	return g.note(a)
}

// groupNamed finds a group, or adds it.
func (s *Scenario) groupNamed(name string, a assignment) (*group, error) {
	names := s.groupNames()
	if i := slices.Index(names, name); i >= 0 {
		return s.groups[i], nil
	}
	key, stem := fmt.Sprintf("%s.%.60s", groupsKey, name), func(name string) string { return strings.TrimRight(name, "0123456789") }
	var written []string
	for _, g := range s.groups {
		if len(g.assignments) > 0 && g.assignments[0].rank == groupRank && stem(g.name) != stem(name) {
			written = append(written, g.name)
		}
	}
	switch slip := Nearest(name, written); {
	case !validName.MatchString(name) || len(name) > 60:
		return nil, a.Origin.problem(key, "this cannot name a group", "begin with a letter, and use up to 60 letters, digits, hyphens and underscores")
	case a.rank > 0 && slip != "":
		return nil, a.Origin.problem(key, "there is no such group", "did you mean "+slip+"? To add a group of so similar a name, write it in the file")
	case len(names) == maxGroups:
		return nil, a.Origin.problem(key, fmt.Sprintf("there are more than %d groups", maxGroups), "use fewer")
	}
	g := &group{Scenario: &Scenario{given: map[string]assignment{}}, name: name, origin: a.Origin}
	if g.origin.group = name; len(s.groups) == 0 {
		g.source = s.source.forGroups()
	} else {
		g.source = s.groups[0].source
	}
	s.groups = append(s.groups, g)
	return g, nil
}

func (s *Scenario) groupNames() []string {
	names := make([]string, len(s.groups))
	for i, g := range s.groups {
		names[i] = g.name
	}
	return names
}

func (s *Scenario) groupIndex(name string) int {
	return slices.Index(s.groupNames(), strings.ToLower(name))
}

// checkGroup refuses a key's value unless it names a group.
func (s *Scenario) checkGroup(name string, at assignment) error {
	names := s.groupNames()
	if s.groupIndex(name) >= 0 {
		return nil
	}
	remedy := "the scenario has none; define it under groups"
	if len(names) > 0 {
		remedy = setting.Suggest(name, names)
	}
	return at.Origin.problem(at.Key, fmt.Sprintf("there is no group %.60q", name), remedy)
}

// gives reports whether the group itself sets a key that begins with one of the prefixes.
func (g *group) gives(prefixes ...string) bool {
	return slices.ContainsFunc(g.own, func(a assignment) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(a.Key, prefix) })
	})
}

// sharesMovement reports whether the group takes the scenario's movement as it is.
func (g *group) sharesMovement() bool { return !g.gives("mobility.", "area.") }

// takes reports whether one of the scenario's assignments has an effect in the group.
func (g *group) takes(a assignment) bool { return g.given[a.Key] == a && g.displacedBy(a.Key) == "" }

func (s *Scenario) resolveGroups() error {
	if len(s.groups) == 0 {
		return nil
	}
	s.core.Nodes = 0
	var takesFile *group
	for _, g := range s.groups {
		if err := s.resolveGroup(g); err != nil {
			return err
		}
		if g.core.Mobility.File == "" {
			s.core.Nodes += g.core.Nodes
		}
		if g.model.name != "" || g.gives(movementSources...) {
			continue
		}
		if takesFile != nil {
			return g.origin.problem("mobility", "this group and "+takesFile.name+" would both be the nodes of the scenario's "+s.movementSource(),
				"give one of them a mobility.model, mobility.file or mobility.positions of its own")
		}
		takesFile = g
	}
	for _, g := range s.groups {
		g.areaOfFile = s.readsMovement() && g.rank("area.width", "area.height") < 0
		g.noteUnused(g.own)
	}
	return s.checkNodes(s.core.Nodes, s.readsMovement())
}

func (s *Scenario) resolveGroup(g *group) error {
	g.own, g.assignments = g.assignments, nil
	for _, a := range s.assignments {
		_, isCore := setting.Find(s.source.schema.core, a.Key)
		ofOtherFile := isCore && sectionOf(a.Key) == "mobility" && g.gives("mobility.file")
		if a.Key != "nodes" && sectionOf(a.Key) != "traffic" && !ofOtherFile {
			g.assignments = append(g.assignments, a)
		}
	}
	g.assignments = append(g.assignments, g.own...)
	for _, a := range g.assignments {
		g.given[a.Key] = a
	}
	if err := g.resolve(); err != nil {
		return err
	}
	if g.model.name != "" && g.rank("nodes") < 0 {
		return g.origin.problem("nodes", "is missing", "say how many nodes the group has, or give it a mobility.file or mobility.positions")
	}
	return nil
}

// checkNodes checks the sum of all groups, to which files may still add.
func (s *Scenario) checkNodes(nodes int, more bool) error {
	last := s.groups[len(s.groups)-1].origin
	last.group = ""
	switch {
	case nodes > maxNodes:
		return last.problem(groupsKey, fmt.Sprintf("together they have %d nodes, past the limit of %d", nodes, maxNodes), "make them smaller")
	case nodes == 0 && !more:
		return last.problem(groupsKey, "all of them are empty", "give one of them nodes")
	}
	return nil
}

// parts returns the scenarios that the nodes follow: those of the groups, or else the whole.
func (s *Scenario) parts() []*Scenario {
	if len(s.groups) == 0 {
		return []*Scenario{s}
	}
	parts := make([]*Scenario, len(s.groups))
	for i, g := range s.groups {
		parts[i] = g.Scenario
	}
	return parts
}

// readsMovement reports whether any nodes come from a file.
func (s *Scenario) readsMovement() bool {
	return slices.ContainsFunc(s.parts(), func(part *Scenario) bool { return part.core.Mobility.File != "" })
}

// displacedByGroups reports whether the groups leave a key of the whole scenario without any use.
// It returns false for decided if the usual rules apply.
func (s *Scenario) displacedByGroups(key string) (displaced, decided bool) {
	switch section := sectionOf(key); {
	case len(s.groups) == 0:
		return false, false
	case section == "area":
		return !slices.ContainsFunc(s.groups, func(g *group) bool { return g.displacedBy(key) == "" }), true
	case section == "mobility":
		displaced = !slices.ContainsFunc(s.groups, func(g *group) bool { return !g.gives(movementSources...) })
		return displaced, displaced
	}
	return key == "nodes", key == "nodes"
}

// noteUnusedByGroups warns of the whole scenario's keys that no group takes, and returns those that no group may give.
func (s *Scenario) noteUnusedByGroups() (others []assignment) {
	for _, a := range s.assignments {
		switch {
		case len(s.groups) == 0 || !groupMayGive(a.Key):
			others = append(others, a)
		case a != s.given[a.Key] || a.Value == "" || slices.ContainsFunc(s.groups, func(g *group) bool { return g.takes(a) }):
		case a.Key == "nodes":
			s.warn(a.Origin.problem(a.Key, "has no effect, because the groups replace it", "set groups.NAME.nodes"))
		case a.rank > 0 || s.displacedBy(a.Key) != "":
			s.warn(a.Origin.problem(a.Key, "has no effect, because each group has its own or no use for it", "set groups.NAME."+a.Key))
		}
	}
	return others
}

// getInGroup is Get for a key under groups.
func (s *Scenario) getInGroup(key string) (Value, bool) {
	name, key, _ := strings.Cut(key, ".")
	if i := slices.Index(s.groupNames(), name); i >= 0 && groupMayGive(key) {
		return s.groups[i].Get(key)
	}
	return Value{}, false
}
