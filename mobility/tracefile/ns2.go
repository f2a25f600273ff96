package tracefile

import (
	"fmt"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// liveComment begins what WriteNS2 has to say that ns-2 would not understand.
const liveComment = "#terminode "

type ns2Reader struct {
	*input
	script textfile.Script
	roster roster[order]
	// array is the Tcl name that the nodes share, such as $node_.
	array  string
	offset spatial.Point
	whole  wholeScript
	// heights says that a Z_ other than 0 was set. Until then, one of 0 changes nothing.
	heights bool
}

func readNS2(s *samples) error {
	if s.script == nil {
		s.script = &ns2Reader{input: s.input}
	}
	r := s.script
	r.script = textfile.Script{File: s.File, LiveComment: liveComment, Blocks: true}
	for r.script.Next() {
		if err := r.command(r.script.Words); err != nil {
			return r.whole.firstFault(err)
		}
	}
	return r.whole.firstFault(r.script.Err())
}

func (r *ns2Reader) movement() (mobility.Movement, error) {
	if err := r.finishScript(); err != nil {
		return mobility.Movement{}, err
	}
	names, nodes := r.roster.arrange(), r.roster.nodes
	for _, node := range nodes {
		sortOrders(node.records)
	}
	r.warnOfStandstill()
	return mobility.Movement{Nodes: len(nodes), Names: names, Track: func(node kernel.NodeID) mobility.Track {
		return newOrderTrack(nodes[node].records)
	}}, r.checkPlacements()
}

func (r *ns2Reader) command(words []string) (err error) {
	if words[0] == "offset" && len(words) == 3 {
		offset, err := r.place(words[1:])
		r.offset = offset.at
		return err
	}
	if !movesNode(words) {
		return r.pass(words)
	}
	id, err := r.nodeOf(words[0])
	if err != nil {
		return err
	}
	o := order{at: beforeRun, line: r.here()}
	if r.script.At != "" {
		seconds, err := r.seconds(r.script.At)
		if err != nil {
			return err
		}
		o.at = kernel.Seconds(seconds)
	}
	switch words[1] {
	case "setdest":
		err = r.destination(&o, words[2:])
	case "set":
		err = r.placement(&o, words[2:])
	default:
		err = r.radio(&o, words[1:])
	}
	if err != nil || o.verb == setZ && (r.options.Flat || o.to.X == 0 && o.at == beforeRun && !r.heights) {
		return err
	}
	r.heights = r.heights || o.verb == setZ
	return r.roster.add(r.input, id, o)
}

// movesNode tells the commands that are read.
func movesNode(words []string) bool {
	if len(words) < 2 || !strings.HasPrefix(words[0], "$") {
		return false
	}
	switch words[1] {
	case "setdest", "switch":
		return true
	case "on", "off", "ON", "OFF":
		return len(words) == 2
	}
	return words[1] == "set" && len(words) > 2 && (words[2] == "X_" || words[2] == "Y_" || words[2] == "Z_")
}

func (r *ns2Reader) nodeOf(word string) (id string, err error) {
	array, id, isNode := textfile.NodeVariable(word)
	switch {
	case r.whole.isWhole && !strings.ContainsAny(word[1:], "$["):
		return word[1:], nil
	case !isNode:
		return "", r.Problem(textfile.Quote(word)+" is not a node", "write a node as $node_(7), with a whole number; variables and loops are not read")
	case r.array == "":
		r.array = strings.Clone(array)
	case array != r.array:
		return "", r.Problem(fmt.Sprintf("nodes are named both %s and %s", textfile.Quote(r.array), textfile.Quote(array)), "use one name, with a number for each node")
	}
	return id, nil
}

// isBystander tells the commands that movement files hold for ns-2's oracle, its animator and its log.
func isBystander(words []string) bool {
	switch first := words[0]; {
	case first == "$god_", first == "$god", first == "puts":
		return true
	case len(words) == 1:
		return false
	case first == "set":
		// A variable does nothing until it is used, and that is refused.
		return len(words) == 3 && !strings.Contains(words[2], "Agent/") && !strings.Contains(words[2], "$node")
	}
	switch words[1] {
	case "initial_node_pos", "trace-annotate", "color", "label", "label-color", "shape", "add-mark", "delete-mark", "radius", "log-movement", "reset":
		return true
	}
	return words[1] == "random-motion" && len(words) == 3 && words[2] == "0"
}

func (r *ns2Reader) destination(o *order, words []string) error {
	if len(words) != 3 { // a fourth is a height in some of BonnMotion's exports, and a status in others
		return r.Problem(fmt.Sprintf("setdest has %d values and takes 3", len(words)), "write setdest X Y SPEED; if BonnMotion made the file, name its .movements.gz instead")
	}
	to, err := r.place(words[:2])
	if err != nil {
		return err
	}
	if o.speed, err = r.number(words[2], "speed"); o.speed < 0 {
		return r.Problem(fmt.Sprintf("the speed %g m/s is negative", o.speed), "give 0 or more")
	}
	o.verb, o.at, o.to = setDestination, max(o.at, 0), to.at.Sub(r.offset)
	return err
}

func (r *ns2Reader) placement(o *order, words []string) error {
	if len(words) != 2 {
		return r.Problem(textfile.Quote(r.Text())+" does not set a coordinate", "write set X_, Y_ or Z_ and one number, and check that the file is not truncated")
	}
	value, err := r.coordinate(words[1])
	switch o.to = (spatial.Point{X: value, Y: value}).Sub(r.offset); words[0] {
	case "Y_":
		o.verb = setY
	case "Z_":
		o.verb, o.to.X = setZ, value
	}
	return err
}

func (r *ns2Reader) radio(o *order, words []string) error {
	switch strings.ToLower(strings.Join(words, " ")) {
	case "switch on", "on":
		o.verb = switchOn
	case "switch off", "off":
		o.verb = switchOff
	default:
		return r.unknown()
	}
	return nil
}

// warnOfStandstill tells of a file that names new positions only at speed 0, as some for the CORE emulator do.
func (r *ns2Reader) warnOfStandstill() {
	var idle tally
	for _, node := range r.roster.nodes {
		start, _ := newOrderTrack(node.records).Next()
		for _, o := range node.records {
			if o.verb <= setY && o.at > 0 || o.verb == setDestination && o.speed > 0 {
				return
			}
			if o.verb == setDestination && o.to.Dist(start.From) > 1 {
				idle.add(node.id, o.line)
			}
		}
	}
	r.warnOfEach(idle, "no order in the file moves a node: each setdest has the speed 0, as here",
		"give the speeds; if the nodes should be at those positions at those times, "+asTable)
}

// checkPlacements finds the nodes that do not have exactly one initial position.
func (r *ns2Reader) checkPlacements() error {
	var unplaced, halfPlaced, replaced tally
	for _, node := range r.roster.nodes {
		var given [2]*order
		for i := 0; i < len(node.records) && node.records[i].at <= 0; i++ {
			if o := &node.records[i]; o.verb <= setY {
				if before := given[o.verb]; before != nil && o.at == beforeRun && before.to != o.to {
					replaced.add(node.id, o.line)
				}
				given[o.verb] = o
			}
		}
		switch line := node.records[0].line; {
		case given[setX] == nil && given[setY] == nil:
			unplaced.add(node.id, line)
		case given[setX] != nil && given[setY] != nil:
		case line == r.here() && r.Unended():
			return r.Problem("the file stops in the middle of placing "+nodeName(node.id), "it is truncated: copy or make it again")
		default:
			halfPlaced.add(node.id, line)
		}
	}
	r.warnOf(unplaced, "has no initial position, and starts at the origin", "set its X_ and Y_")
	r.warnOf(halfPlaced, "has only one initial coordinate, and the other is taken as 0", "set its X_ and Y_")
	r.warnOf(replaced, "is given a second initial position, which replaces the first", `for a jump, write $ns_ at TIME "$node_(N) set X_ …"`)
	return nil
}
