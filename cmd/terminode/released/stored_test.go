package main

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

func TestStoredResultsAreReportedAsTheyWere(t *testing.T) {
	d := newDesk(t)
	for folder, figures := range map[string][]string{
		"run":                   {`78\.6`, `22 of 28`},
		"sweep":                 {`(?i)gpsr`, `(?i)dsr`, `82\.1|0\.82`},
		"study":                 {`small-world`, `logarithm`},
		"study/sweeps/protocol": {`(?i)friends|nodes`},
	} {
		d.run("report", folder)
		d.finds(d.read(folder+"/report.html"), figures...)
	}
}

func TestStoredScenariosStillRun(t *testing.T) {
	d := newDesk(t)
	for i, file := range append(d.glob("sweep/runs/*-1/scenario.yaml"), "run/scenario.yaml") {
		d.finds(d.run("run", file, "--out", fmt.Sprint("again-", i)), `12 nodes, 10 s`, `[1-9]\d* of 28 packets`)
	}
	d.finds(d.run("run", d.glob("study/sweeps/*/runs/*/scenario.yaml")[0], "--set", "duration=2s", "--out", "again"), `terminode routing`)
}

func TestResumingAStoredSweepLosesAndMixesNothing(t *testing.T) {
	d := newDesk(t)
	stored := map[string]string{}
	for _, name := range slices.Concat(d.glob("sweep/runs/*/*"), d.glob("sweep/*.*")) {
		stored[strings.TrimPrefix(name, "sweep/")] = d.read(name)
	}
	holdsAll := func(folder string) {
		t.Helper()
		for name, content := range stored {
			if d.read(path.Join(folder, name)) != content {
				t.Errorf("%s has changed in %s", name, folder)
			}
		}
	}
	resume := []string{"sweep", "sweep.yaml", "--out", "sweep"}

	d.finds(d.exits(2, resume...), `model version was 1`, `--rerun`)
	holdsAll("sweep")

	d.run(append(resume, "--rerun")...)
	earlier := d.glob("sweep/earlier/*")[0]
	holdsAll(earlier)
	d.run("report", earlier)
	d.finds(d.read(earlier+"/report.html"), `82\.1|0\.82`)

	today := strconv.Itoa(sim.ModelVersion)
	summaries := d.glob("sweep/runs/*/summary.json")
	for _, name := range summaries {
		d.finds(d.read(name), `"model_version": `+today+`,`)
	}
	if versions := d.column("sweep/runs.parquet", "model_version"); len(summaries) != 4 || !slices.Equal(versions, slices.Repeat([]string{today}, 4)) {
		t.Errorf("the sweep has %d runs, and its table the model versions %v", len(summaries), versions)
	}
}

func (d desk) open(name string) *export.Reader {
	table, err := export.Open(filepath.Join(d.dir, name))
	if err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { table.Close() })
	return table
}

func (d desk) column(table, name string) (cells []string) {
	if err := d.open(table).Scan([]string{name}, func(row export.Row) error {
		cells = append(cells, row.Text(0))
		return nil
	}); err != nil {
		d.Fatal(err)
	}
	return cells
}
