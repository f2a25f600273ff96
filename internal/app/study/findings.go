package study

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// FiguresDir is the subfolder of a study that holds its figures, as NAME.svg.
const FiguresDir = "figures"

// Findings is what a study found, as study.json holds it.
type Findings struct {
	FormatVersion int    `json:"format_version"`
	ModelVersion  int    `json:"model_version"`
	Name          string `json:"name"`
	Title         string `json:"title"`
	Source        string `json:"source"`
	Size          Size   `json:"size"`
	// Complete is false until every run has finished.
	Complete bool `json:"complete"`
	// Notes warn the reader, as of a rough or an unfinished study.
	Notes      []string `json:"notes"`
	Claims     []Claim  `json:"claims"`
	Tables     []Table  `json:"tables"`
	Departures []string `json:"departures"`
	// Sweeps names the subfolders that hold the runs.
	Sweeps  []string `json:"sweeps"`
	Figures []Figure `json:"figures"`
}

// Figure is a chart, and the stem of its file's name.
type Figure struct {
	Name  string      `json:"name"`
	Chart chart.Chart `json:"chart"`
}

// Table holds measurements that answer a question and test no claim.
type Table struct {
	Title  string     `json:"title"`
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
}

// Is reports whether dir holds a study.
func Is(dir string) bool { return disk.Exists(filepath.Join(dir, results.StudyFile)) }

// Open reads the findings of the study in dir.
func Open(dir string) (*Findings, error) {
	var findings Findings
	err := results.ReadJSON(filepath.Join(dir, results.StudyFile), &findings)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &problem.Error{File: dir, What: "there is no " + results.StudyFile + " here", Remedy: "name the folder of a study"}
	}
	return &findings, err
}

// JSON returns the text of study.json.
func (f *Findings) JSON() []byte {
	text, err := json.MarshalIndent(f, "", " ")
	if err != nil {
		panic(err) // only a NaN could cause it, and a chart writes those as null
	}
	return append(text, '\n')
}

func (f *Findings) save(dir string) error {
	for _, figure := range f.Figures {
		path := filepath.Join(dir, FiguresDir, figure.Name+".svg")
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return disk.Explain(path, err)
		}
		if err := figure.Chart.Save(path); err != nil {
			return err
		}
	}
	return disk.WriteFile(filepath.Join(dir, results.StudyFile), f.JSON())
}
