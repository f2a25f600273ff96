package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/kernel"
)

func TestARunIsRepeatedForItsHops(t *testing.T) {
	repeated := writeReport(t, runJob(t, loadJob(t, chainScenario(t))), IfQuick)
	repeated.says(t, "10 of 15 packets", "66.7 %", "was run again", "Drops by reason", "Delay distribution", "Mean jitter (ms)", "Throughput (kb/s)")
	own := writeReport(t, runJob(t, loadJob(t, chainScenario(t), "output.tables=[packets,hops,flows,nodes,timeline]", "output.format=arrow")), Never)
	if repeated.steps() < 30 || repeated.steps() != own.steps() {
		t.Errorf("the repeat gave %d hops and the table %d; ten packets made three each", repeated.steps(), own.steps())
	}
}

func TestChartsAddUpToTheSummary(t *testing.T) {
	dir := runJob(t, loadJob(t, chainScenario(t), "duration=300s"))
	summary, _ := results.ReadSummary(dir)
	w := writeReport(t, dir, Never)
	const binSeconds = 5
	for name, want := range map[string]float64{
		"overhead": float64(summary.ControlPackets) / binSeconds, "traffic": 10.0 / binSeconds, "drops": 5, "hops": 10,
	} {
		var sum float64
		for _, p := range w.figure(t, name).Chart.Series[0].Points {
			sum += p.Y
		}
		if chart.Significant(sum, 9) != chart.Significant(want, 9) {
			t.Errorf("the values of %s add up to %v, not %v", name, sum, want)
		}
	}
}

func editSummary(t *testing.T, dir string, edit func(*results.Summary)) {
	t.Helper()
	summary, err := results.ReadSummary(dir)
	if err != nil {
		t.Fatal(err)
	}
	edit(&summary)
	writeFile(t, filepath.Join(dir, summaryFile), string(summary.JSON()))
}

func TestASlowRunIsRepeatedOnlyWhenAsked(t *testing.T) {
	dir := runJob(t, loadJob(t, chainScenario(t)))
	editSummary(t, dir, func(s *results.Summary) { s.WallSeconds = 3600 })
	unasked := writeReport(t, dir, IfQuick)
	unasked.says(t, "terminode report "+dir+" --rerun always")
	if asked := writeReport(t, dir, Always); unasked.steps() != 0 || asked.steps() == 0 {
		t.Errorf("there are %d hops unasked, and %d when asked", unasked.steps(), asked.steps())
	}
}

func TestChangedInputsAreNotShownAsTheRun(t *testing.T) {
	path := chainScenario(t)
	dir := runJob(t, loadJob(t, path))
	moves := filepath.Join(filepath.Dir(path), "moves.csv")
	text, _ := os.ReadFile(moves)
	writeFile(t, moves, strings.ReplaceAll(string(text), ",400,0", ",400,300"))
	w := writeReport(t, dir, Always)
	w.says(t, "a different result", "puts the nodes elsewhere", "stand still")
	if w.steps() != 0 {
		t.Error("the page has the hops of another run")
	}
}

func TestPositionsStandInForALostMovementFile(t *testing.T) {
	path := chainScenario(t)
	dir := runJob(t, loadJob(t, path, "output.tables=[hops,positions]"))
	if err := os.RemoveAll(filepath.Dir(path)); err != nil {
		t.Fatal(err)
	}
	w := writeReport(t, dir, IfQuick)
	w.says(t, "as the positions table says", "cannot be repeated")
	if len(w.page.Scene.Nodes.Names) != 5 || w.steps() < 30 {
		t.Errorf("the map has the nodes %q and %d hops", w.page.Scene.Nodes.Names, w.steps())
	}
}

func TestAProtocolOfAnotherProgramStillMoves(t *testing.T) {
	job := loadJob(t, chainScenario(t))
	job.Resolved = []byte(strings.ReplaceAll(string(job.Resolved), "gpsr", "mine"))
	job.Protocol, job.Program = "mine", "mine; rm x"
	w := writeReport(t, runJob(t, job), IfQuick)
	if w.says(t, `does not have the protocol "mine"`, "YOUR-PROGRAM report "); strings.Contains(w.html, "movement cannot be reproduced") {
		t.Error("the movement was given up with the protocol")
	}
}

func TestGroupsAreToldApart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "groups.yaml")
	writeFile(t, path, "duration: 5s\ngroups: {sink: {nodes: 1}, sensors: {nodes: 7}}\nrouting: {protocol: beacons}\ntraffic: {flows: 0}\n")
	w := writeReport(t, runJob(t, loadJob(t, path)), Never)
	w.says(t, `<td>sensors</td><td data-order="7">7</td>`, `<td data-order="35">35</td></tr>`) // five beacons each
	if nodes := w.page.Scene.Nodes; fmt.Sprint(nodes.Groups) != "[sink sensors]" || nodes.Members[2*slices.Index(nodes.Names, "0")] != 0 || bytes.Count(nodes.Members, []byte{1}) != 7 {
		t.Errorf("the map has the groups %v, with the members %v", nodes.Groups, nodes.Members)
	}
}

func quietRun(t *testing.T) string {
	return runJob(t, loadJob(t, "towns", "traffic.flows=0", "duration=5s", "nodes=50", "routing.protocol=none"))
}

func TestARunWithoutTraffic(t *testing.T) {
	w := writeReport(t, quietRun(t), IfQuick)
	if w.says(t, "no traffic"); len(w.page.Scene.Towns) != 4 {
		t.Errorf("the map has %d towns", len(w.page.Scene.Towns))
	}
}

func interruptedRun(t *testing.T) (dir string) {
	dir = t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	job := loadJob(t, chainScenario(t))
	job.Config.Progress = func(now kernel.Time) {
		if now >= 9*kernel.Second {
			interrupt()
		}
	}
	if _, err := results.Run(ctx, job, results.Output{Dir: dir}); !errors.Is(err, context.Canceled) {
		t.Fatalf("the run ended with %v", err)
	}
	return dir
}

func TestAnInterruptedRunIsRepeatedAsFarAsItCame(t *testing.T) {
	w := writeReport(t, interruptedRun(t), IfQuick)
	if w.says(t, "incomplete", "was run again"); w.page.Scene.Duration >= 20 || w.steps() == 0 {
		t.Errorf("the replay has %v s and %d hops", w.page.Scene.Duration, w.steps())
	}
}

func TestARunWithoutItsSummary(t *testing.T) {
	job := loadJob(t, chainScenario(t))
	dir := runJob(t, job)
	if err := os.Remove(filepath.Join(dir, summaryFile)); err != nil {
		t.Fatal(err)
	}
	writeReport(t, dir, IfQuick).says(t, "incomplete", "10 of 15 packets")

	killed := t.TempDir()
	writeFile(t, filepath.Join(killed, ".scenario.yaml.ABCDEFGH.partial"), string(job.Resolved))
	writeReport(t, killed, IfQuick).says(t, "incomplete", "GPSR")
}

func TestUsersNamesStayText(t *testing.T) {
	job := loadJob(t, chainScenario(t))
	job.Name = markup
	w := writeReport(t, runJob(t, job), IfQuick)
	if w.says(t, "<h1>"+markup, "<td>"+markup); strings.Count(w.html, "</script>") != 2 {
		t.Error("a name ends a script")
	}
}

func TestOtherFoldersAreBadInput(t *testing.T) {
	file := chainScenario(t)
	for _, dir := range []string{file, filepath.Dir(file), filepath.Join(t.TempDir(), "absent")} {
		if _, err := Make(t.Context(), dir, Options{}); !problem.Is(err) {
			t.Errorf("%s gave %v", dir, err)
		}
	}
}
