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
}

func readNS2(in *input) (mobility.Movement, error) {
	r := &ns2Reader{input: in, script: textfile.Script{File: in.File, LiveComment: liveComment}}
	for r.script.Next() {
		if err := r.command(r.script.Words); err != nil {
			return mobility.Movement{}, err
		}
	}
	if err := r.script.Err(); err != nil {
		return mobility.Movement{}, err
	}
	names, nodes := r.roster.arrange(), r.roster.nodes
	for _, node := range nodes {
		sortOrders(node.records)
	}
	return mobility.Movement{Nodes: len(nodes), Names: names, Track: func(node kernel.NodeID) mobility.Track {
		return newOrderTrack(nodes[node].records)
	}}, r.checkPlacements()
}

func (r *ns2Reader) command(words []string) (err error) {
	o := order{at: beforeRun, line: int32(r.Line)}
	if r.script.At != "" {
		seconds, err := r.seconds(r.script.At)
		if err != nil {
			return err
		}
		o.at = kernel.Seconds(seconds)
	}
	array, id, isNode := textfile.NodeVariable(words[0])
	switch {
	case isBystander(words):
		return nil
	case words[0] == "offset" && len(words) == 3:
		r.offset, err = r.point(words[1:])
		return err
	case !isNode && strings.HasPrefix(words[0], "$node"):
		return r.Problem(textfile.Quote(words[0])+" is not a node", "write a node as $node_(7), with a whole number; variables and loops are not read")
	case !isNode || len(words) == 1:
		return r.unknown()
	case words[1] == "setdest":
		err = r.destination(&o, words[2:])
	case words[1] == "set" && len(words) == 4 && words[2] == "Z_":
		return r.height(words[3])
	case words[1] == "set":
		err = r.placement(&o, words[2:])
	default:
		err = r.radio(&o, words[1:])
	}
	if err != nil {
		return err
	}
	if r.array == "" {
		r.array = strings.Clone(array)
	}
	if array != r.array {
		return r.Problem(fmt.Sprintf("nodes are named both %s and %s", textfile.Quote(r.array), textfile.Quote(array)), "use one name, with a number for each node")
	}
	return r.roster.add(r.input, id, o)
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

func (r *ns2Reader) destination(o *order, words []string) (err error) {
	if len(words) != 3 { // a fourth is a height in some of BonnMotion's exports, and a status in others
		return r.Problem(fmt.Sprintf("setdest has %d values and takes 3", len(words)), "write setdest X Y SPEED; if BonnMotion made the file, name its .movements.gz instead")
	}
	if o.to, err = r.point(words[:2]); err != nil {
		return err
	}
	if o.speed, err = r.number(words[2], "speed"); o.speed < 0 {
		return r.Problem(fmt.Sprintf("the speed %g m/s is negative", o.speed), "give 0 or more")
	}
	o.verb, o.at, o.to = setDestination, max(o.at, 0), o.to.Sub(r.offset)
	return err
}

func (r *ns2Reader) placement(o *order, words []string) error {
	if len(words) != 2 || words[0] != "X_" && words[0] != "Y_" {
		return r.Problem(textfile.Quote(r.Text())+" does not set a coordinate", "write set X_, Y_ or Z_ and one number, and check that the file is not truncated")
	}
	value, err := r.coordinate(words[1])
	if o.to = (spatial.Point{X: value, Y: value}).Sub(r.offset); words[0] == "Y_" {
		o.verb = setY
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

func (r *ns2Reader) unknown() error {
	remedy := "only set X_, set Y_, set Z_, setdest and switch ON or OFF are read; remove the rest, and check that the file is not truncated"
	switch text := r.Text(); {
	case strings.Contains(text, "Agent/") || strings.Contains(text, "Application/"):
		remedy = "traffic goes in a file of its own, named by traffic.file"
	case strings.Contains(text, "$g("):
		remedy = "this looks like the activity file of SUMO's exporter; name its mobility file, or better the FCD file itself"
	}
	return r.Problem(textfile.Quote(r.Text())+" is not a movement command", remedy)
}

// checkPlacements finds the nodes that do not have exactly one initial position.
func (r *ns2Reader) checkPlacements() error {
	var unplaced, halfPlaced, replaced tally
	for _, node := range r.roster.nodes {
		var given [2]*order
		for i := 0; i < len(node.records) && node.records[i].at <= 0; i++ {
			if o := &node.records[i]; o.verb <= setY {
				if before := given[o.verb]; before != nil && o.at == beforeRun && before.to != o.to {
					replaced.add(node.id, int(o.line))
				}
				given[o.verb] = o
			}
		}
		switch line := int(node.records[0].line); {
		case given[setX] == nil && given[setY] == nil:
			unplaced.add(node.id, line)
		case given[setX] != nil && given[setY] != nil:
		case line == r.Line && r.Unended():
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
