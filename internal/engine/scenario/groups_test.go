package scenario_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

const mixed = `duration: 20s
area: {width: 600m, height: 300m}
mobility: {max_speed: 5m/s}
routing: {protocol: aodv}
groups:
  sink: {mobility: {positions: [[300m, 150m, 10m]]}}
  walkers: {nodes: 6}
  spare: {nodes: 0}
  cars: {nodes: 4, mobility: {model: towns, stay_in_town: 2}, radio: {range: 400m}, routing: {protocol: gpsr}}
failures:
  - {group: sink, at: 5s, for: 2s}
  - {share: 0.5, group: walkers, at: 10s}
`

func mustBuild(t *testing.T, text string, settings ...string) (sim.Config, string) {
	t.Helper()
	config, warnings, err := mustLoad(t, text, settings...).Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return config, strings.Join(warnings, "\n")
}

// mustRun returns the result with its packets and nodes.
func mustRun(t *testing.T, text string, settings ...string) (sim.Result, rows.Batch) {
	t.Helper()
	config, _ := mustBuild(t, text, settings...)
	var all rows.Batch
	config.Sink = func(b *rows.Batch) error {
		all.Packets, all.Nodes = append(all.Packets, b.Packets...), append(all.Nodes, b.Nodes...)
		return nil
	}
	result, err := sim.Run(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	return result, all
}

func legAt(movement mobility.Movement, node int, at kernel.Time) (leg mobility.Leg) {
	track := movement.Track(kernel.NodeID(node))
	for next, ok := track.Next(); ok && next.Start <= at; next, ok = track.Next() {
		leg = next
	}
	return leg
}

func TestAGroupTakesTheScenariosKeysUnlessItGivesItsOwn(t *testing.T) {
	s := mustLoad(t, mixed, "groups.walkers.nodes=9", "radio.range=100m", "routing.aodv.hello_interval=3s")
	for key, want := range map[string]string{
		"nodes": "14", "groups.walkers.nodes": "9", "groups.sink.nodes": "1",
		"groups.cars.mobility.max_speed": "5m/s", "groups.cars.mobility.pause": "50s", "groups.walkers.mobility.pause": "0s",
		"groups.walkers.radio.range": "100m", "groups.cars.radio.range": "400m",
		"groups.walkers.routing.aodv.hello_interval": "3s", "groups.cars.routing.protocol": "gpsr", "failures.1.share": "0.5",
	} {
		if got, _ := s.Get(key); got.Text != want {
			t.Errorf("%s is %q, want %s", key, got.Text, want)
		}
	}
	if got := s.Protocol(); got != "aodv+gpsr" {
		t.Errorf("the protocol is %s", got)
	}
	_, all := mustRun(t, mixed, "duration=1s")
	var groups []string
	for _, node := range all.Nodes {
		groups = append(groups, node.Group)
	}
	if got, want := strings.Join(groups, " "), "sink"+strings.Repeat(" walkers", 6)+strings.Repeat(" cars", 4); got != want {
		t.Errorf("the nodes are in the groups %s", got)
	}
}

func TestResolvedGroupsRepeatTheRunWithoutNewWarnings(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "two.csv", "node,x_m,y_m\na,0,0\nb,200,100\n")
	for _, text := range []string{
		mixed,
		"{duration: 9s, mobility.pause: 1s, groups: {a: {nodes: 30, mobility.model: random-waypoint}, b: {nodes: 9, mobility.model: static, area.width: 1km}}}",
		"{duration: 9s, mobility.file: two.csv, traffic.flows: 2, groups: {a: {}, b: {nodes: 3, mobility.model: static}}}",
	} {
		s := mustLoad(t, text)
		resolved := string(s.YAML())
		if again := mustLoad(t, resolved).YAML(); !bytes.Equal(again, s.YAML()) {
			t.Errorf("the resolved scenario changed:\n%s", cmp.Diff(resolved, string(again)))
		}
		if _, warnings := mustBuild(t, resolved); strings.Contains(warnings, "no effect") {
			t.Errorf("%s\nwarns %s", resolved, warnings)
		}
		first, _ := mustRun(t, text)
		if second, _ := mustRun(t, resolved); first.Fingerprint != second.Fingerprint || first.Sent == 0 {
			t.Errorf("%s\nis another run, or sends nothing", resolved)
		}
	}
}

func TestDividingNodesIntoGroupsChangesNothing(t *testing.T) {
	const common = "duration: 8s\nrouting.protocol: aodv\n"
	whole, _ := mustRun(t, common+"nodes: 20")
	if divided, _ := mustRun(t, common+"groups: {a: {nodes: 13}, b: {nodes: 7}}"); divided.Fingerprint != whole.Fingerprint {
		t.Error("the fingerprints differ")
	}
}

func TestGroupsWithTheSameModelDoNotStandOnEachOther(t *testing.T) {
	config, _ := mustBuild(t, "groups: {a: {nodes: 2, mobility.model: static}, b: {nodes: 2, mobility.model: static}}")
	if legAt(config.Movement, 0, 0).From == legAt(config.Movement, 2, 0).From {
		t.Error("the first nodes of both groups are at one position")
	}
}

func TestFixedNodesBesideATraceKeepTheirIDsAndStayOn(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "fcd.xml", `<fcd-export>
<timestep time="10"><vehicle id="car0" x="5200" y="-1.6"/><vehicle id="0" x="5000" y="9"/></timestep>
<timestep time="40"><vehicle id="car0" x="5800" y="-1.6"/><vehicle id="0" x="5000" y="9"/></timestep>
<timestep time="60"><vehicle id="0" x="5000" y="9"/></timestep>
</fcd-export>`)
	writeFile(t, "roadside.csv", "node,x_m,y_m\nrsu0,5300,20\nrsu1,5700,20\n")
	config, warnings := mustBuild(t, `duration: 60s
groups:
  drone: {nodes: 1, mobility: {model: static}}
  cars: {mobility: {file: fcd.xml}}
  roadside: {mobility: {file: roadside.csv}}
  again: {mobility: {file: roadside.csv}}`)
	m := config.Movement
	ids := strings.Join(m.Names, " ")
	if want := "rsu0 rsu1 again/rsu0 again/rsu1"; !strings.HasPrefix(ids, "1 ") || !strings.HasSuffix(ids, want) || !strings.Contains(warnings, "ids begin with again/") {
		t.Errorf("the ids are %s, with the warnings %s", ids, warnings)
	}
	for _, at := range []kernel.Time{0, 59 * kernel.Second} {
		if leg := legAt(m, 3, at); leg.Off || leg.At(at) != (spatial.Point{X: 5300, Y: 20}) {
			t.Errorf("at %v the roadside unit is on %+v", at, leg)
		}
	}
	if at := legAt(m, 0, 0).From; at.X < 5000 || at.X > 5800 {
		t.Errorf("the drone is at %v, outside the files' area", at)
	}
}

func TestProtocolsOfDifferentGroupsIgnoreEachOthersPackets(t *testing.T) {
	for _, other := range []string{"dsdv", "dsr", "terminode", "olsr", "lar1", "none"} {
		text := "{duration: 12s, area.width: 600m, traffic.flows: 12, routing.protocol: aodv, groups: {a: {nodes: 8}, b: {nodes: 8, routing.protocol: " + other + "}}}"
		if _, warnings := mustBuild(t, text); !strings.Contains(warnings, "find no routes through each other") {
			t.Errorf("%s: the warnings are %q", other, warnings)
		}
		if result, _ := mustRun(t, text); result.Delivered == 0 || result.Delivered == result.Sent {
			t.Errorf("%s: %d of %d arrived", other, result.Delivered, result.Sent)
		}
	}
}

func TestFailuresSwitchRadiosOffAndLeaveTheMovement(t *testing.T) {
	off := func(at float64, settings ...string) (nodes []int) {
		config, _ := mustBuild(t, mixed, settings...)
		healthy, _ := mustBuild(t, mixed, "failures=[]")
		if !cmp.Equal(config.Flows, healthy.Flows) {
			t.Error("failures change the flows")
		}
		for node, when := 0, kernel.Seconds(at); node < config.Movement.Nodes; node++ {
			leg, want := legAt(config.Movement, node, when), legAt(healthy.Movement, node, when)
			if leg.At(when).Dist(want.At(when)) > 1e-9 || leg.HeightAt(when) != want.HeightAt(when) {
				t.Errorf("at %v node %d is on %+v, want %+v", when, node, leg, want)
			}
			if leg.Off {
				nodes = append(nodes, node)
			}
		}
		return nodes
	}
	const overlapping = "failures=[{nodes: [3, 7], at: 0s, for: 4s}, {nodes: 7, at: 2s, for: 4s}]"
	if got := fmt.Sprint(off(4.9), off(5), off(7), off(0, overlapping), off(5, overlapping), off(6, overlapping)); got != "[] [0] [] [3 7] [7] []" {
		t.Errorf("the radios that are off are %s", got)
	}
	half, all := off(19), off(19, "failures.1.share=1")
	if len(half) != 3 || half[0] < 1 || half[2] > 6 || fmt.Sprint(all) != "[1 2 3 4 5 6]" {
		t.Errorf("half of the walkers are %v, and all are %v", half, all)
	}
}

func TestMistakesInGroupsAndFailuresAreNamed(t *testing.T) {
	for input, want := range map[[2]string]string{
		{mixed, "groups.walker.nodes=3"}:                                 "--set: groups.walker: there is no such group; did you mean walkers?",
		{mixed, "groups.cars.duration=3"}:                                "groups.cars.duration: is the same for all groups",
		{mixed, "groups.cars.radio={noise: 0W}"}:                         "groups.cars.radio.noise: is the same for all groups",
		{mixed, "groups.cars.mobility.max_sped=3"}:                       "groups.cars.mobility.max_sped: unknown key; did you mean mobility.max_speed?",
		{mixed, "groups.cars.nodes=-1"}:                                  "groups.cars.nodes: -1 is too small",
		{mixed, "groups.walkers.mobility.min_speed=9"}:                   "--set: groups.walkers.mobility.min_speed: 9 m/s is above",
		{mixed, "groups.cars.mobility.file=absent.csv"}:                  "groups.cars.mobility.file: there is no file",
		{mixed, "groups.sink.mobility.positions=[1, 2]"}:                 "takes a list",
		{mixed, "groups.sink.mobility.positions=[[1]]"}:                  "a position has 2 or 3 values",
		{mixed, "failures.0.group=snik"}:                                 `there is no group "snik"; did you mean sink?`,
		{mixed, "failures.5.at=1s"}:                                      "the list has 2 entries",
		{"groups:\n  a: {mobility.model: static}"}:                       "s.yaml:2: groups.a.nodes: is missing",
		{"groups: {a: {nodes: 0}}"}:                                      "all of them are empty",
		{"groups: {a: {nodes: 3e6}, b: {nodes: 3e6}}"}:                   "past the limit",
		{"groups: {a: 5}"}:                                               "such as groups.a.nodes",
		{"groups: [a, b]"}:                                               "is a section",
		{"groups: {1st: {nodes: 1}}"}:                                    "cannot name a group",
		{"group: {a: {nodes: 1}}"}:                                       "did you mean groups?",
		{"{mobility.file: a.csv, groups: {a: {}, b: {}}}"}:               "would both be the nodes",
		{"failures:\n- {share: 0.1, at: 1s}\n- {share: 2, at: 1s}"}:      "s.yaml:3: failures.1.share: 2 is past the limit",
		{"failures:\n- {share: 0.1, at: 1s}\n- {nodes: [1, 50], at: 1}"}: `s.yaml:3: failures.1.nodes: there is no node "50"`,
		{"failures: [{share: 0.1}]"}:                                     "does not say when",
		{"failures: [{at: 1s}]"}:                                         "does not say which",
		{"failures: [{nodes: 1, share: 1, at: 1s}]"}:                     "make two entries",
		{"failures: [{nodes: 1, at: 1s, until: 2s}]"}:                    "failures.0.until: unknown key",
		{"failures: {group: a, at: 1s}"}:                                 "the scenario has none",
		{"failures: 5"}:                                                  "write a list like",
	} {
		s, err := load(input[0], strings.FieldsFunc(input[1], func(rune) bool { return false })...)
		if err == nil {
			_, _, err = s.Build(t.Context())
		}
		if !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", input, err, want)
		}
	}
}

func TestKeysThatNoGroupTakesGetAWarning(t *testing.T) {
	for set, want := range map[string]string{
		"nodes=5":                      "nodes: has no effect, because the groups replace it",
		"groups.sink.mobility.pause=1": "groups.sink.mobility.pause: has no effect",
		"mobility.stay_in_town=1":      "mobility.stay_in_town: has no effect, because each group has its own",
		"failures.0.at=20s":            "has no effect, because the run ends at 20s",
		"failures.1.share=0.01":        "less than half a node",
		"mobility.commuter_share=0.5":  "",
	} {
		if _, warnings := mustBuild(t, mixed, set); !strings.Contains(warnings, want) || strings.Count(warnings, "no effect") != min(1, len(want)) {
			t.Errorf("%s warns %q, want %q", set, warnings, want)
		}
	}
}
