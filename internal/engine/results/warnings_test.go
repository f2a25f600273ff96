package results

import (
	"strings"
	"testing"
)

func TestALimitThatCostsManyPacketsIsAWarning(t *testing.T) {
	for want, drops := range map[string]map[string]int64{
		"": {"ttl_expired": 9, "no_route": 500},
		"10 of 1000 packets reached the hop limit":   {"ttl_expired": 10},
		"200 of 1000 packets did not fit in a frame": {"too_big": 200},
	} {
		got := Summary{Protocol: "gpsr", Sent: 1000, Drops: drops}.Warnings()
		if len(got) != min(1, len(want)) || !strings.HasPrefix(strings.Join(got, ""), want) {
			t.Errorf("%v warns %q, want %q", drops, got, want)
		}
	}
}
