package report

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// format1 copies one of the folders that the first release wrote. The figures below are theirs, whatever the model gives now.
func format1(t *testing.T, name string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format-1", name))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestARunInFormat1OpensAndReports(t *testing.T) {
	for _, name := range []string{"run", "run-arrow"} {
		dir := format1(t, name)
		w := writeReport(t, dir, Never)
		w.says(t, "78.6", "22 of 28", "unreachable")
		if w.figure(t, "delivery"); len(w.page.Scene.Packets) != 28 || w.steps() < 46 {
			t.Errorf("%s: the replay has %d packets and %d steps", name, len(w.page.Scene.Packets), w.steps())
		}
		if _, err := scenario.Load(builtin.Catalog(), filepath.Join(dir, scenarioFile)); err != nil {
			t.Errorf("%s: the saved scenario no longer loads: %v", name, err)
		}
	}
}

func TestASweepInFormat1OpensAndReports(t *testing.T) {
	dir := format1(t, "sweep")
	stored, err := sweep.Open(dir)
	if err != nil || stored.Finished != 8 || !stored.Complete() {
		t.Fatalf("opened %+v: %v", stored, err)
	}
	var delivered int
	for _, run := range stored.Points[0].Runs {
		if err := (&results.Stored{Dir: run.Dir}).Scan("packets", []string{"fate"}, func(row export.Row) error {
			if row.Text(0) == "delivered" {
				delivered++
			}
			return nil
		}); err != nil {
			t.Fatal(err)
		}
	}
	w := writeReport(t, dir, Never)
	w.says(t, "By protocol", "Maximum speed (m/s)", "Control packets")
	line := w.figure(t, "delivery_ratio-by-mobility.max_speed").Chart.Series[0]
	if p := line.Points[0]; line.Name != "GPSR" || p.X != 5 || math.Abs(p.Y-87.5) > 0.05 || delivered != 49 {
		t.Errorf("%s begins with %+v, and its tables hold %d delivered packets", line.Name, p, delivered)
	}
}
