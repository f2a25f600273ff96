// Package scenario turns a scenario file and its overrides into a run. Open reads the
// file, Source.With validates it cheaply, and Scenario.Build makes movement and traffic.
package scenario

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
)

//go:embed builtin/*.yaml
var builtinFiles embed.FS

// Builtin is a scenario that ships with terminode: a file of the folder builtin.
type Builtin struct {
	Name string
	// Summary is the comment on the file's first line.
	Summary string
	Text    string
}

// Builtins lists the built-in scenarios by name.
func Builtins() []Builtin {
	var all []Builtin
	entries, _ := builtinFiles.ReadDir("builtin") // embedded files cannot fail
	for _, entry := range entries {
		text, _ := builtinFiles.ReadFile("builtin/" + entry.Name())
		first, _, _ := strings.Cut(string(text), "\n")
		all = append(all, Builtin{strings.TrimSuffix(entry.Name(), ".yaml"), strings.Trim(first, "# \r"), string(text)})
	}
	return all
}

// Source is a scenario as it was written. It may be used from several goroutines.
type Source struct {
	name    string
	builtin bool
	origin  Origin
	schema  *schema
	written []Override
	// failureLines says where each entry of failures was written.
	failureLines []int
}

// Load opens a file or a built-in scenario, applies the overrides in order, and validates the result.
func Load(catalog Catalog, fileOrName string, overrides ...Override) (*Scenario, error) {
	source, err := Open(catalog, fileOrName, Origin{})
	if err != nil {
		return nil, err
	}
	return source.With(overrides...)
}

// Open reads a scenario that was named at from. A built-in name wins over a file
// of that name, which ./NAME reaches. A run's folder stands for its scenario.yaml,
// which keeps the name of that run.
func Open(catalog Catalog, fileOrName string, from Origin) (*Source, error) {
	var names []string
	for _, builtin := range Builtins() {
		if strings.EqualFold(builtin.Name, fileOrName) {
			source, err := Parse(catalog, builtin.Text, Origin{File: builtin.Name})
			if err == nil {
				source.builtin = true
			}
			return source, err
		}
		names = append(names, builtin.Name)
	}
	path := fileOrName
	if from.File != "" || from.Dir != "" {
		var err error
		if path, err = setting.Absolute(fileOrName, from.Dir); err != nil {
			return nil, err
		}
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		remedy := "give the path of a YAML file, or one of " + strings.Join(names, ", ")
		if nearest := Nearest(fileOrName, names); nearest != "" && filepath.Ext(fileOrName) == "" {
			remedy = "did you mean " + nearest + "? Else " + remedy
		}
		return nil, from.problem("", fmt.Sprintf("there is no file or built-in scenario %q", fileOrName), remedy)
	}
	if err == nil && info.IsDir() {
		path = filepath.Join(path, results.ScenarioFile)
	}
	root, err := yamlfile.Read(path)
	if err != nil {
		return nil, err
	}
	origin := Origin{File: path, Dir: filepath.Dir(path)}
	if len(root.Fields) == 0 && root.Line == 0 {
		return nil, origin.problem("", "the file holds no settings", "start from the output of `terminode check towns`, or write {} for all defaults")
	}
	source, err := newSource(catalog, root, origin)
	if err == nil && filepath.Base(path) == results.ScenarioFile {
		if earlier, err := results.ReadSummary(origin.Dir); err == nil && earlier.Scenario != "" {
			source.name = filepath.Base(earlier.Scenario) // the name may become a folder's
		}
	}
	return source, err
}

// Parse reads a scenario from YAML text. The origin's File names it.
func Parse(catalog Catalog, text string, origin Origin) (*Source, error) {
	root, err := yamlfile.Parse(origin.File, text)
	if err != nil {
		return nil, err
	}
	return newSource(catalog, root, origin)
}

func newSource(catalog Catalog, root *yamlfile.Node, origin Origin) (*Source, error) {
	schema, err := newSchema(catalog)
	if err != nil {
		return nil, err
	}
	written, err := Overrides(root, origin)
	if err != nil {
		return nil, err
	}
	name := filepath.Base(origin.File)
	return &Source{
		name: strings.TrimSuffix(name, filepath.Ext(name)), origin: origin, schema: schema, written: written, failureLines: failureLinesIn(root),
	}, nil
}
