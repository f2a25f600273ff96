package scenario

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
)

// Origin says where a value was written.
type Origin struct {
	File string // or another source, such as "--set"
	Line int    // 0 if there is none
	// Dir is what paths are relative to; "" is the working folder.
	Dir string
	// group is the group under which the key stood, if any.
	group string
}

func (o Origin) problem(key, what, remedy string) *problem.Error {
	if o.group != "" {
		key = groupsKey + "." + o.group + "." + key
	}
	return &problem.Error{File: o.File, Line: o.Line, Key: key, What: what, Remedy: remedy}
}

// Override gives a key a value.
type Override struct {
	Key string
	// Value is written as after --set KEY=, which is what yamlfile.Node.String gives.
	Value  string
	Origin Origin
}

// ParseSet reads the KEY=VALUE of a --set flag.
func ParseSet(text string) (Override, error) {
	key, value, err := setting.Split(text)
	if err != nil {
		return Override{}, fmt.Errorf("--set: %w", err)
	}
	return Override{key, value, Origin{File: "--set"}}, nil
}

// Overrides flattens a map, whose keys may be nested or dotted. Each result has its own line.
func Overrides(settings *yamlfile.Node, origin Origin) ([]Override, error) {
	if settings.Kind != yamlfile.Map && settings.String() != "" {
		origin.Line = settings.Line
		return nil, origin.problem("", fmt.Sprintf("expected settings, and found %.40q", settings.String()),
			"write lines of `key: value`, with a space after the colon; a movement file is named by mobility.file")
	}
	overrides := flatten("", settings, origin)
	lines := map[string]int{}
	for _, o := range overrides {
		if first, repeated := lines[o.Key]; repeated {
			return nil, o.Origin.problem(o.Key, fmt.Sprintf("already given on line %d", first), "keep one of the two")
		}
		lines[o.Key] = o.Origin.Line
	}
	return overrides, nil
}

func flatten(prefix string, node *yamlfile.Node, origin Origin) []Override {
	// No real key is this long. Below a longer one, every leaf of an alias would copy it.
	const longestKey = 200
	var overrides []Override
	for _, field := range node.Fields {
		origin.Line = field.Line
		if len(prefix)+len(field.Key) > longestKey {
			overrides = append(overrides, Override{Key: prefix + field.Key, Origin: origin})
		} else if len(field.Value.Fields) > 0 {
			overrides = append(overrides, flatten(prefix+field.Key+".", field.Value, origin)...)
		} else {
			overrides = append(overrides, Override{prefix + field.Key, field.Value.String(), origin})
		}
	}
	return overrides
}

// Nearest returns the name that word is most likely a slip for, or "" if none is close.
func Nearest(word string, names []string) string { return setting.Nearest(word, names) }
