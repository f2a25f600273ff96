//go:build python && unix

package sweep_test

import (
	"os"
	"os/exec"
	"regexp"
	"testing"
)

// TestPythonLoadsFreshOutput follows docs/sweeps.md, with shorter runs.
func TestPythonLoadsFreshOutput(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	d := newDesk(t, regexp.MustCompile("(?s)```yaml\n(.*?)```").FindStringSubmatch(read("../../../docs/sweeps.md"))[1])
	short := []string{"--set", "duration=15s", "--set", "traffic.start=[1s, 5s]"}
	d.sweep(append(short, "--out", "pause")...).ends(0)
	d.start(append([]string{"run", "towns", "--out", "run"}, short...)...).ends(0)
	d.start(append([]string{"run", "towns", "--out", "arrow", "--set", "output.format=arrow"}, short...)...).ends(0)

	python := exec.CommandContext(t.Context(), "python3", "-c", read("testdata/load.py"))
	python.Dir = d.dir
	if output, err := python.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
