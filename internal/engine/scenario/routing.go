package scenario

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/protocols"
)

// Protocol returns routing.protocol or, if groups differ in it, their protocols joined by "+".
func (s *Scenario) Protocol() string {
	var names []string
	for _, part := range s.parts() {
		if !slices.Contains(names, part.protocol.name) {
			names = append(names, part.protocol.name)
		}
	}
	return strings.Join(names, "+")
}

// mainProtocol returns the name and settings of the protocol that the warnings are about: that of the largest group, without its wrappers.
func (s *Scenario) mainProtocol() (name string, settings any) {
	part := slices.MaxFunc(s.parts(), func(a, b *Scenario) int { return a.core.Nodes - b.core.Nodes })
	return setting.Innermost(part.protocol.name, part.protocolSettings)
}

// prepareProtocols returns the factory of all nodes. Groups with the same protocol and settings are prepared once.
func (s *Scenario) prepareProtocols(config *sim.Config) (protocols.Factory, []string, error) {
	world, parts := config.World(), s.parts()
	world.OneWayLinks = slices.ContainsFunc(config.Groups, func(g sim.Group) bool { return g.Power != config.Groups[0].Power })
	factories := make([]protocols.Factory, len(parts))
	for i, part := range parts {
		same := slices.IndexFunc(parts[:i], func(other *Scenario) bool {
			return other.protocol.name == part.protocol.name && reflect.DeepEqual(other.protocolSettings, part.protocolSettings)
		})
		var err error
		if same >= 0 {
			factories[i] = factories[same]
		} else if factories[i], err = part.protocol.definition.Prepare(part.protocolSettings, world); err != nil {
			return nil, nil, part.refusal(err, "routing.protocol")
		}
	}
	if len(parts) == 1 {
		return factories[0], nil, nil
	}
	groups := config.Groups
	return func(node protocols.Node) protocols.Protocol { return factories[sim.GroupOf(groups, node.ID())](node) }, s.separateProtocols(groups), nil
}

// separateProtocols keeps a built-in protocol from packets that it cannot read. Those that a
// user adds may be written to work together, so they all count as one family.
func (s *Scenario) separateProtocols(groups []sim.Group) (warnings []string) {
	var first *group
	for i, g := range s.groups {
		if base, _ := setting.Innermost(g.protocol.name, g.protocolSettings); slices.Contains(s.source.schema.builtin, base) {
			groups[i].Family = base
		}
		switch {
		case groups[i].Nodes == 0 || groups[i].Family == "beacons" || len(warnings) > 0:
		case first == nil:
			first = g
		case groups[i].Family != groups[slices.Index(s.groups, first)].Family:
			warnings = append(warnings, g.blame(fmt.Sprintf("the group %s runs %s and the group %s runs %s, so they share the channel but find no routes through each other",
				first.name, first.protocol.name, g.name, g.protocol.name), "", "routing.protocol").Error())
		}
	}
	return warnings
}
