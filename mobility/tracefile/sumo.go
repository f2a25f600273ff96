package tracefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/mobility"
)

// personMark sets the ids of persons apart, since SUMO lets a person and a vehicle share one.
const personMark = "person:"

type sumoReader struct {
	samples
	tags tagScanner

	opened, closed, inStep bool
	now                    float64
	steps                  []float64 // the times of those that list anyone
	// SUMO copies its settings into a comment.
	sawSettings, sawGeo bool
}

// readSUMO reads SUMO's floating car data.
func readSUMO(in *input) (mobility.Movement, error) {
	r := &sumoReader{samples: samples{input: in}}
	r.tags = tagScanner{File: in.File, comment: r.comment}
	for r.tags.next() {
		if err := r.tag(); err != nil {
			return mobility.Movement{}, err
		}
	}
	if err := r.tags.err(); err != nil {
		return mobility.Movement{}, err
	}
	if !r.closed {
		return mobility.Movement{}, in.Problem("the file ends without </fcd-export>", truncatedRemedy)
	}
	r.namePersons()
	r.sort()
	r.markAbsences()
	units, likely := in.options.Units, Units("")
	if r.sawGeo { // which SUMO ignores on a network without a projection
		likely = Degrees
	} else if r.sawSettings && units == "" {
		units = Metres
	}
	_, err := r.toMetres(units, likely)
	if err == nil {
		err = r.refuseDoubles(false)
	}
	return r.movement(Listed), err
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
		return r.Problem("this is XML of the kind "+textfile.Quote(name)+", not SUMO's fcd-export", "run sumo with --fcd-output FILE, and name that file")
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
		return r.checkTime(r.now)
	}
	r.now, err = r.seconds(word)
	return err
}

func (r *sumoReader) position(mark string) (err error) {
	if !r.inStep {
		return r.Problem("the <"+r.tags.name+"> stands outside any <timestep>", "check that the file is whole, as SUMO wrote it")
	}
	words := [...]string{"id", "x", "y"}
	for i, name := range words {
		if words[i], err = r.tags.attribute(name); err != nil {
			return err
		}
	}
	at, err := r.point(words[1:])
	if err != nil {
		return err
	}
	if len(r.steps) == 0 || r.steps[len(r.steps)-1] != r.now {
		r.steps = append(r.steps, r.now)
	}
	return r.put(mark+words[0], r.now, at)
}

// namePersons gives persons their own ids back, unless a vehicle has one of them.
func (r *sumoReader) namePersons() {
	var persons []*member[sample]
	shared := false
	for _, node := range r.nodes {
		if id, isPerson := strings.CutPrefix(node.id, personMark); isPerson {
			persons, shared = append(persons, node), shared || id == "" || r.byID[id] != nil
		}
	}
	if 0 < len(persons) && len(persons) < len(r.nodes) {
		r.warn(int(persons[0].records[0].line), fmt.Sprintf("persons are nodes like the vehicles: %d of the %d", len(persons), len(r.nodes)),
			"to leave them out, run sumo with --person-device.fcd.probability 0")
	}
	for i := 0; i < len(persons) && !shared; i++ {
		persons[i].id = persons[i].id[len(personMark):]
	}
}

// markAbsences finds the vehicles that are missing from steps between their first and their last,
// as while SUMO teleports them or they are outside a filter.
func (r *sumoReader) markAbsences() {
	slices.Sort(r.steps)
	steps := slices.Compact(r.steps)
	var absences tally
	for _, node := range r.nodes {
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
				absences.add(node.id, int(from.line))
			}
		}
	}
	if r.options.Presence == "" {
		r.warnOf(absences, "is missing from the steps after this one, and its radio is off until it is back", "set mobility.presence to listed if that is right")
	}
}
