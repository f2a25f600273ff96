package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/rows"
)

// ScenarioFile is where a run keeps its resolved scenario.
const ScenarioFile = "scenario.yaml"

const (
	summaryFile = "summary.json"
	// publishingFile stands in a folder while its files get their names, and marks them as ours if we are killed then.
	publishingFile = ".publishing"
	// interruptedDir takes an interrupted run that would have replaced a finished one.
	interruptedDir = "interrupted"
	// SweepFile and StudyFile mark a folder as a sweep's or a study's.
	SweepFile, StudyFile = "sweep.json", "study.json"
	// lockFile is held by the run or sweep that works in a folder.
	lockFile = ".lock"
)

// NewDir makes a folder under parent that no other run has, named for the scenario and the time.
func NewDir(parent, scenario string) (string, error) {
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", disk.Explain(parent, err)
	}
	name := filepath.Base(scenario)
	stem := filepath.Join(parent, strings.TrimSuffix(name, filepath.Ext(name))+time.Now().Format("-20060102-150405"))
	dir := stem
	for n := 2; ; n++ {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, disk.Explain(dir, err)
		}
		dir = fmt.Sprintf("%s-%d", stem, n)
	}
}

// Metadata returns what a stored table says of itself.
func Metadata(table string) map[string]string {
	return map[string]string{"format_version": strconv.Itoa(FormatVersion), "table": table}
}

// MarkIncomplete says in a table's metadata that rows are missing.
func MarkIncomplete(table *export.Writer) { table.SetMetadata("incomplete", "true") }

// folder is a run's folder while it is written. Every file is a draft until all are whole,
// so a failure before then leaves the folder as it was.
type folder struct {
	dir string
	// precious is set if the folder holds files that only a complete run may replace.
	precious bool
	unlock   func()
	drafts   []*disk.Draft
	tables   []openTable
	// openNodes, until it is called, opens the table whose columns the protocol's own metrics add to.
	openNodes func(metrics []rows.Metric) error
}

type openTable struct {
	table
	writer *export.Writer
}

func openFolder(job *Job, out Output) (*folder, error) {
	unlock, err := Claim(out.Dir, false)
	if err != nil {
		return nil, err
	}
	f := &folder{dir: out.Dir, unlock: unlock}
	if err = f.checkVacant(out.Overwrite); err == nil {
		disk.RemoveDrafts(f.dir)
		err = f.start(job, out.RunID)
	}
	if err != nil {
		f.release()
		return nil, err
	}
	return f, nil
}

// Claim makes an output folder and takes its lock.
func Claim(dir string, shared bool) (unlock func(), err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, &problem.Error{File: dir, What: "this is a file, not a folder", Remedy: "choose another --out"}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, disk.Explain(dir, err)
	}
	unlock, err = disk.Lock(filepath.Join(dir, lockFile), shared)
	if errors.Is(err, disk.ErrLocked) {
		return nil, &problem.Error{File: dir, What: "another run or sweep is working in this folder", Remedy: "wait for it, or choose another --out"}
	}
	return unlock, err
}

func (f *folder) checkVacant(overwrite bool) error {
	if disk.Exists(filepath.Join(f.dir, SweepFile)) || disk.Exists(filepath.Join(f.dir, StudyFile)) {
		return &problem.Error{File: f.dir, What: "this folder holds a sweep or a study", Remedy: "choose another --out"}
	}
	present := runFiles(f.dir)
	earlier, err := ReadSummary(f.dir)
	unfinished := err == nil && !earlier.Complete || errors.Is(err, fs.ErrNotExist) && disk.Exists(filepath.Join(f.dir, publishingFile))
	f.precious = len(present) > 0 && !unfinished
	if !f.precious || overwrite {
		return nil
	}
	what := "this folder holds a finished run"
	if err != nil {
		what = "the run would overwrite " + present[0] + " in this folder"
	}
	return &problem.Error{File: f.dir, What: what, Remedy: "choose another --out, or add --force to replace it"}
}

// runFiles lists the files in dir that have a run's names, the summary first.
func runFiles(dir string) []string {
	names := []string{summaryFile, ScenarioFile}
	for _, table := range TableNames() {
		names = append(names, tableFile(table, export.Parquet), tableFile(table, export.Arrow))
	}
	return slices.DeleteFunc(names, func(name string) bool { return !disk.Exists(filepath.Join(dir, name)) })
}

func tableFile(table string, format export.Format) string { return table + "." + string(format) }

func (f *folder) start(job *Job, runID string) error {
	if err := f.draftText(ScenarioFile, job.Resolved); err != nil {
		return err
	}
	movement := &job.Config.Movement
	l := layout{
		ids: newNodeIDs(movement.Names), run: runID, shortestHops: job.Config.Record.ShortestHops,
		heights: movement.Heights, energy: job.Config.Energy != nil,
	}
	format := export.Format(job.Format)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(job.Tables))) {
		describe, known := tables[name]
		if !known {
			return fmt.Errorf("there is no table %q", name)
		}
		draft, err := f.draft(tableFile(name, format))
		if err != nil {
			return err
		}
		open := func(metrics []rows.Metric) error {
			l.metrics = metrics
			table := describe(l)
			writer, err := export.NewWriter(draft, format, table.columns, Metadata(name))
			if err == nil {
				f.tables = append(f.tables, openTable{table, writer})
			}
			return err
		}
		if name == "nodes" {
			f.openNodes = open
		} else if err := open(nil); err != nil {
			return err
		}
	}
	return nil
}

func (f *folder) draft(name string) (*disk.Draft, error) {
	draft, err := disk.NewDraft(filepath.Join(f.dir, name))
	if err == nil {
		f.drafts = append(f.drafts, draft)
	}
	return draft, err
}

func (f *folder) draftText(name string, text []byte) error {
	draft, err := f.draft(name)
	if err == nil {
		_, err = draft.Write(text)
	}
	return err
}

func (f *folder) needNodes(metrics []rows.Metric) error {
	open := f.openNodes
	if f.openNodes = nil; open == nil {
		return nil
	}
	return open(metrics)
}

func (f *folder) write(batch *rows.Batch) error {
	if len(batch.Nodes) > 0 {
		if err := f.needNodes(batch.Nodes[0].Metrics); err != nil {
			return err
		}
	}
	for _, table := range f.tables {
		table.write(table.writer, batch)
		if err := table.writer.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (f *folder) closeTables(complete bool) error {
	if err := f.needNodes(nil); err != nil {
		return err
	}
	for _, table := range f.tables {
		if !complete {
			MarkIncomplete(table.writer)
		}
		if err := table.writer.Close(); err != nil {
			return err
		}
	}
	return nil
}

// publish gives the files their names and returns their folder. An earlier summary goes
// first and the new one comes last, so a summary never stands beside another run's tables.
func (f *folder) publish(summary Summary) (string, error) {
	if err := f.draftText(summaryFile, summary.JSON()); err != nil {
		return "", err
	}
	for _, draft := range f.drafts {
		if err := draft.Finish(); err != nil {
			return "", err
		}
	}
	dir := f.dir
	if f.precious && !summary.Complete {
		var err error
		if dir, err = NewDir(dir, interruptedDir); err != nil {
			return "", err
		}
	}
	marker := filepath.Join(dir, publishingFile)
	if err := os.WriteFile(marker, nil, 0o666); err != nil {
		return "", err
	}
	for _, name := range runFiles(dir) {
		if err := os.Remove(filepath.Join(dir, name)); err != nil {
			return "", err
		}
	}
	for _, draft := range f.drafts {
		if err := draft.Publish(dir); err != nil {
			return "", err
		}
	}
	return dir, os.Remove(marker)
}

func (f *folder) release() {
	for _, draft := range f.drafts {
		draft.Discard()
	}
	f.unlock()
}
