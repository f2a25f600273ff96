package tracefile

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fix is where a node should be at a time, to a centimetre.
type fix struct {
	node          string
	t             float64
	at            spatial.Point
	z             float64
	off, anyRadio bool
}

func on(node string, t, x, y float64) fix {
	return fix{node: node, t: t, at: spatial.Point{X: x, Y: y}}
}

func off(node string, t, x, y float64) fix {
	return fix{node: node, t: t, at: spatial.Point{X: x, Y: y}, off: true}
}

func (f fix) high(z float64) fix {
	f.z = z
	return f
}

func ids(movement mobility.Movement) []string {
	names := movement.Names
	for len(names) < movement.Nodes {
		names = append(names, strconv.Itoa(len(names)))
	}
	return names
}

func stateAt(movement mobility.Movement, node int, t kernel.Time) (place spatial.Point, isOff bool) {
	leg := legAt(movement, node, t)
	return leg.At(t), leg.Off
}

func legAt(movement mobility.Movement, node int, t kernel.Time) (current mobility.Leg) {
	track := movement.Track(kernel.NodeID(node))
	for leg, ok := track.Next(); ok && leg.Start <= t; leg, ok = track.Next() {
		current = leg
	}
	return current
}

func expect(t *testing.T, trace *Trace, fixes ...fix) {
	t.Helper()
	for _, want := range fixes {
		node := slices.Index(ids(trace.Movement), want.node)
		if node < 0 {
			t.Fatalf("there is no node %q among %q", want.node, ids(trace.Movement))
		}
		place, isOff := stateAt(trace.Movement, node, kernel.Seconds(want.t))
		if !(place.Dist(want.at) <= 0.01) || isOff != want.off && !want.anyRadio {
			t.Errorf("node %s at %g s: got %v, off %t; want %v, off %t", want.node, want.t, place, isOff, want.at, want.off)
		}
		leg := legAt(trace.Movement, node, kernel.Seconds(want.t))
		if z := leg.HeightAt(kernel.Seconds(want.t)); want.z != 0 && math.Abs(z-want.z) > 0.01 {
			t.Errorf("node %s at %g s is %g m high, want %g", want.node, want.t, z, want.z)
		}
	}
}

func parse(text string, options Options) (*Trace, error) {
	file, err := textfile.New("trace", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	s, err := newSamples("trace", options)
	if err == nil {
		err = s.readFile(file, "trace")
	}
	if err != nil {
		return nil, err
	}
	return s.trace()
}

func saved(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "saved")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// reading is a file, and what must be made of it.
type reading struct {
	text    string
	options Options
	ids     string // separated by spaces; not checked if empty
	fixes   []fix
	// warning is part of the only warning. If it is empty there must be none.
	warning string
}

func checkReadings(t *testing.T, cases map[string]reading) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			trace, err := parse(c.text, c.options)
			must(t, err)
			expect(t, trace, c.fixes...)
			if got := strings.Join(ids(trace.Movement), " "); c.ids != "" && got != c.ids {
				t.Errorf("got the ids %s, want %s", got, c.ids)
			}
			if len(trace.Warnings) != min(len(c.warning), 1) || !strings.Contains(strings.Join(trace.Warnings, ""), c.warning) {
				t.Errorf("got the warnings %q, want %q", trace.Warnings, c.warning)
			}
		})
	}
}

// refusal is a file, the line at fault, and part of the message.
type refusal struct {
	text    string
	line    int
	message string
	options Options
}

func checkRefusals(t *testing.T, cases []refusal) {
	t.Helper()
	for _, c := range cases {
		_, err := parse(c.text, c.options)
		bad, ok := errors.AsType[*problem.Error](err)
		if !ok || bad.File == "" || bad.Line != c.line || bad.Remedy == "" || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%.200q\ngot %v\nwant line %d, %q and a remedy", c.text, err, c.line, c.message)
		}
	}
}
