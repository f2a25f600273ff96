package scenario_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// load resolves YAML text, as the file s.yaml, with settings as after --set.
func load(text string, settings ...string) (*scenario.Scenario, error) {
	source, err := scenario.Parse(builtin.Catalog(), text, scenario.Origin{File: "s.yaml"})
	if err != nil {
		return nil, err
	}
	var overrides []scenario.Override
	for _, setting := range settings {
		override, err := scenario.ParseSet(setting)
		if err != nil {
			return nil, err
		}
		overrides = append(overrides, override)
	}
	return source.With(overrides...)
}

func mustLoad(t *testing.T, text string, settings ...string) *scenario.Scenario {
	t.Helper()
	s, err := load(text, settings...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func writeFile(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheResolvedScenarioRepeatsTheRun(t *testing.T) {
	catalog := builtin.Catalog()
	var all []*scenario.Scenario
	for _, b := range scenario.Builtins() {
		all = append(all, mustLoad(t, b.Text, "nodes=40"))
	}
	for _, protocol := range catalog.Protocols {
		all = append(all, mustLoad(t, "radio: {power: 3dBm}", "routing.protocol="+protocol.Name()))
	}
	for _, preset := range standards {
		all = append(all, mustLoad(t, "radio: {range: 200m, shadowing: {sigma: 4dB}, fading: {model: nakagami, m: 2}}", "radio.preset="+preset))
	}
	for _, s := range all {
		again := mustLoad(t, string(s.YAML()))
		if !bytes.Equal(s.YAML(), again.YAML()) {
			t.Errorf("the resolved scenario changed:\n%s", cmp.Diff(string(s.YAML()), string(again.YAML())))
		}
		first, _, err := s.Build(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		second, _, err := again.Build(t.Context())
		if err != nil || !cmp.Equal(first.Radio.Config, second.Radio.Config) || first.MAC != second.MAC || !cmp.Equal(first.Flows, second.Flows) {
			t.Errorf("the resolved scenario builds another run (%v):\n%s", err, s.YAML())
		}
	}
}

func TestKeysFollowEachOther(t *testing.T) {
	for _, c := range []struct{ text, set, key, want string }{
		{"duration: 10s", "", "traffic.start", "[1s, 2s]"},
		{"nodes: 10", "", "traffic.flows", "6"},
		{"nodes: 1", "", "traffic.flows", "0"},
		{"mobility: {model: country}", "nodes=20000", "traffic.flows", "200"},
		{"mobility: {file: a.tcl}", "", "traffic.flows", "0"},
		{"mobility: {file: a.tcl}", "traffic.flows=3", "traffic.flows", "3"},
		{"mobility: {file: a.tcl}", "mobility.model=static", "mobility.file", `""`},
		{"radio: {preset: glomosim}", "", "mac.queue_length", "100"},
		{"radio: {power: 1W}", "radio.range=100m", "radio.range", "100m"},
		{"", "traffic.start=5s", "traffic.start", "[5s, 5s]"},
		{"", "output.tables=hops,packets,hops", "output.tables", "[hops, packets]"},
		{"", "area={width: 1km, height: 2km}", "area.height", "2000m"},
		{"routing: {protocol: anothers}", "routing.protocol=gpsr", "routing.protocol", "gpsr"},
		{"area: {width: &side 2km, height: *side}", "", "area.height", "2000m"},
	} {
		var settings []string
		if c.set != "" {
			settings = append(settings, c.set)
		}
		if got, _ := mustLoad(t, c.text, settings...).Get(c.key); got.Text != c.want {
			t.Errorf("%q with %q: %s is %s, want %s", c.text, c.set, c.key, got.Text, c.want)
		}
	}
}

func TestPathsAreRelativeToWhereTheyWereWritten(t *testing.T) {
	home, working := t.TempDir(), t.TempDir()
	t.Chdir(working)
	path := writeFile(t, filepath.Join(home, "s.yaml"), "mobility:\n  file: traces\\a.tcl\n")
	override, _ := scenario.ParseSet("traffic.file=a,b.csv")
	s, err := scenario.Load(builtin.Catalog(), path, override)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{filepath.Join(home, "traces", "a.tcl"), filepath.Join(working, "a,b.csv")}, s.Inputs()); diff != "" {
		t.Error(diff)
	}
}

func TestAShortenedBuiltInScenarioKeepsItsTraffic(t *testing.T) {
	s, err := scenario.Load(builtin.Catalog(), "towns", scenario.Override{Key: "duration", Value: "60s"})
	if err != nil {
		t.Fatal(err)
	}
	if start, _ := s.Get("traffic.start"); start.Text != "[20s, 25s]" {
		t.Errorf("flows start at %s", start.Text)
	}
}

func TestWarnings(t *testing.T) {
	t.Chdir(t.TempDir())
	// Nodes 0 and 1 are neighbours; 2 and 3 are far from all.
	writeFile(t, "apart.tcl", `$node_(0) set X_ 0
$node_(0) set Y_ 0
$node_(1) set X_ 100
$node_(1) set Y_ 0
$node_(2) set X_ 5000
$node_(2) set Y_ 0
$node_(3) set X_ 9000
$node_(3) set Y_ 0
$ns_ at 1 "$node_(1) setdest 190 0 10"
`)
	writeFile(t, "joined.csv", "src,dst,start_s,stop_s,bytes,interval_s\n0,1,0,10,64,1\n")
	writeFile(t, "cut.csv", "src,dst,start_s,stop_s,bytes,interval_s\n0,2,0,10,64,1\n")
	for text, want := range map[string]string{
		"{}": "",
		"nodes: 20\narea: {width: 9km, height: 9km}":                                        "s.yaml:2: area.height: the network is mostly disconnected",
		"duration: 60s\ntraffic:\n  start: [70s, 80s]":                                      "s.yaml:3: traffic.start: 30 of 30 flows start after the run ends",
		"location: {service: vhr, error: 9m}":                                               "location.error: has no effect",
		"{location.service: vhr, traffic.start: [3.8s, 3.9s]}":                              "30 of 30 flows start before all nodes have registered with vhr, which takes up to 4s",
		"{location.service: vhr, traffic.start: [1s, 2s], routing.protocol: gpsr}":          "registered with vhr",
		"{location.service: vhr, traffic.start: [1s, 2s], routing.protocol: lgf}":           "registered with vhr",
		"{location.service: vhr, traffic.start: [1s, 2s], routing.protocol: aodv}":          "",
		"{location.service: vhr, traffic.start: [4s, 5s]}":                                  "",
		"{routing.protocol: lpar-psf}":                                                      "",
		"routing: {protocol: lpar-psf, as_published: true}":                                 "the flooding rings grow by more than the radio's range of 250 m",
		"{routing.protocol: lpar-psf, radio.preset: glomosim, routing.as_published: true}":  "",
		"routing: {protocol: lpar-psf, as_published: true, lpar-psf.psf.fallback_after: 1}": "",
		"routing: {protocol: lpar-psf, as_published: true, lpar-psf.psf.ring: density}":     "",
		"{traffic.start: 1s}":                                                      "30 sources send at the same instants, every 0.5s from 1s",
		"{traffic.start: 1s, traffic.flows: 4}":                                    "",
		"{traffic.start: 1s, traffic.jitter: true}":                                "",
		"{traffic.start: 1s, traffic.pattern: poisson}":                            "",
		"traffic: {start: [10s, 20s], stop: 15s}":                                  "of 30 flows stop before they start",
		"traffic: {on_time: 1s}":                                                   "traffic.on_time: has no effect, because traffic.pattern is constant",
		"traffic: {bytes: 3000}":                                                   "do not fit in a frame",
		"mobility: {model: static, pause: 1s}":                                     "mobility.pause: has no effect",
		"{nodes: 500, area.width: 1km, mobility.model: towns}":                     "the towns reach outside the area",
		"{mobility.file: apart.tcl, radio.range: 10km}":                            "the trace ends at 10s, much shorter than the run of 900s",
		"{mobility.file: apart.tcl, duration: 10s, traffic.file: cut.csv}":         "a path joins only about 17% of the pairs",
		"{mobility.file: apart.tcl, duration: 10s, traffic.file: joined.csv}":      "",
		"{mobility.file: apart.tcl, duration: 10s, radio.range: 10km, nodes: 100}": "nodes: has no effect, because mobility.file is given",
	} {
		_, warnings, err := mustLoad(t, text).Build(t.Context())
		if got := strings.Join(warnings, "\n"); err != nil || len(warnings) != min(1, len(want)) || !strings.Contains(got, want) {
			t.Errorf("%q warns %q (%v), want %q", text, got, err, want)
		}
	}
}
