package label

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
)

func TestKeysHaveTitlesAndUsualUnits(t *testing.T) {
	for _, test := range []struct {
		key, unit, title string
		stored, shown    float64
	}{
		{"mobility.max_speed", "m/s", "Maximum speed (m/s)", 20, 20},
		{"radio.power", "W", "Transmit power (dBm)", 0.28183815, 24.5},
		{"radio.capture_ratio", "ratio", "Capture ratio (dB)", 100, 20},
		{"mac.data_rate", "b/s", "Data rate (Mb/s)", 2e6, 2},
		{"mac.rts_threshold", "B", "RTS threshold (bytes)", 512, 512},
		{"routing.aodv.ttl_start", "", "AODV TTL start", 5, 5},
		{"routing.mine.max_copies", "", "Mine maximum copies", 5, 5},
		{"groups.drones.nodes", "", "Number of nodes in drones", 12, 12},
		{"groups.drones.radio.power", "W", "Transmit power of drones (dBm)", 0.1, 20},
	} {
		if q := Key(test.key, test.unit); q.Title() != test.title || q.Shown(test.stored) != test.shown {
			t.Errorf("%s is %q, and shows %v as %v", test.key, q.Title(), test.stored, q.Shown(test.stored))
		}
	}
}

func TestEveryKeyHasItsOwnPlainTitle(t *testing.T) {
	owners := map[string]string{}
	for _, field := range builtin.Catalog().Fields() {
		title := Key(field.Key, field.Unit).Label()
		if other, taken := owners[title]; taken && other != field.Key || strings.ContainsAny(title, "._") {
			t.Errorf("%s has the title %q, as does %q; give it one in keyPhrases", field.Key, title, other)
		}
		owners[title] = field.Key
	}
}

func TestMetricsWithoutAnEntryAreNamedByTheirWords(t *testing.T) {
	for name, want := range map[string]string{
		"throughput_bps":               "Throughput (kb/s)",
		"control_packets":              "Control packets",
		"drops.ttl_expired":            "Dropped: TTL expired (packets)",
		"control_by_kind.rreq.packets": "RREQ packets",
		"control_by_kind.hello.bytes":  "HELLO traffic (kB)",
		"wait_mean_s":                  "Mean wait (s)",
		"samples.discovery_time_s.max": "Maximum discovery time (s)",
		"counters.route_repairs":       "Route repairs",
	} {
		if got := Metric(name).Title(); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}
