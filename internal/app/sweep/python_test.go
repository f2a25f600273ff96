//go:build python && unix

package sweep_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// TestPythonLoadsFreshOutput follows docs/sweeps.md and the notebook, with shorter runs.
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

	python := func(args ...string) string {
		command := exec.CommandContext(t.Context(), "python3", args...)
		command.Dir = d.dir
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%q: %v\n%s", args, err, output)
		}
		return string(output)
	}
	d.write("load.py", read("testdata/load.py"))
	python("load.py")
	d.write("analysis.ipynb", read("../../../docs/analysis.ipynb"))
	executed := python("-m", "nbconvert", "--to", "notebook", "--execute", "--stdout", "analysis.ipynb")
	if figures := strings.Count(executed, `"image/png"`); figures != 4 || strings.Contains(executed, `"name": "stderr"`) {
		t.Errorf("the notebook drew %d figures, want 4 and no warnings", figures)
	}
}
