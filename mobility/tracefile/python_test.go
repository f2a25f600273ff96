//go:build python

package tracefile

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestTablesFromPandasPolarsAndDuckDB(t *testing.T) {
	folder := t.TempDir()
	if output, err := exec.CommandContext(t.Context(), "python3", "testdata/write_tables.py", folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	files, err := os.ReadDir(folder)
	if err != nil || len(files) == 0 {
		t.Fatalf("no tables were written: %v", err)
	}
	for _, file := range files {
		t.Run(file.Name(), func(t *testing.T) {
			trace, err := Load(filepath.Join(folder, file.Name()), Options{})
			must(t, err)
			expect(t, trace, on("car", 15, 150, 200), on("car", 99, 200, 200), on("bus", 5, 400, 450))
		})
	}
}
