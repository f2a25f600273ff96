package tracefile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// wholeScript is what a file has shown of being a whole simulation. Then the commands that do not move nodes are skipped.
// In a mere movement file they are refused, since they are likely to be damage.
type wholeScript struct {
	isWhole bool
	// refusal is that of the first command skipped.
	refusal error
	skipped tally
	// sourced is the first command that runs another file.
	sourced tally
}

func (w *wholeScript) firstFault(err error) error {
	if w.isWhole {
		return err
	}
	return cmp.Or(w.refusal, err)
}

// computedMovement matches what moves a node from inside a loop, a procedure or a condition.
var computedMovement = regexp.MustCompile(`(?m)^[^#\n]*?[$\]]\S*\s+(setdest\s|set\s+[XY]_\s+[^\s\]]|random-motion\s+1)`)

var sourcing = regexp.MustCompile(`(?m)^[^#\n]*?(^|[\s{;])source\s+\S+`)

// pass deals with a command that is not a literal order to a node.
func (r *ns2Reader) pass(words []string) error {
	w := &r.whole
	w.isWhole = w.isWhole || len(words) == 3 && words[0] == "set" && strings.HasPrefix(words[2], "[new") && strings.Contains(words[2], "Simulator")
	if isBystander(words) {
		return nil
	}
	text := strings.Join(words, " ")
	switch {
	case words[0] == "$time":
		return r.Problem("this is a mobility file of NetSim, whose $time lines are not read", asTable)
	case computedMovement.MatchString(text) && len(words) > 2 && words[1] != "random-motion":
		return r.problemAt(r.here()-mark(strings.Count(text, "\n")), "this command computes movement, and loops, procedures and conditions are not read",
			"have the script print the commands with their numbers, by puts, and name that output")
	case computedMovement.MatchString(text):
		return r.Problem(textfile.Quote(text)+" is not a movement command that can be repeated: ns-2 draws the movement itself", "use mobility.model: random-waypoint in place of the file")
	case w.sourced.count == 0 && sourcing.MatchString(text):
		w.sourced.add(strings.TrimSpace(sourcing.FindString(text)), r.here())
	}
	if w.skipped.add(words[0], r.here()-mark(strings.Count(text, "\n"))); w.refusal == nil {
		w.refusal = r.unknown()
	}
	return nil
}

func (r *ns2Reader) unknown() error {
	remedy := "only set X_, set Y_, set Z_, setdest and switch ON or OFF are read; mend the line, and check that the file is not truncated"
	switch text := r.Text(); {
	case strings.Contains(text, "Agent/") || strings.Contains(text, "Application/"):
		remedy = "traffic goes in a file of its own, named by traffic.file"
	case strings.Contains(text, "$g("):
		remedy = "this looks like the activity file of SUMO's exporter; name its mobility file, or better the FCD file itself"
	}
	return r.Problem(textfile.Quote(r.Text())+" is not a movement command", remedy)
}

// finishScript tells what was skipped of a whole script, and numbers its nodes if it does.
func (r *ns2Reader) finishScript() error {
	w, nodes := &r.whole, r.roster.nodes
	switch {
	case !w.isWhole:
		return nil
	case len(nodes) == 0 && w.sourced.count > 0:
		return r.problemAt(w.sourced.line, "this ns-2 script places no node itself, and runs other files, as in "+textfile.Quote(w.sourced.node), "name the one that holds the movement")
	case len(nodes) == 0:
		return r.problemAt(max(w.skipped.line, 1), "this ns-2 script gives no node a position", "name a file with lines such as $node_(0) set X_ 100")
	case w.skipped.count > 0:
		what := fmt.Sprintf("this is a whole ns-2 script, and only its literal movement is read; its other commands, %d from here on, are skipped", w.skipped.count)
		if w.sourced.count > 0 {
			what += ", among them " + textfile.Quote(w.sourced.node)
		}
		r.warn(w.skipped.line, what, "set the radio, protocol and traffic in the scenario, and check that no node is missing")
	}
	// Until here, a node's id is its Tcl variable. It stays so if the nodes have several names.
	array, _, _ := textfile.NodeVariable("$" + nodes[0].id)
	numbers := map[string]bool{}
	if !slices.ContainsFunc(nodes, func(node *member[order]) bool {
		name, number, ok := textfile.NodeVariable("$" + node.id)
		numbers[number] = true
		return !ok || name != array
	}) && len(numbers) == len(nodes) && r.array == "" {
		for _, node := range nodes {
			_, node.id, _ = textfile.NodeVariable("$" + node.id)
		}
	}
	return nil
}
