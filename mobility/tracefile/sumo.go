package tracefile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// personMark sets the ids of persons apart, since SUMO lets a person and a vehicle share one.
const personMark = "person:"

// sumoNoPosition is the coordinate of a vehicle that is nowhere, as while it is teleported.
const sumoNoPosition = -1073741824

type sumoReader struct {
	*samples
	tags tagScanner

	opened, closed, inStep bool
	now                    float64
	// SUMO copies its settings into a comment.
	sawSettings, sawGeo bool
}

// readSUMO reads SUMO's floating car data.
func readSUMO(s *samples) error {
	r := &sumoReader{samples: s}
	r.tags = tagScanner{File: s.File, comment: r.comment}
	for r.tags.next() {
		if err := r.tag(); err != nil {
			return err
		}
	}
	if err := r.tags.err(); err != nil {
		return err
	}
	if !r.closed {
		return s.Problem("the file ends without </fcd-export>", truncatedRemedy)
	}
	// SUMO ignores --fcd-output.geo on a network without a projection.
	if s.stepped, s.likelyDegrees = true, r.sawGeo; !r.sawGeo && r.sawSettings && s.units == "" {
		s.units = Metres
	}
	return nil
}

func (r *sumoReader) comment(text string) {
	r.sawSettings = r.sawSettings || strings.Contains(text, "<fcd-output value=")
	r.sawGeo = r.sawGeo || strings.Contains(text, "<fcd-output.geo") && !strings.Contains(text, `<fcd-output.geo value="false"`)
}

func (r *sumoReader) tag() error {
	switch name := r.tags.name; {
	case r.closed:
		return r.Problem("the file goes on after </fcd-export>", "keep one run in a file")
	case !r.opened && name != "fcd-export":
		return r.refuseXML(name)
	case !r.opened:
		r.opened, r.closed = true, r.tags.empty
	case name == "fcd-export":
		return r.Problem("a second <fcd-export> begins inside the first", "keep one whole run in a file")
	case name == "/fcd-export":
		r.closed = true
	case name == "timestep":
		return r.step()
	case name == "/timestep":
		r.inStep = false
	case name == "vehicle":
		return r.position("")
	case name == "person":
		return r.position(personMark)
	}
	return nil
}

func (r *sumoReader) step() error {
	word, err := r.tags.attribute("time")
	if err != nil {
		return err
	}
	r.inStep = !r.tags.empty
	var isClock bool
	if r.now, isClock = readClock(word); isClock { // --human-readable-time
		return r.checkTime(r.here(), r.now)
	}
	r.now, err = r.seconds(word)
	return err
}

func (r *sumoReader) position(prefix string) (err error) {
	if !r.inStep {
		return r.Problem("the <"+r.tags.name+"> stands outside any <timestep>", "check that the file is whole, as SUMO wrote it")
	}
	words := [...]string{"id", "x", "y"}
	for i, name := range words {
		if words[i], err = r.tags.attribute(name); err != nil {
			return err
		}
	}
	if x, _ := textfile.Number(words[1]); x == sumoNoPosition {
		r.putNowhere(prefix+words[0], r.now)
		return nil
	}
	if z, ok := r.tags.find("z"); ok {
		return r.put(prefix+words[0], r.now, []string{words[1], words[2], z})
	}
	return r.put(prefix+words[0], r.now, words[1:])
}

// sumoSteps is what SUMO's output says beside its positions.
type sumoSteps struct {
	// listed holds the times of the steps that list anyone.
	listed  map[float64]bool
	nowhere tally
}

// putNowhere notes a step in which a node is listed without a position.
func (s *samples) putNowhere(id string, t float64) {
	if s.stepped = true; s.steps.listed == nil {
		s.steps.listed = map[float64]bool{}
	}
	s.steps.listed[t] = true
	s.steps.nowhere.add(id, s.here())
}

// namePersons gives persons their own ids back, unless a vehicle has one of them.
func (s *samples) namePersons() {
	var persons []*member[sample]
	shared := false
	for _, node := range s.nodes {
		if id, isPerson := strings.CutPrefix(node.id, personMark); isPerson {
			persons, shared = append(persons, node), shared || id == "" || s.byID[id] != nil
		}
	}
	if 0 < len(persons) && len(persons) < len(s.nodes) {
		s.warn(persons[0].records[0].line, fmt.Sprintf("persons are nodes like the vehicles: %d of the %d", len(persons), len(s.nodes)),
			"to leave them out, run sumo with --person-device.fcd.probability 0")
	}
	for i := 0; i < len(persons) && !shared; i++ {
		persons[i].id = persons[i].id[len(personMark):]
	}
}

// markAbsences finds the vehicles that are missing from steps between their first and their last,
// as while SUMO teleports them or they are outside a filter.
func (s *samples) markAbsences() {
	listed := map[float64]bool{}
	maps.Copy(listed, s.steps.listed)
	for one := range s.all {
		listed[one.t] = true
	}
	steps := slices.Sorted(maps.Keys(listed))
	var absences tally
	for _, node := range s.nodes {
		step := 0
		for i := range len(node.records) - 1 {
			from, to := &node.records[i], &node.records[i+1]
			if steps[step] != from.t {
				step, _ = slices.BinarySearch(steps, from.t)
			}
			if to.t == from.t {
				continue
			}
			if step++; steps[step] < to.t {
				from.leaves = true
				absences.add(node.id, from.line)
			}
		}
	}
	s.warnOf(s.steps.nowhere, "is at -1073741824, which is SUMO's value for no position, so it counts as missing from this step", "")
	if s.options.Presence == "" && absences.count > s.steps.nowhere.count {
		s.warnOf(absences, "is missing from the steps after this one, and its radio is off until it is back", "set mobility.presence to listed if that is right")
	}
}
