package builtin

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

var record = flag.Bool("record", false, "record the fingerprints of a new model version")

// modelCases returns short runs, as a scenario and its settings, that use every protocol, model and radio.
func modelCases() []string {
	const small = "nodes=60 duration=20s traffic.flows=8 traffic.start=[1s,5s] "
	const country = "country nodes=600 duration=15s "
	cases := []string{
		"towns duration=15s traffic.start=[3s,5s]",
		"corridor duration=8s traffic.start=[3s,5s] location.error=50m",
		country + "location.service=vhr",
		country + "routing.terminode.discovery=local-map routing.terminode.max_paths=2 routing.terminode.beans.enabled=true",
		country + "routing.terminode.discovery=friends routing.terminode.friends.interval=2s traffic.far_share=1",
		country + "routing.terminode.discovery=directional traffic.far_share=1",
		"lgf-50 " + small + "routing.protocol=terminode routing.terminode.local_radius=4 routing.terminode.forwarding=angle",
		"lgf-50 " + small + "routing.protocol=gpsr mac.model=ideal mobility.model=static",
		"lgf-50 " + small + "routing.protocol=aodv mac.rts_threshold=3000",
		"towns duration=15s traffic.start=[3s,5s] routing.as_published=true",
		"manet-compare duration=15s traffic.start=[3s,5s] radio.shadowing.sigma=4dB",
		"highway duration=500ms",
		"drones duration=25s radio.preset=802.11a",
		"sensors duration=20s groups.sensors.energy.battery=0.2J",
		"psf " + small + "routing.protocol=lpar-psf",
	}
	for _, protocol := range Protocols() {
		cases = append(cases, "lgf-50 "+small+"routing.protocol="+protocol.Name())
	}
	return cases
}

func configure(t *testing.T, modelCase string) sim.Config {
	words := strings.Fields(modelCase)
	var settings []scenario.Override
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		settings = append(settings, scenario.Override{Key: key, Value: value})
	}
	s, err := scenario.Load(Catalog(), words[0], settings...)
	if err != nil {
		t.Fatal(err)
	}
	config, _, err := s.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return config
}

func fingerprint(t *testing.T, config sim.Config) string {
	result, err := sim.Run(t.Context(), config)
	if err != nil || result.Frames == 0 {
		t.Fatalf("%d frames: %v", result.Frames, err)
	}
	return fmt.Sprintf("%016x", result.Fingerprint)
}

// Sweeps reuse a finished run only under the same model version, so results must not change without it.
func TestResultsChangeOnlyWithTheModelVersion(t *testing.T) {
	const path, again = "testdata/fingerprints.txt", "go test ./internal/engine/builtin -run ModelVersion -record"
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	header := fmt.Sprintf("model version %d\n", sim.ModelVersion)
	current, lines := strings.HasPrefix(string(text), header), header
	for _, modelCase := range modelCases() {
		line := fingerprint(t, configure(t, modelCase)) + " " + modelCase + "\n"
		if known := strings.Contains(string(text), " "+modelCase+"\n"); current && known && !strings.Contains(string(text), line) {
			t.Errorf("the result of %q has changed; if that is meant, raise sim.ModelVersion and run %s", modelCase, again)
		}
		lines += line
	}
	switch {
	case t.Failed() || lines == string(text):
	case !*record:
		t.Errorf("%s is out of date; run %s", path, again)
	default:
		if err := os.WriteFile(path, []byte(lines), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheChangelogExplainsEveryModelVersion(t *testing.T) {
	text, err := os.ReadFile("../../../CHANGELOG.md")
	if err != nil {
		t.Fatal(err)
	}
	for version := 1; version <= sim.ModelVersion; version++ {
		if !strings.Contains(string(text), fmt.Sprintf("\n## Model version %d\n", version)) {
			t.Errorf("CHANGELOG.md does not say which results differ in model version %d", version)
		}
	}
}
