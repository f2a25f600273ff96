package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
)

var record = flag.Bool("record", false, "add today's names to the record, which freezes them")

// TestNoReleasedNameIsGone does for commands, flags, keys, fields and columns what .ci/apidiff does for Go.
func TestNoReleasedNameIsGone(t *testing.T) {
	const file = "testdata/names.txt"
	d := newDesk(t)
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	released, today := strings.Split(strings.TrimSpace(string(text)), "\n"), slices.Concat(d.commandNames(), keyNames(), d.outputNames())
	slices.Sort(today)
	today = slices.Compact(today)
	for _, name := range released {
		if _, found := slices.BinarySearch(today, name); !found {
			t.Errorf("users rely on the %s, which is gone", name)
		}
	}
	if *record && !t.Failed() {
		if err := os.WriteFile(file, []byte(strings.Join(today, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func (d desk) commandNames() (names []string) {
	complete := func(words ...string) []string {
		return strings.Fields(d.run(append([]string{"completion", "--words", "--"}, words...)...))
	}
	for _, command := range complete("help", "") {
		names = append(names, "command "+command)
		for _, option := range complete(command, "-") {
			names = append(names, "flag "+command+" "+option)
		}
	}
	for _, scenario := range complete("run", "") {
		names = append(names, "scenario "+scenario)
	}
	for _, study := range complete("study", "") {
		names = append(names, "study "+study)
	}
	return names
}

func keyNames() (names []string) {
	for _, field := range builtin.Catalog().Fields() {
		names = append(names, "key "+field.Key)
		for _, choice := range field.Choices {
			names = append(names, "value "+field.Key+"="+choice)
		}
	}
	return names
}

// outputNames lists what a new run and a new sweep store. A column's type is part of its name.
func (d desk) outputNames() (names []string) {
	d.run("run", "run/scenario.yaml", "--out", "new/run")
	d.run("sweep", "sweep.yaml", "--out", "new/sweep")
	for _, file := range d.glob("new/*/*.parquet") {
		for _, column := range d.open(file).Columns() {
			names = append(names, fmt.Sprintf("column %s %s %s", strings.TrimPrefix(file, "new/"), column.Name, column.Type))
		}
	}
	for _, file := range d.glob("new/*/*.json") {
		var fields map[string]any
		if err := json.Unmarshal([]byte(d.read(file)), &fields); err != nil {
			d.Fatal(err)
		}
		for field := range fields {
			names = append(names, "field "+path.Base(file)+" "+field)
		}
	}
	header, _, _ := strings.Cut(d.run("positions", "scenario.yaml", "--at", "1"), "\n")
	for i, column := range strings.Split(header, ",") {
		names = append(names, fmt.Sprintf("column positions %d %s", i+1, column))
	}
	return names
}
