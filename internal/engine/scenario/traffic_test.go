package scenario_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
)

// writeRoad writes a SUMO trace in which car n is on the road from 10n s for 35 s. All cars are in range of each other.
func writeRoad(t *testing.T) {
	t.Chdir(t.TempDir())
	text := "<fcd-export>\n"
	for at := 0; at <= 100; at += 5 {
		text += fmt.Sprintf(`<timestep time="%d">`, at)
		for car := range 8 {
			if driven := at - 10*car; 0 <= driven && driven <= 35 {
				text += fmt.Sprintf(`<vehicle id="car%d" x="%d" y="%d"/>`, car, 500+5*driven, car)
			}
		}
		text += "</timestep>\n"
	}
	writeFile(t, "fcd.xml", text+"</fcd-export>\n")
}

func TestRoutingIsNotBlamedForVehiclesThatAreNotThere(t *testing.T) {
	writeRoad(t)
	const road = "{duration: 100s, mobility.file: fcd.xml, routing.protocol: aodv}"
	if result, _ := mustRun(t, road, "traffic.flows=10"); result.Sent < 100 || result.Delivered != result.Sent {
		t.Errorf("%d of %d packets of random flows arrived: %v", result.Delivered, result.Sent, result.Drops)
	}
	// car0 leaves at 35 s and car3 enters at 30 s.
	writeFile(t, "flows.csv", "src,dst,start_s,stop_s,bytes,interval_s\ncar2,car0,20.3,50,64,1\ncar0,car3,0.6,35,64,1\n")
	for _, protocol := range []string{"aodv", "gpsr", "none"} {
		result, _ := mustRun(t, road, "traffic.file=flows.csv", "routing.protocol="+protocol, "routing.gpsr.beacon_interval=0.2s")
		if off := result.Drops["destination_off"]; off < 15 || result.Delivered < 19 || result.Sent-result.Delivered-off > 1 {
			t.Errorf("%s: %d of %d arrived, and the drops are %v", protocol, result.Delivered, result.Sent, result.Drops)
		}
	}
}

func TestEverySensorReportsToTheSinkUntilItFails(t *testing.T) {
	const field = `{duration: 20s, area: {width: 150m, height: 150m}, mobility.model: static, routing.protocol: none,
traffic: {from: sensors, to: Sink, pattern: poisson, start: 0s}, groups: {sink: {nodes: 1}, sensors: {nodes: 40}}, failures: [{group: sink, at: 15s}]}`
	result, all := mustRun(t, field, "groups.sensors.nodes=33", "mac.model=ideal")
	sources := map[kernel.NodeID]bool{}
	for _, p := range all.Packets {
		sources[p.Src] = true
		if want := map[bool]string{true: "delivered", false: "destination_off"}[p.Sent < 15*kernel.Second]; p.Dst != 0 || p.Fate != want && p.Fate != "in_flight" {
			t.Fatalf("%+v should be %s", p, want)
		}
	}
	if len(sources) != 33 || result.Sent < 1200 || result.Sent > 1440 {
		t.Errorf("%d sources sent %d packets, want 33 and about 1,320", len(sources), result.Sent)
	}
	if _, err := load(field, "traffic.to=sinks"); err == nil || !strings.Contains(err.Error(), `traffic.to: there is no group "sinks"; did you mean sink?`) {
		t.Errorf("got %v", err)
	}
	if resolved := mustLoad(t, string(mustLoad(t, field).YAML()), "groups.sensors.nodes=7"); !strings.Contains(string(resolved.YAML()), "# flows: one for each") {
		t.Errorf("the flows no longer follow the group:\n%s", resolved.YAML())
	}
}
