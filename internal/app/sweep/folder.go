package sweep

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// folder is a sweep's folder. A run is made under .work and enters runs by one rename, so
// whatever stands in runs is whole, however many processes on however many machines write there.
type folder string

const (
	runsDir     = "runs"
	pointsDir   = "points"
	failedDir   = "failed"
	earlierDir  = "earlier"
	slurmDir    = "slurm"
	workDir     = ".work"
	runsFile    = "runs.parquet"
	summaryFile = "summary.parquet"
)

// path gives no path if there is no folder, as in a preview without one: nothing is found there.
func (f folder) path(parts ...string) string {
	if f == "" {
		return ""
	}
	return filepath.Join(append([]string{string(f)}, parts...)...)
}

// names lists a subfolder, which need not exist.
func (f folder) names(parts ...string) []string {
	entries, _ := os.ReadDir(f.path(parts...))
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

var runIDPattern = regexp.MustCompile(`^([0-9a-f]{` + strconv.Itoa(idLength) + `})-([0-9]+)$`)

func splitRunID(id string) (point string, seed uint64, ok bool) {
	match := runIDPattern.FindStringSubmatch(id)
	if match == nil {
		return "", 0, false
	}
	seed, err := strconv.ParseUint(match[2], 10, 64)
	return match[1], seed, err == nil
}

func save(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return disk.Explain(path, err)
	}
	return disk.WriteFile(path, data)
}

func saveJSON(path string, value any) error {
	text, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return err
	}
	return save(path, append(text, '\n'))
}

func move(from, to string) error {
	err := os.MkdirAll(filepath.Dir(to), 0o777)
	if err == nil {
		err = os.Rename(from, to)
	}
	return disk.Explain(to, err)
}

// pointRecord tells how a point's runs were made. A cluster job runs from
// it, and a later sweep learns from it what has changed.
type pointRecord struct {
	FormatVersion int    `json:"format_version"`
	Scenario      string `json:"scenario"`
	Resolved      string `json:"resolved"`
	// Varied holds the point's own keys and values, as they were written.
	Varied [][2]string `json:"varied"`
	Basis  basis       `json:"basis"`
}

func (f folder) recordPath(point string) string { return f.path(pointsDir, point+".json") }

func (f folder) record(point string) (record pointRecord, err error) {
	err = results.ReadJSON(f.recordPath(point), &record)
	return record, err
}

// finished reports whether a run has ended, under this model.
func (f folder) finished(id string) bool {
	summary, err := results.ReadSummary(f.path(runsDir, id))
	return err == nil && summary.Complete && summary.ModelVersion == sim.ModelVersion
}

func (f folder) failurePath(id string) string { return f.path(failedDir, id+".txt") }

func (f folder) noteFailure(id, reason string) error {
	return save(f.failurePath(id), []byte(reason+"\n"))
}

// failure returns the reason for which a run last failed, or "".
func (f folder) failure(id string) string {
	reason, _ := os.ReadFile(f.failurePath(id))
	return strings.TrimSpace(string(reason))
}

func (f folder) design() (design Design, err error) {
	err = results.ReadJSON(f.path(results.SweepFile), &design)
	return design, err
}
