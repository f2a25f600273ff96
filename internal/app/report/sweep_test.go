package report

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

func plan(t *testing.T, text string) *sweep.Plan {
	t.Helper()
	p, err := sweep.Parse(t.Context(), builtin.Catalog(), text, scenario.Origin{File: "test.yaml"})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func smallSweep(t *testing.T) *sweep.Stored {
	t.Helper()
	stored, err := plan(t, `
set: {duration: 6s, nodes: 12, area: {width: 700m, height: 200m}, traffic.flows: 4, traffic.start: [2s, 3s]}
vary:
  routing.protocol: [gpsr, none]
  mobility.max_speed: [5m/s, 20m/s]
  traffic.bytes: [64, 512]
seeds: 3
`).Run(t.Context(), sweep.Options{Dir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	return stored
}

func TestASweepHasALineAProtocolWithIntervals(t *testing.T) {
	s := smallSweep(t)
	w := writeReport(t, s.Dir, IfQuick)
	w.says(t, "By protocol", "By packet size", "Maximum speed (m/s)", "Delivery ratio (%)", "Packet size = 512 bytes",
		"Throughput (kb/s)", "Mean jitter (ms)", "Normalised routing load", "Routing headers on data (kB)", "No routing minus GPSR")

	// The last point is none at 20 m/s and 512 bytes. Student's t for three seeds is 4.303.
	var sum, squares float64
	for _, run := range s.Points[7].Runs {
		value := 100 * *run.Summary.DeliveryRatio
		sum, squares = sum+value, squares+value*value
	}
	mean, half := sum/3, 4.303*math.Sqrt((squares-sum*sum/3)/2/3)
	line := w.figure(t, "delivery_ratio-by-mobility.max_speed-bytes-512").Chart.Series[1]
	if p := line.Points[1]; line.Name != "No routing" || p.X != 20 || half == 0 || math.Abs(p.Y-mean) > 1e-9 || math.Abs(p.High-mean-half) > 0.1 {
		t.Errorf("%s has %+v, not %v ± %v", line.Name, p, mean, half)
	}

	if got := estimateCell(chart.Point{Y: 1297, Low: 1296.8, High: 1297.2}).Text; got != "1,297.00 ± 0.20" {
		t.Errorf("a mean and its interval read %q", got)
	}

	figures, err := w.WriteFigures(t.Context(), filepath.Join(s.Dir, "figures"), []chart.Format{chart.SVG})
	if found, _ := os.ReadDir(filepath.Join(s.Dir, "figures")); err != nil || figures != 5*2 || len(found) != 2*figures {
		t.Errorf("five metrics at two packet sizes gave %d figures in %d files: %v", figures, len(found), err)
	}

	sections, err := selected(t, s, Selection{}).sections(100_000)
	if err != nil || !strings.Contains(fmt.Sprint(sections[0].Notes), "left out") || len((&page{Sections: sections}).figures()) > 20 {
		t.Errorf("a small budget gave the notes %v: %v", sections[0].Notes, err)
	}

	for _, point := range s.Points[:3] {
		for _, run := range point.Runs {
			os.RemoveAll(run.Dir)
		}
	}
	writeReport(t, s.Dir, IfQuick).says(t, "incomplete: of 24 runs, 0 failed and 9 have not ended")
}

func TestKeysAreSharedOutAmongLinesAndCharts(t *testing.T) {
	for name, test := range map[string]struct {
		keys   string
		points []string
		want   []string
	}{
		"without a protocol, another key gets the lines": {
			"x a.b", []string{"1 p", "2 p", "1 q", "2 q"}, []string{": a b = p has 2; a b = q has 2"},
		},
		"a key that follows from x splits nothing": {
			"x area routing.protocol", []string{"1 s lgf", "2 t lgf", "1 s dsr", "2 t dsr"}, []string{": LGF has 2; DSR has 2"},
		},
		"a third key is held": {
			"x routing.protocol k", []string{"1 lgf p", "1 dsr p", "1 lgf q", "1 dsr q"}, []string{"k = p: LGF has 1; DSR has 1", "k = q: LGF has 1; DSR has 1"},
		},
		"variants of one protocol stand beside the others": {
			"x routing.protocol k", []string{"1 lgf p", "1 lgf q", "1 dsr r"}, []string{": LGF, k = p has 1; LGF, k = q has 1; DSR, k = r has 1"},
		},
	} {
		var d sweep.Design
		for key := range strings.FieldsSeq(test.keys) {
			d.Keys = append(d.Keys, sweep.Key{Name: key})
		}
		for _, text := range test.points {
			var point sweep.Point
			for value := range strings.FieldsSeq(text) {
				point.Values = append(point.Values, sweep.Value{Text: value})
			}
			d.Points = append(d.Points, point)
		}
		var got []string
		for _, v := range views(&d, 0, "routing.protocol") {
			var lines []string
			for _, l := range v.lines {
				lines = append(lines, fmt.Sprintf("%s has %d", l.name, len(l.points)))
			}
			got = append(got, v.held+": "+strings.Join(lines, "; "))
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}
