package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/base/problem"
)

func TestAJourneyIsTheSameFromTheTablesAndFromARepeat(t *testing.T) {
	path := chainScenario(t)
	whole := runJob(t, loadJob(t, path, "output.tables=[packets,hops]"))
	for _, flow := range []int64{0, 1} {
		want, err := FindJourney(t.Context(), whole, flow, 3, testOptions(Never))
		if err != nil || want.Lost() != (flow == 1) || int64(len(want.Steps)) != want.Hops || want.Steps[0].From != want.Src {
			t.Fatalf("flow %d gave %+v: %v", flow, want, err)
		}
		for _, settings := range [][]string{nil, {"output.tables=[]"}, {"output.tables=[packets,hops]", "output.hops_every=1000"}} {
			got, err := FindJourney(t.Context(), runJob(t, loadJob(t, path, settings...)), flow, 3, testOptions(Never))
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				t.Errorf("flow %d with %v: %v %s", flow, settings, err, diff)
			}
		}
	}

	lost := 0
	if err := LostPackets(whole, func(scene.Fate) { lost++ }); err != nil || lost != 5 {
		t.Errorf("%d packets are listed as lost: %v", lost, err)
	}
	if _, err := FindJourney(t.Context(), whole, 0, 10, testOptions(Never)); !problem.Is(err) || !strings.Contains(err.Error(), "it sent 10") {
		t.Errorf("a packet that was never sent gave %v", err)
	}
}

func TestAJourneyOfAnotherRunIsNotShown(t *testing.T) {
	path := chainScenario(t)
	withFates, without := runJob(t, loadJob(t, path)), runJob(t, loadJob(t, path, "output.tables=[]"))
	moves := filepath.Join(filepath.Dir(path), "moves.csv")
	text, _ := os.ReadFile(moves)
	writeFile(t, moves, strings.ReplaceAll(string(text), ",400,0", ",400,300"))
	if j, err := FindJourney(t.Context(), withFates, 0, 3, testOptions(Never)); !problem.Is(err) || j.Name != "delivered" || len(j.Steps) > 0 {
		t.Errorf("got %+v: %v", j, err)
	}
	if j, err := FindJourney(t.Context(), without, 0, 3, testOptions(Never)); !problem.Is(err) || j != nil {
		t.Errorf("without a packets table, got %+v: %v", j, err)
	}
}
