package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
)

// line is a key with its value, as YAML writes it.
type line struct {
	key, value string
	// comment is set for a value that only follows another key.
	comment bool
}

// YAML returns the keys that have an effect, with absolute paths. Running it repeats the run.
// A value that only follows another key, such as a preset's, stands in a comment,
// so that it still follows when that key is changed.
func (s *Scenario) YAML() []byte {
	lines := s.lines()
	var text strings.Builder
	var open []string
	for _, l := range slices.Concat(lines, s.groupLines(lines), s.failureLines()) {
		path := strings.Split(l.key, ".")
		sections, name := path[:len(path)-1], path[len(path)-1]
		for depth, section := range sections {
			if len(open) <= depth || !slices.Equal(open[:depth+1], sections[:depth+1]) {
				fmt.Fprintf(&text, "%*s%s:\n", 2*depth, "", quoteName(section))
			}
		}
		if open = sections; l.comment {
			name = "# " + name
		}
		fmt.Fprintf(&text, "%*s%s:%s\n", 2*len(sections), "", name, l.value)
	}
	return []byte(text.String())
}

// quoteName keeps a group named null from being read as nothing.
func quoteName(name string) string {
	if name == "null" {
		return `"null"`
	}
	return name
}

func (s *Scenario) lines() []line {
	var lines []line
	add := func(field setting.Field, settings any) {
		value := field.Get(settings)
		if s.displacedBy(field.Key) != "" || value.Data == "" && strings.HasPrefix(field.Key, "mobility.") && s.model.name == "" {
			return
		}
		l := line{field.Key, " " + value.Text, s.follows(field.Key)}
		if field.Published != "" && s.rank(field.Key) < 0 {
			l.value, l.comment = l.value+s.publishedRemark(field), true
		}
		if field.Key == "traffic.flows" && s.flowPerSource() {
			l.value, l.comment = " one for each node of traffic.from", true
		}
		lines = append(lines, l)
	}
	for _, field := range s.source.schema.core {
		add(field, &s.core)
		switch field.Key {
		case "mobility.model":
			for _, field := range s.model.fields {
				add(field, s.modelSettings)
			}
		case "routing.protocol":
			for _, field := range s.protocol.fields {
				add(field, s.protocolSettings)
			}
		}
	}
	return lines
}

// groupLines leaves out what a group takes from the whole scenario's lines, so that it still follows them.
func (s *Scenario) groupLines(whole []line) []line {
	var lines []line
	for _, g := range s.groups {
		first := len(lines)
		for _, l := range g.lines() {
			if groupMayGive(l.key) && !l.comment && (g.rank(l.key) >= groupRank || !slices.Contains(whole, l)) {
				l.key = groupsKey + "." + g.name + "." + l.key
				lines = append(lines, l)
			}
		}
		if len(lines) == first {
			lines = append(lines, line{key: groupsKey + "." + quoteName(g.name), value: " {}"})
		}
	}
	return lines
}
