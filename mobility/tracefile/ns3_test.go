package tracefile

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
)

func ns3Readings() map[string]reading {
	const sets = "now=+0ns node=0 pos=100.000:200.000:0.000 vel=0.000:0.000:0.000\nnow=+1e+10ns node=0 pos=100.000:200.000:0.000 vel=10.000:0.000:1.000\n"
	return map[string]reading{
		"a walk": {text: sets + "now=+20s node=0 pos=200:200:10 vel=0:0:0\n", fixes: append(wentEast(), on("0", 15, 150, 200).high(5))},
		"a jump": {text: sets + "now=+20s node=0 pos=900:900:0 vel=0:0:0\n", fixes: []fix{on("0", 15, 150, 200), on("0", 20, 900, 900)}},
		"still moving at the end": {
			text: sets, options: Options{Until: 60 * kernel.Second}, fixes: []fix{on("0", 50, 500, 200)}, warning: "still moving when the log ends",
		},
	}
}

func TestNS3(t *testing.T) {
	checkReadings(t, ns3Readings())
	checkRefusals(t, []refusal{
		{text: "now=+0ns node=0 pos=1:2:0 vel=0:0:0\nnow=+1s node=0 pos=1:2", line: 2, message: "truncated"},
		{text: "now=+5s node=0 pos=1:2:0 vel=0:0:0\nnow=+0s node=0 pos=1:2:0 vel=0:0:0\n", line: 2, message: "keep one run in a file"},
	})
}
