package benchmarks_test

import (
	"fmt"
	"testing"

	"github.com/terminode-sim/terminode"
)

// BenchmarkTwoWorkers runs 20 s of country on one worker and on two, in turn, and reports the ratio of their event loops.
//
//	go test ./benchmarks -run '^$' -bench TwoWorkers -benchtime 3x
func BenchmarkTwoWorkers(b *testing.B) {
	for _, nodes := range []int{10_000, 20_000} {
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			var seconds [2]float64
			for b.Loop() {
				for i := range seconds {
					seconds[i] += runCountry(b, i+1, "duration=20s", fmt.Sprint("nodes=", nodes)).EventLoopSeconds
				}
			}
			b.ReportMetric(seconds[0]/seconds[1], "speed-up")
		})
	}
}

func runCountry(b *testing.B, workers int, settings ...string) terminode.Summary {
	country, err := terminode.Load("country")
	must(b, err)
	country, err = country.With(settings...)
	must(b, err)
	summary, err := country.Run(b.Context(), terminode.RunOptions{Workers: workers})
	must(b, err)
	return summary
}
