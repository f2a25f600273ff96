package scene

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

const second = kernel.Second

func xy(x, y float64) spatial.Point { return spatial.Point{X: x, Y: y} }

// movement gives every node the same track, on a square kilometre.
func movement(nodes int, legs ...mobility.Leg) mobility.Movement {
	return mobility.Movement{Nodes: nodes, Area: spatial.Rect{Max: xy(1000, 1000)}, Track: func(kernel.NodeID) mobility.Track { return &cursor{legs} }}
}

// addTable writes rows of int, float64 or string cells. A NaN is a null.
func addTable(t *testing.T, run *results.Stored, name, header string, rows [][]any) {
	t.Helper()
	var columns []export.Column
	for i, column := range strings.Fields(header) {
		kind := map[string]export.Type{"int": export.Int64, "float64": export.Float64, "string": export.String}[fmt.Sprintf("%T", rows[0][i])]
		columns = append(columns, export.Column{Name: column, Type: kind, Nullable: kind == export.Float64})
	}
	file, err := os.Create(filepath.Join(run.Dir, name+".arrow"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	w, err := export.NewWriter(file, export.Arrow, columns, results.Metadata(name))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		for _, cell := range row {
			switch cell := cell.(type) {
			case int:
				w.Int(int64(cell))
			case float64:
				w.Float(cell)
			case string:
				w.Text(cell)
			}
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
}

const (
	packetColumns = "flow seq fate hops src dst last_node sent_s ended_s last_x_m last_y_m"
	hopColumns    = "flow seq hop t_s from_node to_node mode from_x_m from_y_m to_x_m to_y_m anchor_x_m anchor_y_m"
)

func build(t *testing.T, run Run) *Scene {
	t.Helper()
	s, err := Build(t.Context(), run)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestKeyframesKeepJumpsAndRadioOffTimes(t *testing.T) {
	track := ReadTrack(movement(1,
		mobility.Leg{From: xy(9, 9)}, // replaced by the next
		mobility.Leg{Velocity: xy(1, 0)},
		mobility.Leg{Start: 10 * second, From: xy(10, 0)},
		mobility.Leg{Start: 20 * second, From: xy(500, 0)},
		mobility.Leg{Start: 30 * second, From: xy(500, 0), Off: true},
		mobility.Leg{Start: 40 * second, From: xy(0, 0), Velocity: xy(0, 2)},
		mobility.Leg{Start: 99 * second},
	), 0, 50*second)
	want := []keyframe{
		{0, xy(0, 0), false}, {10 * second, xy(10, 0), false}, {20 * second, xy(10, 0), false}, {20 * second, xy(500, 0), false},
		{30 * second, xy(500, 0), false}, {30 * second, xy(500, 0), true}, {40 * second, xy(0, 0), false}, {50 * second, xy(0, 20), false},
	}
	if got := track.keyframes(50 * second); !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestDensityCountsOnlyRadiosThatAreOn(t *testing.T) {
	s := build(t, Run{Tables: &results.Stored{Dir: t.TempDir()}, Duration: 10 * second,
		Movement: movement(40, mobility.Leg{From: xy(110, 990)}, mobility.Leg{Start: 5 * second, Off: true})})
	d := s.Density
	if nodes := d.Values[d.index(xy(110, 990))] * d.Cell * d.Cell / 1e6; math.Abs(nodes-20) > 0.1 {
		t.Errorf("the cell holds %v nodes on average, not 20", nodes)
	}
}

func TestAPacketKeepsItsPathAnchorsAndFate(t *testing.T) {
	run, null := &results.Stored{Dir: t.TempDir()}, math.NaN()
	addTable(t, run, "packets", packetColumns, [][]any{
		{0, 0, "no_route", 2, "a", "0", "c", 1.0, 1.5, 300.0, 40.0},
		{0, 1, "delivered", 1, "a", "0", "0", 2.0, 2.5, 7.0, 8.0}, // left out of the hops table
	})
	addTable(t, run, "hops", hopColumns, [][]any{
		{0, 0, 1, 1.1, "a", "b", "greedy", 0.0, 0.0, 200.0, 0.0, 600.0, 600.0},
		{0, 0, 2, 1.2, "b", "c", "perimeter", 200.0, 0.0, 300.0, 40.0, null, null},
	})
	s := build(t, Run{Tables: run, Duration: 3 * second, HopsEvery: 2, Movement: movement(1, mobility.Leg{From: xy(7, 8)})})
	got, _ := json.Marshal([]any{s.Packets, s.Names, s.Modes, s.Deaths})
	want := `[[{"flow":0,"seq":0,"src":0,"dst":1,"last":2,"sent":1,"ended":1.5,"fate":"no_route","why":0,"hops":2,"end":[300,40],"target":[7,8],"anchors":[[600,600]],` +
		`"steps":[[1,1.1,0,0,0,3,200,0,0,0],[2,1.2,3,200,0,2,300,40,1,-1]]}],["a","0","c","b"],["greedy","perimeter"],{"no_route":[[300,40,1]]}]`
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Error(diff)
	}
	if at := s.Load.index(xy(200, 0)); s.Load.Values[at] != 2 || s.Load.Values[0] != 0 {
		t.Errorf("the relay forwarded %v and the source %v; want one packet in two scaled up, and none", s.Load.Values[at], s.Load.Values[0])
	}
}

func TestAHugeRunIsSampledWithinItsBudget(t *testing.T) {
	const packets, hops = 7000, 12
	run := &results.Stored{Dir: t.TempDir()}
	name := func(n int) string { return strings.Repeat("<", 100) + fmt.Sprint(n%3000) }
	var packetRows, hopRows [][]any
	for seq := range packets {
		fate := "delivered"
		if seq == 4321 {
			fate = "rare"
		}
		packetRows = append(packetRows, []any{seq % 10, seq, fate, hops, "s", "d", "d", 1.0, 2.0, 5.0, 5.0})
		for hop := range hops {
			hopRows = append(hopRows, []any{seq % 10, seq, hop + 1, 1.234567, name(seq + hop), name(seq + hop + 1), "greedy", 123.4, 234.5, 345.6, 456.7, 1.0, 1.0})
		}
	}
	addTable(t, run, "packets", packetColumns, packetRows)
	addTable(t, run, "hops", hopColumns, hopRows)
	var legs []mobility.Leg
	for i := range 10 {
		legs = append(legs, mobility.Leg{Start: kernel.Time(i) * second, From: xy(float64(i), 0), Velocity: xy(1, 0)})
	}
	s := build(t, Run{Tables: run, Duration: 10 * second, Movement: movement(200_000, legs...)})

	if text, _ := json.Marshal(s); len(text) > 12e6 {
		t.Errorf("the scene takes %d bytes", len(text))
	}
	if notes := strings.Join(s.Notes, " "); !strings.Contains(notes, "30,000 of the 200,000 nodes") || !strings.Contains(notes, "of the 7,000 packets") {
		t.Errorf("the notes do not own up to the samples: %s", notes)
	}
	if !slices.ContainsFunc(s.Packets, func(p *packet) bool { return p.Fate == "rare" }) {
		t.Error("the one packet with a rare fate is not in the sample")
	}
}

func TestTheSampleFavoursLostPackets(t *testing.T) {
	for lost, want := range map[int]int{4_500: 4_500, 20_000: maxPackets * 5 / 6} {
		run := &results.Stored{Dir: t.TempDir()}
		var rows [][]any
		for seq := range 30_000 {
			if seq < lost { // all in one flow
				rows = append(rows, []any{0, seq, "no_route", 0, "s", "d", "s", 1.0, 2.0, 5.0, 5.0})
			} else {
				rows = append(rows, []any{seq % 50, seq, "delivered", 1, "s", "d", "d", 1.0, 2.0, 5.0, 5.0})
			}
		}
		addTable(t, run, "packets", packetColumns, rows)
		s := build(t, Run{Tables: run, Duration: 3 * second, Movement: movement(1, mobility.Leg{})})
		shown := slices.DeleteFunc(slices.Clone(s.Packets), func(p *packet) bool { return p.Fate == "delivered" })
		if len(shown) != want || len(s.Packets) != maxPackets || s.Totals[0][1] != lost {
			t.Errorf("of %d lost packets the scene counts %d, and has %d among %d", lost, s.Totals[0][1], len(shown), len(s.Packets))
		}
	}
}

func TestALongTrackIsThinned(t *testing.T) {
	legs := make([]mobility.Leg, 1000)
	for i := range legs {
		legs[i].Start = kernel.Time(i) * second
	}
	s := build(t, Run{Tables: &results.Stored{Dir: t.TempDir()}, Duration: 1000 * second, Movement: movement(1000, legs...)})
	if kept := binary.LittleEndian.Uint32(s.Nodes.Counts); kept != 330 || !strings.Contains(strings.Join(s.Notes, " "), "sampled every 3.04 s") {
		t.Errorf("a node has %d keyframes, and the notes are %q", kept, s.Notes)
	}
}
