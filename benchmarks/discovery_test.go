package benchmarks_test

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode"
)

// BenchmarkTerminodeModes runs country, with its 10,000 nodes, on one worker under each mode of
// Terminode routing. It reports each one's event loop as a multiple of plain GPF's, which runs first.
//
//	go test ./benchmarks -run '^$' -bench TerminodeModes -benchtime 1x
func BenchmarkTerminodeModes(b *testing.B) {
	const own = "routing.terminode."
	const plain = own + "discovery=none"
	var plainSeconds float64
	for _, mode := range []struct{ name, settings string }{
		{"none", plain},
		{"auto", ""},
		{"map", own + "discovery=map"},
		{"local-map", own + "discovery=local-map"},
		{"friends", own + "discovery=friends"},
		{"directional", own + "discovery=directional"},
		{"three-paths", own + "max_paths=3"},
		{"radius-4", own + "local_radius=4"},
		{"hull-and-angle", own + "anchor_test=hull " + own + "forwarding=angle"},
		{"beans", own + "beans.enabled=true"},
		{"vhr", "location.service=vhr"},
	} {
		b.Run(mode.name, func(b *testing.B) {
			var summary terminode.Summary
			for b.Loop() {
				summary = runCountry(b, 1, strings.Fields(mode.settings)...)
			}
			if mode.settings == plain {
				plainSeconds = summary.EventLoopSeconds
			}
			if plainSeconds > 0 {
				b.ReportMetric(summary.EventLoopSeconds/plainSeconds, "x-GPF")
			}
			b.ReportMetric(100*float64(summary.Delivered)/float64(summary.Sent), "%-delivered")
			b.ReportMetric(float64(summary.ControlPackets)/float64(summary.Nodes)/summary.SimSeconds, "control/node/s")
		})
	}
}
