package scenario

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
)

// Catalog holds the protocols and movement models that scenarios can name.
type Catalog struct {
	Protocols []protocols.Definition
	// Builtin counts the first of Protocols, which ship with terminode.
	Builtin int
	// Models adds to the built-in movement models.
	Models []mobility.Definition
	// Program names the program that has added protocols or models. It is empty if there are none.
	Program string
}

// AllModels returns the built-in movement models and the added ones.
func (c Catalog) AllModels() []mobility.Definition { return slices.Concat(mobility.Models(), c.Models) }

// Check reports a mistake in the definitions, such as a name used twice.
func (c Catalog) Check() error {
	_, err := newSchema(c)
	return err
}

// schema is every key that a catalog allows.
type schema struct {
	program   string
	core      []setting.Field
	models    []option[mobility.Definition]
	protocols []option[protocols.Definition]
	keys      []string
	// failure holds the keys of an entry of failures, and builtin the names of the protocols that ship with terminode.
	failure []setting.Field
	builtin []string
	// common holds, in a group's schema, the keys that only the whole scenario has.
	common []string
}

// option is a model or a protocol with its keys.
type option[T any] struct {
	name       string
	definition T
	fields     []setting.Field
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

func addOption[T any](options []option[T], name, prefix string, definition T, settings func() any) ([]option[T], error) {
	if !validName.MatchString(name) || name == "protocol" {
		return nil, fmt.Errorf("%q cannot name a protocol or movement model; use lower-case letters, digits and hyphens", name)
	}
	if slices.Contains(optionNames(options), name) {
		return nil, fmt.Errorf("the name %q is defined twice; give yours another", name)
	}
	fields, err := setting.Describe(prefix, settings())
	return append(options, option[T]{name, definition, fields}), err
}

func optionNames[T any](options []option[T]) []string {
	names := make([]string, len(options))
	for i, o := range options {
		names[i] = o.name
	}
	return names
}

// findOption returns the named option, or one without fields.
func findOption[T any](options []option[T], name string) option[T] {
	if i := slices.Index(optionNames(options), name); i >= 0 {
		return options[i]
	}
	return option[T]{}
}

func newSchema(catalog Catalog) (*schema, error) {
	core, err := setting.Describe("", &settings{})
	if err != nil {
		return nil, err
	}
	s := &schema{program: catalog.Program, core: core, keys: setting.Keys(core)}
	if s.failure, err = setting.Describe("", &failureSettings{}); err != nil {
		return nil, err
	}
	for _, m := range catalog.AllModels() {
		if s.models, err = addOption(s.models, m.Name(), "mobility.", m, m.NewSettings); err != nil {
			return nil, err
		}
		for _, key := range setting.Keys(s.models[len(s.models)-1].fields) {
			if _, taken := setting.Find(core, key); taken {
				return nil, fmt.Errorf("the movement model %s cannot have a setting %s; give it another key", m.Name(), key)
			}
			s.keys = append(s.keys, key)
		}
	}
	for _, p := range catalog.Protocols {
		if s.protocols, err = addOption(s.protocols, p.Name(), "routing."+p.Name()+".", p, p.NewSettings); err != nil {
			return nil, err
		}
		s.keys = append(s.keys, setting.Keys(s.protocols[len(s.protocols)-1].fields)...)
	}
	s.builtin = optionNames(s.protocols[:catalog.Builtin])
	for i := range core {
		switch core[i].Key {
		case "mobility.model":
			core[i].Choices = optionNames(s.models)
		case "routing.protocol":
			core[i].Choices = optionNames(s.protocols)
		case "output.tables":
			core[i].Choices = results.TableNames()
		}
	}
	return s, nil
}

// children lists the keys and sections directly under a section, or under the top if that is "".
func (s *schema) children(section string) []string {
	var names []string
	for _, key := range s.keys {
		if rest, ok := strings.CutPrefix("."+key, strings.TrimSuffix("."+section, ".")+"."); ok {
			if name, _, _ := strings.Cut(rest, "."); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// Fields describes every key, once for each movement model that has it. It is empty if Check fails.
func (c Catalog) Fields() []setting.Field {
	s, err := newSchema(c)
	if err != nil {
		return nil
	}
	fields := s.core
	for _, m := range s.models {
		fields = append(fields, m.fields...)
	}
	for _, p := range s.protocols {
		fields = append(fields, p.fields...)
	}
	return fields
}
