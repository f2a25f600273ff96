package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var (
	fencedBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	namedFile   = regexp.MustCompile(`^(?:#|<!--) (\S+\.\w+)`)
)

// followGuide saves a page's blocks that begin with a file's name, and runs its commands for these programs.
func followGuide(t *testing.T, page string, programs ...string) {
	text, err := os.ReadFile(filepath.Join("../../docs", page))
	if err != nil {
		t.Fatal(err)
	}
	var script, files string
	for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
		if name := namedFile.FindStringSubmatch(block[2]); name != nil {
			files += "-- " + name[1] + " --\n" + block[2]
			continue
		}
		for line := range strings.Lines(block[2]) {
			if program, _, _ := strings.Cut(line, " "); block[1] == "sh" && slices.Contains(programs, program) {
				script += "exec " + strings.Replace(line, " > ", "\ncp stdout ", 1)
				if !strings.HasPrefix(line, "terminode sweep") { // a sweep may reach points that deserve one
					script += "! stderr warning:\n"
				}
			}
		}
	}
	if script == "" {
		t.Fatalf("%s has no commands", page)
	}
	path := filepath.Join(t.TempDir(), strings.TrimSuffix(filepath.Base(page), ".md")+".txtar")
	if err := os.WriteFile(path, []byte(script+files), 0o600); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{Files: []string{path}})
}

func TestTheGuidesWorkWithoutAWarning(t *testing.T) {
	for _, page := range []string{"getting-started.md", "how-to/drone-swarm.md", "how-to/from-ns.md"} {
		followGuide(t, page, "terminode")
	}
}
