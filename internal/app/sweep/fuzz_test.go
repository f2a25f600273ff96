package sweep

import (
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
)

func FuzzSweepFile(f *testing.F) {
	f.Add("scenario: lgf-50\nset: {duration: 300s}\nvary:\n  routing.protocol: [lgf, gpsr]\n  mobility: {pause: [0s, 60s]}\nseeds: 5\n")
	f.Add("points:\n- {nodes: 10, area.width: 1km}\n- &p {nodes: 20}\nvary: {scenario: [towns, psf]}\nseeds: [1, 7]\n")
	f.Fuzz(func(t *testing.T, text string) {
		root, err := yamlfile.Parse("sweep.yaml", text)
		if err == nil {
			_, err = readSpec(root, scenario.Origin{File: "sweep.yaml"})
		}
		if err != nil && !problem.Is(err) {
			t.Fatalf("not reported as bad input: %v", err)
		}
	})
}
