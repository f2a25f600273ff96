package report

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/results"
)

// directRun has no routing unless the scenario asks for it. Each flow, given as "src,dst", sends every 4 ms.
func directRun(t *testing.T, scenario string, flows ...string) (dir string) {
	t.Helper()
	inputs := t.TempDir()
	if !strings.Contains(scenario, "routing") {
		scenario += "routing.protocol: none\n"
	}
	const rest = ",0.1,2,1000,0.004\n"
	writeFile(t, filepath.Join(inputs, "flows.csv"), "src,dst,start_s,stop_s,bytes,interval_s\n"+strings.Join(flows, rest)+rest)
	writeFile(t, filepath.Join(inputs, "s.yaml"), "duration: 2s\ntraffic: {file: flows.csv}\n"+scenario)
	return runJob(t, loadJob(t, filepath.Join(inputs, "s.yaml")))
}

func TestAFailedLinkHasItsTrueCause(t *testing.T) {
	const (
		chain  = "routing.protocol: dsr\nmac.model: ideal\nmobility: {positions: [[0, 0], [200, 0], [400, 0], [600, 0]]}\n"
		far    = "mobility: {positions: [[0, 0], [300, 0]]}\n"
		edge   = "mobility: {positions: [[0, 0], [240, 0]]}\n"
		fading = "radio: {preset: 802.11p, range: 250m, fading: {model: nakagami, m: 1}}\n"
		// 2 cannot sense 0, and is as close to 1.
		hidden = "mobility: {positions: [[0, 0], [200, 0], [400, 0], [410, 0]]}\nmac: {rts_threshold: 3000}\n"
	)
	for name, test := range map[string]struct {
		scenario string
		flows    []string
		want     string
	}{
		"too far":              {far, []string{"0,1"}, "out_of_range"},
		"too far, ideal MAC":   {far + "mac: {model: ideal}\n", []string{"0,1"}, "out_of_range"},
		"too far, with fading": {far + fading, []string{"0,1"}, "out_of_range"},
		"a relay switched off": {chain + "failures: [{nodes: [2], at: 1s}]\n", []string{"0,3"}, "radio_off"},
		"empty battery": {
			"energy: {model: radio}\ngroups: {a: {mobility: {positions: [[0, 0]]}}, b: {energy: {battery: 1J}, mobility: {positions: [[100, 0]]}}}\n", []string{"0,1"}, "radio_off",
		},
		"alone with fading":       {edge + fading, []string{"0,1"}, "weak_signal"},
		"alone with fading, RTS":  {edge + fading + "mac: {rts_threshold: 0}\n", []string{"0,1"}, "weak_signal"},
		"alone with 2003 fading":  {edge + "radio: {fading: {model: nakagami, m: 1}}\n", []string{"0,1"}, "weak_signal"},
		"hidden terminal":         {hidden + "radio: {sense_threshold: 3.652e-10W}\n", []string{"0,1", "2,3", "2,3"}, "interference"},
		"hidden, with fading too": {hidden + fading, []string{"0,1", "2,1", "2,3"}, "interference weak_signal"},
		"the answer cannot get back": {
			"groups: {loud: {radio: {power: 10W}, mobility: {positions: [[0, 0]]}}, quiet: {mobility: {positions: [[300, 0]]}}}\n", []string{"0,1"}, "out_of_range",
		},
	} {
		summary, err := results.ReadSummary(directRun(t, test.scenario, test.flows...))
		var sum int64
		for _, count := range summary.LinkFailedByCause {
			sum += count
		}
		if got := strings.Join(slices.Sorted(maps.Keys(summary.LinkFailedByCause)), " "); err != nil || got != test.want || sum != summary.Drops["link_failed"] {
			t.Errorf("%s: the drops %v have the causes %v, want %s: %v", name, summary.Drops, summary.LinkFailedByCause, test.want, err)
		}
	}
}

func TestThePageAndAJourneyExplainAFailedLink(t *testing.T) {
	dir := directRun(t, "mobility: {positions: [[0, 0], [300, 0]]}\n", "0,1")
	writeReport(t, dir, Never).says(t, "Failed links", "100.0 %", "The next hop was out of range.", "Reception by distance")
	if j, err := FindJourney(t.Context(), dir, 0, 0, testOptions(Never)); err != nil || !strings.Contains(j.Why(), "node 1, which was out of range") {
		t.Errorf("got %+v: %v", j, err)
	}
}
