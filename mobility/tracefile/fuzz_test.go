package tracefile

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/kernel"
)

func FuzzNS2(f *testing.F) { fuzzFrom(f, ns2Readings(), scriptReadings()) }

// FuzzWaypoints covers BonnMotion, The ONE and GloMoSim.
func FuzzWaypoints(f *testing.F) { fuzzFrom(f, waypointReadings()) }

func FuzzSUMO(f *testing.F) { fuzzFrom(f, sumoReadings()) }

func FuzzCSV(f *testing.F) { fuzzFrom(f, tableReadings(), logReadings(), pointReadings()) }

func FuzzJSON(f *testing.F) { fuzzFrom(f, jsonReadings()) }

func FuzzGPX(f *testing.F) { fuzzFrom(f, gpxReadings()) }

func FuzzNS3(f *testing.F) { fuzzFrom(f, ns3Readings()) }

func FuzzColumnar(f *testing.F) { fuzzFrom(f, columnarReadings(f)) }

func TestASmallDamagedFileCannotClaimMuchMemory(t *testing.T) {
	entry, err := os.ReadFile("testdata/fuzz/FuzzColumnar/false-block-size")
	must(t, err)
	_, quoted, _ := strings.Cut(strings.TrimSuffix(string(entry), ")\n"), "string(")
	text, err := strconv.Unquote(quoted)
	must(t, err)
	if _, err := parse(text, Options{}); !problem.Is(err) || !strings.Contains(err.Error(), "past the limit") {
		t.Errorf("got %v, want its block of 512 MiB refused", err)
	}
}

// fuzzFrom checks that a file is either refused as bad input, or gives tracks that the engine can use.
func fuzzFrom(f *testing.F, seeds ...map[string]reading) {
	for _, readings := range seeds {
		for _, seed := range readings {
			if len(seed.text) < 5000 {
				f.Add(seed.text)
			}
		}
	}
	// The length chooses the options, so that a finding stays one string.
	options := []Options{{}, {Until: 60 * kernel.Second}, {SpeedLimit: 30}, {}, {Skip: 5 * kernel.Second, Presence: Listed}, {Units: Degrees}, {}}
	f.Fuzz(func(t *testing.T, text string) {
		trace, err := parse(text, options[len(text)%len(options)])
		if err != nil {
			if !problem.Is(err) {
				t.Fatalf("%v is not reported as bad input", err)
			}
			return
		}
		seen := map[string]bool{}
		for node, id := range ids(trace.Movement) {
			if id == "" || seen[id] {
				t.Fatalf("the id %q is empty or repeated", id)
			}
			seen[id] = true
			track, legs, before := trace.Movement.Track(kernel.NodeID(node)), 0, kernel.Time(0)
			for leg, ok := track.Next(); ok; leg, ok = track.Next() {
				sum := leg.From.X + leg.From.Y + leg.Velocity.X + leg.Velocity.Y + leg.Z + leg.Climb
				if leg.Start < before || legs == 0 && leg.Start != 0 || math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Fatalf("leg %d of node %q is %+v", legs, id, leg)
				}
				legs, before = legs+1, leg.Start
			}
			if legs == 0 {
				t.Fatalf("node %q has no leg", id)
			}
		}
	})
}
