//go:build ns2

package tracefile

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// agreeWithNS2 has ns-2 play a file of nodes numbered from 0, and compares where it puts them.
func agreeWithNS2(t *testing.T, text string, movement mobility.Movement, offset spatial.Point) {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "ns", "testdata/positions.tcl", saved(t, text), fmt.Sprint(movement.Nodes)).CombinedOutput()
	compared := 0
	for line := range strings.Lines(string(output)) {
		var node int
		var seconds float64
		var got spatial.Point
		if _, err := fmt.Sscanf(line, "position %d %g %g %g", &node, &seconds, &got.X, &got.Y); err != nil {
			continue
		}
		compared++
		if want, _ := stateAt(movement, node, kernel.Seconds(seconds)); !(got.Sub(offset).Dist(want) < 0.01) {
			t.Fatalf("ns-2 has node %d at %v after %g s, want %v", node, got.Sub(offset), seconds, want)
		}
	}
	if err != nil || compared != 120*movement.Nodes {
		t.Fatalf("ns-2 gave %d positions and %v:\n%.2000s", compared, err, output)
	}
}

func TestNS2PlaysWhatIsWritten(t *testing.T) {
	movements := movementsToWrite(t)
	for name, offset := range map[string]spatial.Point{
		"static": {}, "random-waypoint": {}, "towns": {}, "country": {}, "radios": {}, "ONE": {}, "no initial position": {},
		"a timed set jumps and stops": {}, "BonnMotion with a jump": {}, "a dash into place": {}, "negative": {X: 201, Y: 201},
		"vehicles exist from their first step to their last": {Y: 2},
	} {
		t.Run(name, func(t *testing.T) {
			text, _ := written(t, movements[name])
			agreeWithNS2(t, text, movements[name], offset)
		})
	}
}

func TestSetdestFilesReadAsNS2PlaysThem(t *testing.T) {
	for _, arguments := range []string{"-v 1 -n 10 -p 2 -M 20 -t 300 -x 800 -y 400", "-v 2 -n 10 -s 1 -m 1 -M 20 -t 300 -P 2 -p 5 -x 800 -y 400"} {
		setdest := exec.CommandContext(t.Context(), "setdest", strings.Fields(arguments)...)
		setdest.Dir = t.TempDir()
		text, err := setdest.Output()
		must(t, err)
		trace, err := parse(string(text), Options{})
		must(t, err)
		agreeWithNS2(t, string(text), trace.Movement, spatial.Point{})
	}
}
