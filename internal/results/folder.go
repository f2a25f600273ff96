package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// NewDir makes a folder under parent that no other run has, named for the scenario and the time.
func NewDir(parent, scenario string) (string, error) {
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", err
	}
	name := filepath.Base(scenario)
	stem := filepath.Join(parent, strings.TrimSuffix(name, filepath.Ext(name))+time.Now().Format("-20060102-150405"))
	dir := stem
	for n := 2; ; n++ {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
		dir = fmt.Sprintf("%s-%d", stem, n)
	}
}
