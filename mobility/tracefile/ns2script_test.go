package tracefile

import "testing"

const scriptStart = "set ns_ [new Simulator]\n$ns_ trace-all $tracefd\nfor {set i 0} {$i < 2} {incr i} {\n  set node_($i) [$ns_ node]\n}\n"

func scriptReadings() map[string]reading {
	return map[string]reading{
		"a whole script": {text: scriptStart + placed + eastward + "$ns_ run\n", fixes: wentEast(), warning: "only its literal movement is read"},
		"speed zero":     {text: placed + "$ns_ at 5 \"$node_(0) setdest 300 300 0\"\n", fixes: []fix{on("0", 60, 100, 200)}, warning: "no order in the file moves a node"},
	}
}

func TestNS2Scripts(t *testing.T) {
	checkReadings(t, scriptReadings())
	checkRefusals(t, []refusal{
		{text: scriptStart + "for {set i 0} {$i < 2} {incr i} {\n  $node_($i) set X_ 5\n}\n", line: 6, message: "computes movement"},
		{text: scriptStart + "source moves.tcl\n", line: 6, message: "name the one that holds the movement"},
	})
}
