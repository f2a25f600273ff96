package scenario

import (
	"fmt"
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
	// model is empty if the movement comes from a file.
	model            option[mobility.Definition]
	modelSettings    any
	protocol         option[protocols.Definition]
	protocolSettings any
	warnings         []string
}

// Name returns the built-in name, the name of the run that saved the file, or the file's name without its extension.
func (s *Scenario) Name() string { return s.source.name }

// Protocol returns routing.protocol.
func (s *Scenario) Protocol() string { return s.protocol.name }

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
	for _, key := range s.inputKeys() {
		path, _ := s.Get(key)
		paths = append(paths, path.Data.(string))
	}
	return paths
}

func (s *Scenario) inputKeys() []string {
	return slices.DeleteFunc([]string{"mobility.file", "mobility.placement", "traffic.file"}, func(key string) bool {
		path, _ := s.Get(key)
		return path.Data == "" || s.displacedBy(key) != ""
	})
}

// Value is what a key is set to.
type Value = setting.Value

// Get returns any key's value, also that of a model or protocol that the scenario does not use.
func (s *Scenario) Get(key string) (Value, bool) {
	key = strings.ToLower(strings.TrimSpace(key))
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

// YAML returns the keys that have an effect, with absolute paths. Running it repeats the run.
// A value that only follows another key, such as a preset's, stands in a comment,
// so that it still follows when that key is changed.
func (s *Scenario) YAML() []byte {
	var text strings.Builder
	var open []string
	write := func(field setting.Field, settings any) {
		value := field.Get(settings)
		if s.displacedBy(field.Key) != "" || value.Data == "" && strings.HasPrefix(field.Key, "mobility.") && s.model.name == "" {
			return
		}
		path := strings.Split(field.Key, ".")
		sections, name := path[:len(path)-1], path[len(path)-1]
		for depth, section := range sections {
			if len(open) <= depth || !slices.Equal(open[:depth+1], sections[:depth+1]) {
				fmt.Fprintf(&text, "%*s%s:\n", 2*depth, "", section)
			}
		}
		open = sections
		switch {
		case field.Published != "" && s.rank(field.Key) < 0:
			name, value.Text = "# "+name, value.Text+s.publishedRemark(field)
		case s.follows(field.Key):
			name = "# " + name
		}
		fmt.Fprintf(&text, "%*s%s: %s\n", 2*len(sections), "", name, value.Text)
	}
	for _, field := range s.source.schema.core {
		write(field, &s.core)
		switch field.Key {
		case "mobility.model":
			for _, field := range s.model.fields {
				write(field, s.modelSettings)
			}
		case "routing.protocol":
			for _, field := range s.protocol.fields {
				write(field, s.protocolSettings)
			}
		}
	}
	return []byte(text.String())
}

func (s *Scenario) follows(key string) bool {
	if s.rank(key) >= 0 {
		return false
	}
	switch key {
	case "traffic.stop", "mac.data_rate", "mac.basic_rate", "mac.queue_length":
		return true
	}
	return strings.HasPrefix(key, "radio.") && key != "radio.preset"
}
