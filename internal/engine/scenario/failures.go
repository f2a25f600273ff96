package scenario

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

const (
	failuresKey = "failures"
	maxFailures = 10_000
)

// failureSettings are the keys of one entry of the list. The entry N has them as failures.N.KEY.
type failureSettings struct {
	Group string
	Nodes []string
	Share float64     `min:"0" max:"1"`
	At    kernel.Time `max:"100d"`
	For   kernel.Time `min:"1us" max:"100d"`
}

type failure struct {
	failureSettings
	// key is failures.N.
	key    string
	origin Origin
	// given holds the last assignment to each key, by its last part.
	given map[string]assignment
}

const failureExample = "write a list like [{group: sink, at: 40s}, {share: 0.1, at: 60s, for: 30s}]"

// noteFailures records an assignment to the whole list, which replaces it, or to a part of it.
// A key without a number belongs to the first entry.
func (s *Scenario) noteFailures(a assignment) error {
	if a.Key == failuresKey {
		return s.replaceFailures(a)
	}
	rest := a.Key[len(failuresKey)+1:]
	number, key, _ := strings.Cut(rest, ".")
	index, err := strconv.Atoi(number)
	if err != nil {
		index, key = 0, rest
	}
	if index < 0 || index > len(s.failures) || index == maxFailures {
		return a.Origin.problem(a.Key, fmt.Sprintf("the list has %d entries, and may have %d", len(s.failures), maxFailures), "count them from 0")
	}
	if index == len(s.failures) {
		s.failures = append(s.failures, &failure{key: fmt.Sprintf("%s.%d", failuresKey, index), origin: a.Origin, given: map[string]assignment{}})
	}
	f, fields := s.failures[index], s.source.schema.failure
	if key == "" {
		return s.noteSection(a, failureExample)
	}
	field, known := setting.Find(fields, key)
	if !known {
		return a.Origin.problem(fmt.Sprintf("%.100s", a.Key), "unknown key", setting.Suggest(key, setting.Keys(fields)))
	}
	if bad := field.Set(&f.failureSettings, a.Value, ""); bad != nil {
		return a.Origin.problem(a.Key, bad.What, bad.Remedy)
	}
	f.given[key] = a
	return nil
}

func (s *Scenario) replaceFailures(a assignment) error {
	list, err := yamlfile.ParseValue("", a.Value)
	if err != nil || list.Kind == yamlfile.Scalar && list.Text != "" {
		return a.Origin.problem(a.Key, fmt.Sprintf("cannot be %.60q", a.Value), failureExample)
	}
	s.failures = nil
	if len(list.Fields) > 0 {
		list.Items = []*yamlfile.Node{list}
	}
	for i, item := range list.Items {
		entry := assignment{Override{fmt.Sprintf("%s.%d", failuresKey, i), item.String(), a.Origin}, a.rank}
		if lines := s.source.failureLines; a.rank == 0 && i < len(lines) {
			entry.Origin.Line = lines[i]
		}
		if err := s.noteFailures(entry); err != nil {
			return err
		}
	}
	return nil
}

// failureLinesIn returns where in its file each entry of the list begins.
func failureLinesIn(root *yamlfile.Node) (lines []int) {
	for _, field := range root.Fields {
		if field.Key == failuresKey {
			for _, item := range field.Value.Items {
				lines = append(lines, item.Line)
			}
		}
	}
	return lines
}

func (f *failure) has(key string) bool {
	_, given := f.given[key]
	return given
}

func (s *Scenario) resolveFailures() error {
	for _, f := range s.failures {
		switch {
		case !f.has("group") && !f.has("nodes") && !f.has("share"):
			return f.origin.problem(f.key, "does not say which nodes fail", "give group, nodes or share")
		case f.has("nodes") && (f.has("group") || f.has("share")):
			return f.origin.problem(f.key, "lists nodes, and also has a group or a share", "make two entries of it")
		case !f.has("at"):
			return f.origin.problem(f.key, "does not say when the nodes fail", "give a time, like at: 40s")
		case f.At >= s.core.Duration:
			at := f.given["at"]
			s.warn(at.Origin.problem(at.Key, "has no effect, because the run ends at "+units.FormatTime(s.core.Duration), ""))
		}
		if f.has("group") {
			if err := s.checkGroup(f.Group, f.given["group"]); err != nil {
				return err
			}
		}
	}
	return nil
}

// getFailures is Get for the list, or for a key in it.
func (s *Scenario) getFailures(key string) (Value, bool) {
	if key == failuresKey {
		text := "[" + strings.Join(s.failureEntries(), ", ") + "]"
		return Value{Data: text, Text: text}, true
	}
	for i, f := range s.failures {
		for _, field := range s.source.schema.failure {
			if key == f.key+"."+field.Key || i == 0 && key == failuresKey+"."+field.Key {
				return field.Get(&f.failureSettings), true
			}
		}
	}
	return Value{}, false
}

func (s *Scenario) failureEntries() (entries []string) {
	for _, f := range s.failures {
		var parts []string
		for _, field := range s.source.schema.failure {
			if f.has(field.Key) {
				parts = append(parts, field.Key+": "+field.Get(&f.failureSettings).Text)
			}
		}
		entries = append(entries, "{"+strings.Join(parts, ", ")+"}")
	}
	return entries
}

func (s *Scenario) failureLines() []line {
	if len(s.failures) == 0 {
		return nil
	}
	return []line{{key: failuresKey, value: "\n  - " + strings.Join(s.failureEntries(), "\n  - ")}}
}

// withFailures returns the movement with the radios switched off while they have failed.
func (s *Scenario) withFailures(p population) (mobility.Movement, []string, error) {
	if len(s.failures) == 0 {
		return p.Movement, nil, nil
	}
	var warnings []string
	outages, find := map[kernel.NodeID][]tracks.Span{}, NodeFinder(p.Movement)
	for i, f := range s.failures {
		nodes, err := s.failing(i, p, find)
		if err != nil {
			return mobility.Movement{}, nil, err
		}
		if share := f.given["share"]; len(nodes) == 0 && f.Share > 0 {
			warnings = append(warnings, share.Origin.problem(share.Key, "has no effect, because it comes to less than half a node", "").Error())
		}
		outage := tracks.Span{From: f.At, Until: kernel.Never}
		if f.For > 0 {
			outage.Until = f.At + f.For
		}
		for _, node := range nodes {
			outages[node] = append(outages[node], outage)
		}
	}
	movement := p.Movement
	movement.Track = func(node kernel.NodeID) mobility.Track { return tracks.SwitchOff(p.Track(node), outages[node]) }
	return movement, warnings, nil
}

// failing returns the nodes of an entry. Under one seed, a larger share holds the nodes of a smaller one.
func (s *Scenario) failing(entry int, p population, find func(id string) (kernel.NodeID, bool)) (nodes []kernel.NodeID, err error) {
	f := s.failures[entry]
	if listed := f.given["nodes"]; f.has("nodes") {
		for _, id := range f.Nodes {
			node, found := find(id)
			if !found {
				return nil, listed.Origin.problem(listed.Key, fmt.Sprintf("there is no node %.60q", id), "use the ids that `terminode positions` prints")
			}
			nodes = append(nodes, node)
		}
		return nodes, nil
	}
	first, end := kernel.NodeID(0), kernel.NodeID(p.Nodes)
	if f.has("group") {
		g := p.groups[s.groupIndex(f.Group)]
		first, end = g.First, g.End()
	}
	for node := first; node < end; node++ {
		nodes = append(nodes, node)
	}
	if !f.has("share") {
		return nodes, nil
	}
	rand := kernel.NewRand(s.Seed(), kernel.NodeID(entry), "failures")
	count := int(math.Round(f.Share * float64(len(nodes))))
	for i := range count {
		pick := i + rand.IntN(len(nodes)-i)
		nodes[i], nodes[pick] = nodes[pick], nodes[i]
	}
	return nodes[:count], nil
}

// NodeFinder returns a function that finds a node by its id.
func NodeFinder(m mobility.Movement) func(id string) (kernel.NodeID, bool) {
	byName := make(map[string]kernel.NodeID, len(m.Names))
	for node, name := range m.Names {
		byName[name] = kernel.NodeID(node)
	}
	return func(id string) (kernel.NodeID, bool) {
		if m.Names != nil {
			node, found := byName[id]
			return node, found
		}
		number, err := strconv.Atoi(id)
		return kernel.NodeID(number), err == nil && 0 <= number && number < m.Nodes
	}
}
