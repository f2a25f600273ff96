package sweep

import (
	"strings"
	"testing"
)

func TestAKeyThatChangesNothingGetsOneWarning(t *testing.T) {
	for design, want := range map[string]string{
		"vary: {routing.olsr.willingness: [1, 2, 3], nodes: [8, 9]}":                         "sweep.yaml:2: routing.olsr.willingness: changes nothing at any point, so",
		"points: [{nodes: 8, routing.olsr.willingness: 1}, {nodes: 9}]":                      "routing.olsr.willingness: changes nothing",
		"vary: {mac.queue_length: [50, 60], nodes: [8, 9]}":                                  "mac.queue_length: changes nothing at any point: its values gave the same",
		"vary: {routing.olsr.hello_interval: [1s, 2s], routing.protocol: [none, olsr]}":      "",
		"points: [{nodes: 8, area.width: 400m}, {nodes: 9, area.width: 450m}]":               "",
		"vary: {measure.from: [0s, 3s], routing.protocol: [gpsr], output.format: [parquet]}": "",
	} {
		b := newBench(t)
		if _, err := b.try(t.Context(), tiny+design, Options{}); err != nil {
			t.Fatal(err)
		}
		said := strings.Join(b.notices, "\n")
		if !strings.Contains(said, want) || strings.Count(said, "changes nothing") != min(len(want), 1) {
			t.Errorf("%s: want %q, got %q", design, want, said)
		}
	}
}
