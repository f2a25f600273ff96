// Package setting reads and writes the fields of a tagged struct as scenario keys.
// protocols.Define describes the tags.
package setting

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/kernel"
)

// Path is the type of a setting that names a file. It holds an absolute path, or "" for none.
type Path string

// Span is the type of a setting that is written [earliest, latest], or as one time.
type Span [2]kernel.Time

// Field is one key, and where a settings struct keeps it.
type Field struct {
	Key, Doc string
	// Unit is one of package units, and Min and Max are as a user would type them, or empty.
	Unit, Min, Max string
	Choices        []string
	// Published is the value that routing.as_published gives the key, as a user would type it, or empty.
	Published string
	index     []int
}

var (
	timeType = reflect.TypeFor[kernel.Time]()
	pathType = reflect.TypeFor[Path]()
	spanType = reflect.TypeFor[Span]()

	validKey  = regexp.MustCompile(`^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*$`)
	wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)
)

// Describe lists the keys of the struct that settings points to, each after prefix.
// An error is the fault of whoever declared the struct.
func Describe(prefix string, settings any) ([]Field, error) {
	pointer := reflect.TypeOf(settings)
	if pointer == nil || pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Struct {
		return nil, fmt.Errorf("the settings under %q must be a struct", strings.TrimSuffix(prefix, "."))
	}
	fields, err := describe(prefix, pointer.Elem(), nil)
	for i, field := range fields {
		if _, taken := Find(fields[:i], field.Key); taken {
			return nil, fmt.Errorf("two settings have the key %s", field.Key)
		}
	}
	if err != nil {
		return nil, err
	}
	return fields, Publish(fields, reflect.New(pointer.Elem()).Interface())
}

// Publish gives each field that has a published value that value, in the struct that settings points to.
func Publish(fields []Field, settings any) error {
	for _, field := range fields {
		if field.Published == "" {
			continue
		}
		if bad := field.Set(settings, field.Published, ""); bad != nil {
			return fmt.Errorf("setting %s: published: %s", field.Key, bad.What)
		}
	}
	return nil
}

func describe(prefix string, parent reflect.Type, index []int) ([]Field, error) {
	var fields []Field
	for i := range parent.NumField() {
		member := parent.Field(i)
		name, tagged := member.Tag.Lookup("key")
		isStruct := member.Type.Kind() == reflect.Struct
		embedded := member.Anonymous && isStruct
		if name == "-" || !member.IsExported() && !embedded {
			continue
		}
		if !tagged {
			name = strings.ToLower(wordStart.ReplaceAllString(member.Name, "${1}_${2}"))
		}
		inline := isStruct && (name == "" || embedded && !tagged)
		if !inline && !validKey.MatchString(name) {
			return nil, fmt.Errorf("the key %q of setting %s must be in snake_case", name, member.Name)
		}
		at := append(slices.Clip(index), i)
		if !isStruct {
			field, err := newField(prefix+name, member, at)
			if err != nil {
				return nil, fmt.Errorf("setting %s: %w", prefix+name, err)
			}
			fields = append(fields, field)
			continue
		}
		section := prefix
		if inner := member.Tag.Get(wrapsTag); inner != "" { // it stands beside its wrapper
			section = prefix[:strings.LastIndex(strings.TrimSuffix(prefix, "."), ".")+1] + inner + "."
		} else if !inline {
			section += name + "."
		}
		inner, err := describe(section, member.Type, at)
		if err != nil {
			return nil, err
		}
		fields = append(fields, inner...)
	}
	return fields, nil
}

func newField(key string, member reflect.StructField, index []int) (Field, error) {
	tag := member.Tag
	field := Field{Key: key, Doc: tag.Get("doc"), Unit: tag.Get("unit"), Min: tag.Get("min"), Max: tag.Get("max"), index: index}
	field.Published = tag.Get("published")
	if choices := tag.Get("choices"); choices != "" {
		field.Choices = strings.Split(strings.ReplaceAll(choices, " ", ""), ",")
	}
	leaf := member.Type
	for leaf.Kind() == reflect.Slice || leaf.Kind() == reflect.Array {
		leaf = leaf.Elem()
	}
	switch kind := leaf.Kind(); {
	case leaf == timeType:
		field.Unit = units.Seconds
	case kind != reflect.Bool && kind != reflect.String && kind != reflect.Float64 && !reflect.Zero(leaf).CanInt():
		return field, fmt.Errorf("a %s cannot be a setting; use bool, int, float64, string or kernel.Time", member.Type)
	case leaf.PkgPath() == "time":
		return field, fmt.Errorf("use kernel.Time in place of %s", leaf)
	case !units.Known(field.Unit):
		return field, fmt.Errorf("unknown unit %q; use m, m/s, deg or none", field.Unit)
	}
	for _, bound := range []string{field.Min, field.Max} {
		if _, err := units.Parse(bound, field.Unit); bound != "" && err != nil {
			return field, fmt.Errorf("min or max: %w", err)
		}
	}
	return field, nil
}

// wrapsTag marks the field in which protocols.Wrap keeps the inner protocol's settings, and gives its name.
const wrapsTag = "wraps"

// Innermost returns the name and the settings of the protocol inside all wrappers.
func Innermost(name string, settings any) (string, any) {
	for field, value := range reflect.ValueOf(settings).Elem().Fields() {
		if inner := field.Tag.Get(wrapsTag); inner != "" {
			return Innermost(inner, value.Addr().Interface())
		}
	}
	return name, settings
}

// Find returns the field with the key.
func Find(fields []Field, key string) (Field, bool) {
	if i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == key }); i >= 0 {
		return fields[i], true
	}
	return Field{}, false
}

// Keys lists the fields' keys.
func Keys(fields []Field) []string {
	keys := make([]string, len(fields))
	for i, field := range fields {
		keys[i] = field.Key
	}
	return keys
}

// Split parts "key=value", and brings the key to lower case.
func Split(assignment string) (key, value string, err error) {
	key, value, found := strings.Cut(assignment, "=")
	if key = strings.ToLower(strings.TrimSpace(key)); !found || key == "" {
		return "", "", &problem.Error{What: fmt.Sprintf("%.60q is not KEY=VALUE", assignment), Remedy: "write it like duration=60s"}
	}
	return key, value, nil
}

// Apply sets fields of the struct that settings points to from texts such as "hello_interval=2s".
// Keys are those of the tags, without routing.NAME before them.
// The text "routing.as_published=true" gives the other keys their published values.
func Apply(settings any, assignments ...string) error {
	fields, err := Describe("", settings)
	if err != nil {
		return err
	}
	const asPublished = "routing.as_published=true"
	if slices.Contains(assignments, asPublished) {
		if err := Publish(fields, settings); err != nil {
			return err
		}
	}
	for _, assignment := range assignments {
		if assignment == asPublished {
			continue
		}
		key, value, err := Split(assignment)
		if err != nil {
			return err
		}
		field, ok := Find(fields, key)
		if !ok {
			return &problem.Error{Key: key, What: "unknown key", Remedy: Suggest(key, Keys(fields))}
		}
		if bad := field.Set(settings, value, ""); bad != nil {
			return bad
		}
	}
	return nil
}
