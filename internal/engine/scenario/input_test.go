package scenario_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

const typical = `# Zürich
duration: 900s
nodes: 1000
area: {width: 1500m, height: 300m}
mobility:
  max_speed: 12.5m/s
traffic:
  file: zürich.csv
routing:
  protocol: gpsr
`

func TestFilesAsTheyAreSavedAndTyped(t *testing.T) {
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(typical)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(typical) }
	path := filepath.Join(t.TempDir(), "s.yaml")
	resolved := func(text string) ([]byte, error) {
		s, err := scenario.Load(builtin.Catalog(), writeFile(t, path, text))
		if err != nil {
			return nil, err
		}
		return s.YAML(), nil
	}
	want, err := resolved(typical)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"byte-order mark":   "\ufeff" + typical,
		"UTF-16LE":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE, no mark": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":      encode(charmap.Windows1252),
		"CRLF":              replace("\n", "\r\n"),
		"CR":                replace("\n", "\r"),
		"empty rows":        replace("\n", "\n\n \t\n"),
		"trailing spaces":   replace("\n", " \t\n"),
		"tab indentation":   replace("\n  ", "\n\t"),
		"tab after colon":   replace(": ", ":\t"),
		"no-break spaces":   replace("\n  ", "\n\u00a0\u00a0", ": ", ":\u00a0"),
		"letter case":       replace("duration", "Duration ", "gpsr", "GPSR", "mobility", "MOBILITY"),
		"numbers":           replace("900s", "900 s", "1000", "1e3", "12.5", "12,5", "1500m", "1.5 km"),
		"quoted":            replace("900s", `"15min"`, "gpsr", "'gpsr'"),
		"curly quotes":      replace("gpsr", "“gpsr”", "zürich.csv", "‘zürich.csv’"),
		"dotted keys":       replace("routing:\n  ", "routing."),
		"document marks":    "%YAML 1.2\n---\n" + typical + "...\n",
		"no last line end":  strings.TrimSpace(typical),
	} {
		if got, err := resolved(text); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: %v\n%s", name, err, got)
		}
	}
}

func TestBadInputIsRefusedAtItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"seed: 1\nmobility:\n  max_sped: 3":            "s.yaml:3: mobility.max_sped: unknown key; did you mean mobility.max_speed?",
		"mobilty:\n  pause: 3":                         "did you mean mobility.pause?",
		"pause: 3":                                     "did you mean mobility.pause?",
		"routing: {protocol: gspr}":                    "did you mean gpsr?",
		"routing: {gpsr: {beacon_interval: -1s}}":      "s.yaml:1: routing.gpsr.beacon_interval: -1s is",
		"routing: gpsr":                                "such as routing.protocol",
		"\nduration: .nan":                             "s.yaml:2: duration: \".nan\" is not a time",
		"area: {width: .inf}":                          "not a length",
		"area: {width: -5}":                            "too small; give at least 1m",
		"traffic: {interval: 0}":                       "too small; give at least 10us",
		"traffic: {interval: 0,5s}":                    "write decimals with a point",
		"area: {width: 1,500}":                         "write decimals with a point",
		"traffic: {start: [0,5s, 1s]}":                 "write decimals with a point",
		"traffic: {start: [20s, 10s]}":                 "ends before it begins",
		"traffic: {flows: 1e6, interval: 1ms}":         "past the limit of 1e+07",
		"nodes: 1e9":                                   "past the limit; give at most 5000000",
		"duration: 101d":                               "past the limit",
		"nodes: 1\ntraffic: {flows: 1}":                "s.yaml:2: traffic.flows: a flow needs two nodes",
		"nodes:":                                       "has no value",
		"nodes: [1, 2]":                                "a sweep file tries several",
		"nodes: 1\nNodes: 2":                           "s.yaml:2: nodes: already given on line 1",
		"area.width: 1\narea: {width: 2}":              "already given on line 1",
		"nodes: 5\n---\nnodes: 6":                      "a second YAML document",
		"nodes: 5\narea: {width: 1":                    "s.yaml:2: not valid YAML",
		"nodes:5":                                      "space after the colon",
		"mobility:\n  min_speed: 20":                   "s.yaml:2: mobility.min_speed: 20 m/s is above",
		"seed: 1\nmobility:\n  max_speed: 0.5":         "s.yaml:3: mobility.min_speed: 1 m/s is above mobility.max_speed",
		"mobility:\n  file: absent.tcl":                "s.yaml:2: mobility.file: there is no file",
		"radio: {range: 100m, power: 1W}":              "both set the power",
		"output: {tables: [packet]}":                   "did you mean packets?",
		"scenario: towns\nvary: {nodes: [10, 20]}":     "sweep command",
		"mobility:\n  pause: 1s\n\tmax_speed: 3":       "s.yaml:3: both tabs and spaces",
		"$node_(0) set X_ 1.0\n$node_(0) set Y_ 2.0\n": "mobility.file",
	} {
		s, err := load(text)
		if err == nil {
			_, _, err = s.Build(t.Context())
		}
		if !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestBombsAreRefusedInLittleMemory(t *testing.T) {
	repeat := func(n int, line func(i int) string) string {
		var text strings.Builder
		for i := range n {
			text.WriteString(line(i))
		}
		return text.String()
	}
	doubling := func(levels int, format string) string {
		return "a0: &a0 {x: 1}\n" + repeat(levels, func(i int) string { return fmt.Sprintf(format, i+1, i) })
	}
	for name, text := range map[string]string{
		"lists":          doubling(60, "a%[1]d: &a%[1]d [*a%[2]d, *a%[2]d]\n"),
		"maps":           doubling(60, "a%[1]d: &a%[1]d {l: *a%[2]d, r: *a%[2]d}\n"),
		"merges":         doubling(60, "a%[1]d: &a%[1]d {<<: [*a%[2]d, *a%[2]d]}\n"),
		"a long key":     doubling(13, "a%[1]d: &a%[1]d {l: *a%[2]d, r: *a%[2]d}\n") + strings.Repeat("k", 50_000) + ": *a13",
		"a cycle":        "area: &a {width: *a}",
		"brackets":       "nodes: " + strings.Repeat("[", 60_000),
		"dashes":         strings.Repeat("- ", 30_000),
		"indentation":    repeat(300, func(i int) string { return strings.Repeat(" ", i) + "a:\n" }),
		"many keys":      repeat(20_000, func(i int) string { return fmt.Sprintf("k%d: 1\n", i) }),
		"many empty":     repeat(20_000, func(i int) string { return fmt.Sprintf("k%d:\n", i) }),
		"many documents": strings.Repeat("a\n---\n", 10_000),
		"digits":         "nodes: " + strings.Repeat("9", 60_000),
		"size":           strings.Repeat("# padding\n", 100_000),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := load(text)
		runtime.ReadMemStats(&after)
		if used := (after.TotalAlloc - before.TotalAlloc) >> 20; !problem.Is(err) || len(err.Error()) > 500 || used > 150 {
			t.Errorf("%s: took %d MiB, and gave %.600v", name, used, err)
		}
	}
}

func FuzzScenario(f *testing.F) {
	f.Add(typical)
	f.Add("mobility: &m {model: towns, centres: [[1km, 2]], highways: []}\nmobility.commuters: {<<: {pause: !!str 1}}\n? nodes\n: |\n 5")
	for _, b := range scenario.Builtins() {
		f.Add(b.Text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := load(text)
		if err != nil {
			if !problem.Is(err) {
				t.Fatalf("not reported as bad input: %v", err)
			}
			return
		}
		if again := mustLoad(t, string(s.YAML())); !bytes.Equal(s.YAML(), again.YAML()) {
			t.Fatalf("resolves to\n%s\nand then to\n%s", s.YAML(), again.YAML())
		}
	})
}
