package tracefile

import (
	"encoding/csv"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/spatial"
)

// otherPeoplesFile returns the path of a file that its licence keeps out of the project.
func otherPeoplesFile(t *testing.T, name string) string {
	t.Helper()
	const folder = "../../../shared/traces"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the traces of other projects are not in ../shared/traces")
	}
	return filepath.Join(folder, name)
}

func TestOtherPeoplesFilesGiveTheirKnownPositions(t *testing.T) {
	file, err := os.Open(otherPeoplesFile(t, "expected-positions.csv"))
	must(t, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 100 {
		t.Fatalf("read %d rows: %v", len(rows), err)
	}
	number := func(text string) float64 {
		value, err := strconv.ParseFloat(text, 64)
		must(t, err)
		return value
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			trace, err := Load(otherPeoplesFile(t, row[0]), Options{})
			must(t, err)
			expect(t, trace, fix{node: row[1], t: number(row[2]), at: spatial.Point{X: number(row[3]), Y: number(row[4])}, anyRadio: true})
		})
	}
}

func TestOtherPeoplesMalformedFilesAreRefusedAtTheLine(t *testing.T) {
	for name, line := range map[string]int{"ns3-test/malformed-lines.ns2": 1, "ns3-test/non-possible-values.ns2": 4} {
		_, err := Load(otherPeoplesFile(t, name), Options{})
		if bad, ok := errors.AsType[*problem.Error](err); !ok || bad.Line != line {
			t.Errorf("%s: got %v, want a fault on line %d", name, err, line)
		}
	}
}

func TestZurichVehiclesAreOnOnlyInsideTheArea(t *testing.T) {
	trace, err := Load(otherPeoplesFile(t, "ns3-unterstrass.ns2"), Options{})
	must(t, err)
	area := trace.Movement.Area
	if trace.Movement.Nodes != 99 || len(trace.Warnings) > 0 || area.Min.X < 9 || area.Min.Y < 9 || area.Max.X > 4661 || area.Max.Y > 3011 {
		t.Errorf("got %d nodes in %v, and warnings %q", trace.Movement.Nodes, area, trace.Warnings)
	}
	expect(t, trace, off("3", 0, 0, 0), on("3", 0.01, 2145.733, 1665.475), off("3", 28.5, 1860, 1960))
}
