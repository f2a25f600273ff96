package sweep

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// A task is one run that a plan needs.
type task struct {
	id    string
	point int
	seed  uint64
	// rank is the run's place among all of the plan's, whether they are finished or not.
	rank int
}

// survey compares a plan with what its folder holds.
type survey struct {
	total   int
	missing []task
	// kept gives, for a run that an earlier version of the sweep set aside, where it is.
	kept map[string]string
	// strays stand in runs and do not belong there.
	strays []string
	// changes says why strays at the sweep's points cannot be reused.
	changes []string
}

func (p *Plan) survey(f folder) (*survey, error) {
	if err := f.checkIsOurs(); err != nil {
		return nil, err
	}
	s := &survey{kept: map[string]string{}}
	earlier, planned, usable := f.names(earlierDir), map[string]bool{}, map[string]bool{}
	for i, point := range p.Points {
		if planned[point.ID] {
			continue
		}
		planned[point.ID] = true
		scenario, err := p.scenario(p.choices[i])
		if err != nil {
			return nil, err
		}
		for _, seed := range p.Seeds {
			t := task{id: runID(point.ID, seed), point: i, seed: seed, rank: s.total}
			s.total++
			if usable[t.id] = s.reusable(f.path(runsDir, t.id), scenario); usable[t.id] {
				continue
			}
			if at := slices.IndexFunc(earlier, func(version string) bool {
				return new(survey).reusable(f.path(earlierDir, version, runsDir, t.id), scenario)
			}); at >= 0 {
				s.kept[t.id] = f.path(earlierDir, earlier[at], runsDir, t.id)
			} else {
				s.missing = append(s.missing, t)
			}
		}
	}
	for _, id := range f.names(runsDir) {
		point, _, isRun := splitRunID(id)
		if !isRun || usable[id] {
			continue
		}
		s.strays = append(s.strays, id)
		if !planned[point] {
			planned[point] = true // each point is looked into once
			s.noteChanges(p.changesSince(f, point)...)
		}
	}
	return s, nil
}

func (f folder) checkIsOurs() error {
	if _, err := f.design(); !errors.Is(err, fs.ErrNotExist) {
		if info, statErr := os.Stat(string(f)); statErr == nil && !info.IsDir() {
			return &problem.Error{File: string(f), What: "this is a file, not a folder", Remedy: "choose another --out"}
		}
		return err
	}
	for _, name := range []string{"summary.json", results.StudyFile, runsFile, summaryFile} {
		if disk.Exists(f.path(name)) {
			return &problem.Error{File: string(f), What: "this folder holds a " + name + " that no sweep wrote", Remedy: "choose another --out"}
		}
	}
	return nil
}

func (s *survey) reusable(dir string, scenario *scenario.Scenario) bool {
	summary, err := results.ReadSummary(dir)
	if dir == "" || err != nil || !summary.Complete {
		return false
	}
	if summary.ModelVersion != sim.ModelVersion {
		s.noteChanges(fmt.Sprintf("%s was %d and is now %d", modelVersionKey, summary.ModelVersion, sim.ModelVersion))
		return false
	}
	run := results.Stored{Dir: dir}
	return !slices.ContainsFunc(scenario.Output().Tables, func(table string) bool { return !run.Has(table) })
}

func (s *survey) noteChanges(changes ...string) {
	for _, change := range changes {
		if !slices.Contains(s.changes, change) {
			s.changes = append(s.changes, change)
		}
	}
}

// changesSince says what a stored point would do differently today. A point that was only taken out of the sweep has no changes.
func (p *Plan) changesSince(f folder, point string) []string {
	record, err := f.record(point)
	if err != nil {
		return []string{"how they were made is not on record"}
	}
	var varied choice
	for _, pair := range record.Varied {
		varied = append(varied, scenario.Override{Key: pair[0], Value: pair[1], Origin: p.spec.origin})
	}
	s, err := p.scenario(varied)
	if err != nil {
		return nil
	}
	now, err := p.identity.of(s)
	if err != nil {
		return nil
	}
	return record.Basis.changesTo(now)
}

// conflict is the refusal to replace finished runs unasked, if that is what the plan would do.
func (s *survey) conflict(f folder) error {
	const shown = 4
	if len(s.changes) == 0 || len(s.missing) == 0 {
		return nil
	}
	changes := strings.Join(s.changes[:min(shown, len(s.changes))], ", ")
	if len(s.changes) > shown {
		changes += fmt.Sprintf(", and %d more", len(s.changes)-shown)
	}
	return &problem.Error{
		File: string(f), What: "finished runs in this folder cannot be reused: " + changes,
		Remedy: "add --rerun to run again and keep the old runs under " + f.path(earlierDir) + ", or choose another --out",
	}
}

// arrange makes runs hold the plan's finished runs and no others, so that a glob never mixes
// two sweeps. Shards may do it side by side: each step is a rename that only one of them wins.
func (p *Plan) arrange(f folder, s *survey, notify func(string)) error {
	if len(s.strays) > 0 {
		aside, err := results.NewDir(f.path(earlierDir), "sweep")
		if err != nil {
			return err
		}
		if design, err := os.ReadFile(f.path(results.SweepFile)); err == nil {
			if err := save(folder(aside).path(results.SweepFile), design); err != nil {
				return err
			}
		}
		names := [][]string{{runsFile}, {summaryFile}}
		for _, id := range s.strays {
			names = append(names, []string{runsDir, id})
		}
		for _, name := range names {
			if err := move(f.path(name...), folder(aside).path(name...)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		notify(fmt.Sprintf("%s that the sweep no longer uses moved to %s", countRuns(len(s.strays)), aside))
	}
	if err := saveJSON(f.path(results.SweepFile), p.Design); err != nil {
		return err
	}
	for id, dir := range s.kept {
		if err := move(dir, f.path(runsDir, id)); err != nil && !f.finished(id) {
			return err
		}
	}
	return nil
}

func countRuns(n int) string {
	if n == 1 {
		return "1 run"
	}
	return fmt.Sprintf("%d runs", n)
}
