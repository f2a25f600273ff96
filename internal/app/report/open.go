package report

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/mobility"
)

const summaryFile, scenarioFile = "summary.json", results.ScenarioFile

// holdsRun also recognises a run that was killed, or is still going, by its tables or its drafts.
func holdsRun(dir string) bool {
	return disk.Exists(filepath.Join(dir, summaryFile)) || scenarioDraft(dir) != "" ||
		slices.ContainsFunc(results.TableNames(), (&results.Stored{Dir: dir}).Has)
}

func scenarioDraft(dir string) string {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, "."+scenarioFile+".") && strings.HasSuffix(name, ".partial") {
			return name
		}
	}
	return ""
}

func (r *run) open(dir string) (err error) {
	if r.ended = disk.Exists(filepath.Join(dir, summaryFile)); !r.ended {
		return r.openUnfinished(dir)
	}
	if r.Stored, err = results.Open(dir); err == nil && !r.Summary.Complete {
		r.alerts = append(r.alerts, r.warn(fmt.Sprintf(
			"This run is incomplete: it was interrupted after %s simulated seconds, and all metrics cover only that time.", chart.Number(r.Summary.SimSeconds))))
	}
	if err == nil {
		for _, warning := range r.Summary.Warnings() {
			r.alerts = append(r.alerts, note{Text: warning + "."})
		}
	}
	return err
}

// openUnfinished counts what it can from the tables.
func (r *run) openUnfinished(dir string) error {
	r.alerts = append(r.alerts, r.warn("This run is incomplete: it has no "+summaryFile+", so it is still going or was killed. The page shows what its folder holds."))
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	r.Stored = &results.Stored{Dir: dir, Summary: results.Summary{Scenario: filepath.Base(absolute), Drops: map[string]int64{}}}
	r.Resolved, err = os.ReadFile(filepath.Join(dir, scenarioFile))
	if draft := scenarioDraft(dir); errors.Is(err, fs.ErrNotExist) && draft != "" {
		r.Resolved, err = os.ReadFile(filepath.Join(dir, draft))
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	s := &r.Summary
	if saved, err := r.scenario(r.Resolved); err == nil {
		s.Protocol, s.Seed = saved.Protocol(), saved.Seed()
	}
	return errors.Join(
		r.scanIfPresent("timeline", []string{"end_s"}, func(row export.Row) { s.SimSeconds = max(s.SimSeconds, row.Float(0)) }),
		r.scanIfPresent("nodes", []string{"node"}, func(export.Row) { s.Nodes++ }),
		r.scanIfPresent("packets", []string{"fate", "ended_s"}, func(row export.Row) {
			switch s.Sent++; row.Text(0) {
			case rows.Delivered:
				s.Delivered++
			case rows.InFlight:
				s.InFlight++
			default:
				s.Drops[row.Text(0)]++
			}
			s.SimSeconds, s.DeliveryRatio = max(s.SimSeconds, row.Float(1)), new(float64(s.Delivered)/float64(s.Sent))
		}))
}

// Has reports whether the run, or its repeat, has a table.
func (r *run) Has(table string) bool {
	return r.Stored.Has(table) || r.repeat != nil && r.repeat.Has(table)
}

// holder prefers the run's own table to that of its repeat.
func (r *run) holder(table string) *results.Stored {
	if r.repeat != nil && !r.Stored.Has(table) {
		return r.repeat
	}
	return r.Stored
}

func (r *run) HasColumn(table, column string) bool { return r.holder(table).HasColumn(table, column) }

func (r *run) Scan(table string, columns []string, visit func(export.Row) error) error {
	return r.holder(table).Scan(table, columns, visit)
}

func (r *run) scanIfPresent(table string, columns []string, visit func(export.Row)) error {
	if !r.Has(table) {
		return nil
	}
	return r.Scan(table, columns, func(row export.Row) error {
		visit(row)
		return nil
	})
}

func (r *run) scenario(text []byte) (*scenario.Scenario, error) {
	if len(text) == 0 {
		return nil, errors.New("there is no " + scenarioFile)
	}
	source, err := scenario.Parse(r.Catalog, string(text), scenario.Origin{File: filepath.Join(r.Dir, scenarioFile), Dir: r.Dir})
	if err != nil {
		return nil, err
	}
	return source.With()
}

// routingSection is left out where only the movement is needed, since another program may have added the protocol.
var routingSection = regexp.MustCompile(`(?m)^routing:.*\n(?: .*\n)*`)

// setting finds where the nodes were: from the scenario if it still gives this run's movement, and otherwise from the tables.
func (r *run) setting(ctx context.Context) (input scene.Run, err error) {
	input.Duration = r.duration()
	saved, err := r.scenario(routingSection.ReplaceAll(r.Resolved, nil))
	if err == nil {
		reach, _ := saved.Get("radio.range")
		every, _ := saved.Get("output.hops_every")
		input.Range, r.hopsEvery = reach.Data.(float64), int(every.Data.(int64))
		var land scenario.Landscape
		land, err = saved.Landscape(ctx)
		input.Movement, input.Buildings = land.Movement, land.Buildings
	}
	if err == nil {
		err = r.checkMovement(input.Movement)
	}
	if err == nil || ctx.Err() != nil {
		return input, ctx.Err()
	}
	instead := "There is no map."
	switch {
	case r.Has("positions"):
		instead = "The nodes move as the positions table says."
	case r.Has("nodes"):
		instead = "The nodes stand still at their last positions."
	}
	r.mapNotes = append(r.mapNotes, r.warn(fmt.Sprintf("The run's movement cannot be reproduced (%v). %s", err, instead)))
	input.Movement, err = scene.Recorded(r, r.Summary.Nodes, input.Duration)
	return input, err
}

// checkMovement holds some tracks against the nodes table, as the movement file may have been edited since.
func (r *run) checkMovement(movement mobility.Movement) error {
	const checked, tolerance = 1000, 1.0
	if !r.ended {
		return nil
	}
	same, node := movement.Nodes == r.Summary.Nodes, 0
	err := r.scanIfPresent("nodes", []string{"x_m", "y_m"}, func(row export.Row) {
		if same && node < min(checked, movement.Nodes) {
			at, on := scene.ReadTrack(movement, node, r.duration()).At(r.duration())
			at.X, at.Y = at.X-row.Float(0), at.Y-row.Float(1)
			same = !on || at.Dot(at) <= tolerance*tolerance
		}
		node++
	})
	if err == nil && !same {
		err = errors.New("the scenario now puts the nodes elsewhere")
	}
	return err
}
