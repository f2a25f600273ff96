// These tests hold the promises to users of earlier releases: their programs, commands and stored results keep working.
// They drive the program that the first release's tutorial builds, which has every command of terminode.
package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"greedy": main}) }

// desk is a folder with a copy of what the first release stored.
type desk struct {
	*testing.T
	dir string
}

func newDesk(t *testing.T) desk {
	t.Parallel()
	d := desk{t, t.TempDir()}
	if err := os.CopyFS(d.dir, os.DirFS("testdata/e2dc511")); err != nil {
		t.Fatal(err)
	}
	return d
}

// exits runs the program, requires an exit status, and returns all that it printed.
func (d desk) exits(status int, args ...string) string {
	d.Helper()
	command := exec.CommandContext(d.Context(), "greedy", args...)
	command.Dir = d.dir
	output, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != status {
		d.Fatalf("%q: %v, want exit status %d\n%s", args, err, status, output)
	}
	return string(output)
}

func (d desk) run(args ...string) string {
	d.Helper()
	return d.exits(0, args...)
}

func (d desk) read(name string) string {
	d.Helper()
	data, err := os.ReadFile(filepath.Join(d.dir, name))
	if err != nil {
		d.Fatal(err)
	}
	return string(data)
}

// glob returns the names that match, and requires some.
func (d desk) glob(pattern string) []string {
	d.Helper()
	names, err := fs.Glob(os.DirFS(d.dir), pattern)
	if len(names) == 0 {
		d.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return names
}

func (d desk) finds(text string, patterns ...string) {
	d.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(text) {
			d.Errorf("%s is missing from\n%.3000s", pattern, text)
		}
	}
}

func TestTheTutorialsCommandWorks(t *testing.T) {
	d := newDesk(t)
	d.finds(d.run("run", "lgf-50", "--set", "routing.protocol=greedy", "--set", "routing.greedy.hello_interval=2s", "--set", "duration=30s", "--out", "first"),
		`greedy routing`, `delivered +[1-9]`)
}
