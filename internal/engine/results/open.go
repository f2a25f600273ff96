package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Stored is a run on disk.
type Stored struct {
	Dir     string
	Summary Summary
	// Resolved is the text of scenario.yaml.
	Resolved []byte
}

// Open opens the run in dir, which may be an interrupted one.
func Open(dir string) (*Stored, error) {
	summary, err := ReadSummary(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &problem.Error{File: dir, What: "there is no " + summaryFile + " here", Remedy: "name the folder of a run that has ended"}
	}
	if err != nil {
		return nil, err
	}
	resolved, err := os.ReadFile(filepath.Join(dir, ScenarioFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return &Stored{Dir: dir, Summary: summary, Resolved: resolved}, nil
}

// ReadSummary reads the summary of the run in dir.
func ReadSummary(dir string) (Summary, error) {
	var summary Summary
	err := ReadJSON(filepath.Join(dir, summaryFile), &summary)
	return summary, err
}

// ReadJSON reads a stored file that states its format_version, and refuses one of a newer format.
func ReadJSON(path string, into any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var header struct {
		FormatVersion int `json:"format_version"`
	}
	if err = json.Unmarshal(text, &header); err == nil {
		if err := checkFormat(path, header.FormatVersion); err != nil {
			return err
		}
		err = json.Unmarshal(text, into)
	}
	if err != nil {
		return &problem.Error{File: path, What: "the file is damaged: " + err.Error()}
	}
	return nil
}

func checkFormat(path string, version int) error {
	switch {
	case version < 1:
		return &problem.Error{File: path, What: "the file has no format_version, so terminode did not write it"}
	case version > FormatVersion:
		return &problem.Error{
			File: path, What: fmt.Sprintf("the results have format %d, and this terminode reads up to format %d", version, FormatVersion),
			Remedy: "open them with a newer terminode",
		}
	}
	return nil
}

func (s *Stored) tablePath(table string) (string, bool) {
	for _, format := range []export.Format{export.Parquet, export.Arrow} {
		if path := filepath.Join(s.Dir, tableFile(table, format)); disk.Exists(path) {
			return path, true
		}
	}
	return "", false
}

// Has reports whether the run wrote a table.
func (s *Stored) Has(table string) bool {
	_, found := s.tablePath(table)
	return found
}

// HasColumn reports whether a table has a column. Older runs lack some, and so do runs without heights.
func (s *Stored) HasColumn(table, column string) bool {
	reader, err := s.Table(table)
	if err != nil {
		return false
	}
	defer reader.Close()
	return slices.ContainsFunc(reader.Columns(), func(c export.Column) bool { return c.Name == column })
}

// Table opens one of the run's tables, in whichever format it has.
func (s *Stored) Table(table string) (*export.Reader, error) {
	path, found := s.tablePath(table)
	if !found {
		return nil, &problem.Error{File: s.Dir, What: "the run has no " + table + " table", Remedy: "add it to output.tables and run again"}
	}
	reader, err := export.Open(path)
	if err != nil {
		return nil, err
	}
	version, _ := strconv.Atoi(reader.Metadata()["format_version"])
	if err := checkFormat(path, version); err != nil {
		reader.Close()
		return nil, err
	}
	return reader, nil
}

// Scan calls visit with the named columns of each row of a table.
func (s *Stored) Scan(table string, columns []string, visit func(export.Row) error) error {
	reader, err := s.Table(table)
	if err != nil {
		return err
	}
	defer reader.Close()
	return reader.Scan(columns, visit)
}
