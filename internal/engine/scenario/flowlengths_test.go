package scenario_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestFlowsTooLongForTheProtocolAreAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	// A hairpin: node 300 is 400 m from node 0, and 300 hops.
	nodes := "node,x_m,y_m\n150,29800,200\n"
	for i := range 150 {
		nodes += fmt.Sprintf("%d,%d,0\n%d,%d,400\n", i, 200*i, 300-i, 200*i)
	}
	writeFile(t, "hairpin.csv", nodes)
	for _, hops := range []int{20, 300} {
		writeFile(t, fmt.Sprint(hops, ".csv"), fmt.Sprintf("src,dst,start_s,stop_s,bytes,interval_s\n0,%d,0,10,64,1\n", hops))
	}
	for text, want := range map[string]string{
		"20.csv, routing.protocol: dsr":                                  "",
		"20.csv, routing.protocol: dsr, routing.dsr.max_hops: 20":        "",
		"20.csv, routing.protocol: lar1, routing.lar1.max_hops: 19":      "routing.lar1.max_hops: 1 of the 1 flows examined need more hops than the limit of 19",
		"300.csv, routing.protocol: aodv":                                "the longest needs 300",
		"20.csv, routing.protocol: dsdv":                                 "news of a destination travels one hop in about 12s, so 1 of the 1 flows",
		"20.csv, routing.protocol: dsdv, routing.dsdv.settling_time: 0s": "",
		"300.csv, routing.protocol: lgf":                                 "",
	} {
		_, warnings, err := mustLoad(t, "{duration: 10s, mobility.file: hairpin.csv, traffic.file: "+text+"}").Build(t.Context())
		if got := strings.Join(warnings, "\n"); err != nil || len(warnings) != min(1, len(want)) || !strings.Contains(got, want) {
			t.Errorf("%q warns %q (%v), want %q", text, got, err, want)
		}
	}
}
