package tracefile

import (
	"errors"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

const writtenTime = 300 * kernel.Second

// movementsToWrite returns every model, and traces with jumps, switches, names and negative places.
func movementsToWrite(t *testing.T) map[string]mobility.Movement {
	t.Helper()
	movements := map[string]mobility.Movement{}
	for _, model := range mobility.Models() {
		movement, err := model.Build(model.NewSettings(), mobility.Setup{Nodes: 12, Seed: 5, Area: spatial.Rect{Max: spatial.Point{X: 3000, Y: 2500}}})
		must(t, err)
		movements[model.Name()] = movement
	}
	for _, cases := range []map[string]reading{ns2Readings(), waypointReadings(), sumoReadings()} {
		for name, c := range cases {
			trace, err := parse(c.text, c.options)
			must(t, err)
			movements[name] = trace.Movement
		}
	}
	return movements
}

func written(t *testing.T, movement mobility.Movement) (text, warnings string) {
	t.Helper()
	var file strings.Builder
	all, err := WriteNS2(&file, movement, writtenTime)
	must(t, err)
	return file.String(), strings.Join(all, "\n")
}

func TestWrittenMovementReadsBack(t *testing.T) {
	for name, movement := range movementsToWrite(t) {
		text, _ := written(t, movement)
		trace, err := parse(text, Options{})
		if err != nil || trace.Movement.Nodes != movement.Nodes {
			t.Fatalf("%s: %v\n%s", name, err, text)
		}
		for node := range movement.Nodes {
			for at := kernel.Time(0); at <= writtenTime; at += kernel.Second / 2 {
				want, wantOff := stateAt(movement, node, at)
				if got, gotOff := stateAt(trace.Movement, node, at); !(got.Dist(want) < 1e-3) || gotOff != wantOff {
					t.Fatalf("%s: node %d at %v is at %v, off %t; want %v, off %t", name, node, at, got, gotOff, want, wantOff)
				}
			}
		}
	}
}

func TestWriterTellsWhatNS2WillSeeDifferently(t *testing.T) {
	movements := movementsToWrite(t)
	for name, want := range map[string][2]string{
		"towns":    {"$node_(11) setdest", ""},
		"negative": {"set X_ 301.0", "201 m is added to every x"},
		"radios":   {"#terminode $ns_ at 12 \"$node_(0) switch ON\"", "there they stay on"},
		"ONE":      {`# $node_(1) is "p7"`, "numbered from 0"},

		"GloMoSim placement alone": {"$node_(2) set X_ 5.0", "keep their ids, from 1 to 2"},
	} {
		text, warnings := written(t, movements[name])
		if !strings.Contains(text, want[0]) || !strings.Contains(warnings, want[1]) || want[1] == "" && warnings != "" {
			t.Errorf("%s: got %q and\n%.400s\nwant %q", name, warnings, text, want)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.ErrUnsupported }

func TestWriterReportsAFailedWrite(t *testing.T) {
	if _, err := WriteNS2(brokenWriter{}, movementsToWrite(t)["static"], writtenTime); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}
