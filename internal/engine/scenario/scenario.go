package scenario

import (
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
)

// Scenario is a validated scenario with every default filled in. It never changes.
type Scenario struct {
	source      *Source
	assignments []assignment
	// given holds the last assignment to each key that has one.
	given map[string]assignment

	core settings
	// model is empty if the movement comes from a file or from listed positions.
	model            option[mobility.Definition]
	modelSettings    any
	protocol         option[protocols.Definition]
	protocolSettings any
	groups           []*group
	failures         []*failure
	// areaOfFile says that a group's model moves within the area of the other groups' files.
	areaOfFile bool
	warnings   []string
}

// Name returns the built-in name, the name of the run that saved the file, or the file's name without its extension.
func (s *Scenario) Name() string { return s.source.name }

// Seed returns seed.
func (s *Scenario) Seed() uint64 { return uint64(s.core.Seed) }

// Duration returns duration.
func (s *Scenario) Duration() kernel.Time { return s.core.Duration }

// Output is what a run writes.
type Output struct {
	Format string
	Tables []string
}

// Output returns output.format and output.tables.
func (s *Scenario) Output() Output {
	return Output{s.core.Output.Format, slices.Clone(s.core.Output.Tables)}
}

// Inputs lists the absolute paths of the files that Build reads.
func (s *Scenario) Inputs() []string {
	var paths []string
	for _, in := range s.inputs() {
		paths = append(paths, in.path)
	}
	return paths
}

// An input is a file, and the key of a scenario or a group that names it.
type input struct {
	of        *Scenario
	key, path string
}

func (s *Scenario) inputs() (inputs []input) {
	add := func(of *Scenario, keys ...string) {
		for _, key := range keys {
			if path, _ := of.Get(key); path.Data != "" && of.displacedBy(key) == "" {
				inputs = append(inputs, input{of, key, path.Data.(string)})
			}
		}
	}
	for _, part := range s.parts() {
		add(part, "mobility.file", "mobility.placement")
	}
	add(s, "traffic.file", buildingsFileKey)
	return inputs
}

// Value is what a key is set to.
type Value = setting.Value

// Get returns any key's value, also that of a model or protocol that the scenario does not use.
func (s *Scenario) Get(key string) (Value, bool) {
	key = strings.ToLower(strings.TrimSpace(key))
	if inGroup, ok := strings.CutPrefix(key, groupsKey+"."); ok {
		return s.getInGroup(inGroup)
	}
	if sectionOf(key) == failuresKey {
		return s.getFailures(key)
	}
	schema := s.source.schema
	if field, ok := setting.Find(schema.core, key); ok {
		return field.Get(&s.core), true
	}
	if field, ok := setting.Find(s.model.fields, key); ok {
		return field.Get(s.modelSettings), true
	}
	from := func(field setting.Field, settings any) (Value, bool) {
		err := s.apply([]setting.Field{field}, settings)
		return field.Get(settings), err == nil
	}
	for _, m := range schema.models {
		if field, ok := setting.Find(m.fields, key); ok {
			if value, ok := from(field, m.definition.NewSettings()); ok {
				return value, true
			}
		}
	}
	for _, p := range schema.protocols {
		if field, ok := setting.Find(p.fields, key); ok {
			return from(field, p.definition.NewSettings())
		}
	}
	return Value{}, false
}

func (s *Scenario) follows(key string) bool {
	if s.rank(key) >= 0 {
		return false
	}
	switch key {
	case "traffic.stop", "mac.data_rate", "mac.basic_rate", "mac.queue_length", "mac.queue_lifetime", "mac.rts_threshold":
		return true
	}
	return strings.HasPrefix(key, "radio.") && key != "radio.preset"
}
