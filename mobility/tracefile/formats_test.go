package tracefile

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
)

func waypointReadings() map[string]reading {
	const oneLines = "0 0 100 200\n0 p7 5 5\n10 0 100 200\n10 p7 5 5\n20 p7 5 5\n20 0 200 200\n"
	return map[string]reading{
		"BonnMotion":                   {text: "0 100 200 10 100 200 20 200 200\n0.0 1.0E2 7\n", ids: "0 1", fixes: append(wentEast(), on("1", 9, 100, 7))},
		"BonnMotion starting late":     {text: "# made by hand\n10 100 200\t20 200 200", fixes: wentEast()},
		"BonnMotion in 3D":             {text: "#3D\n0 100 200 0 10 100 200 0 20 200 200 0\n", fixes: wentEast()},
		"BonnMotion in 3D, like ONE":   {text: "#3D\n10 100 200 0 20 200 200 0\n0 1 2 0\n", ids: "0 1", fixes: wentEast()},
		"BonnMotion with heights":      {text: "#3D\n10 100 200 0 20 200 200 30\n", fixes: append(wentEast(), on("0", 15, 150, 200).high(15))},
		"BonnMotion with a jump":       {text: "0 0 0 10 100 0 10 0 50 20 100 50\n", fixes: []fix{on("0", 5, 50, 0), on("0", 10, 0, 50), on("0", 15, 50, 50)}, warning: "jumps"},
		"BonnMotion, or ids":           {text: "1 100 200\n2 300 400\n", warning: "if the first number is an id"},
		"BonnMotion, only when listed": {text: "10 100 200 20 200 200\n", options: Options{Presence: Listed}, fixes: []fix{off("0", 9, 100, 200), on("0", 20, 200, 200), off("0", 21, 200, 200)}},

		"ONE":                  {text: "0 20 0 500 0 500\n" + oneLines, ids: "0 p7", fixes: wentEast()},
		"ONE with z bounds":    {text: "# bounds\n0 20 0 500 0 500 0 0\n\n" + oneLines, fixes: wentEast()},
		"ONE with heights":     {text: "0 20 0 500 0 500 0 0\n10 0 100 200 0\n20 0 200 200 0\n", fixes: wentEast()},
		"ONE in Unix time":     {text: "1700000000 1700000020 0 500 0 500\n1700000000 0 100 200\n1700000010 0 100 200\n1700000020 0 200 200\n", fixes: wentEast()},
		"ONE, or a cut line":   {text: "0 1 2 10 3 4\n0 1 2 10 3", warning: "outside the bounds"},
		"ONE ending early":     {text: "0 900 0 500 0 500\n" + oneLines, warning: "the header promises 900 s"},
		"ONE starting late":    {text: "3600 3610 0 500 0 500\n3600 0 100 200\n3610 0 200 200\n", fixes: []fix{on("0", 3605, 150, 200)}, warning: "set mobility.skip to 3600s"},
		"ONE late and skipped": {text: "3600 3610 0 500 0 500\n3600 0 100 200\n3610 0 200 200\n", options: Options{Skip: 3590 * kernel.Second}, fixes: wentEast()},

		"GloMoSim placement alone": {text: "# NODE-PLACEMENT-FILE\n1 0 (20.2, 0.9, 0.11)\n2 0S (5,6)\n", ids: "1 2", fixes: []fix{on("1", 50, 20.2, 0.9), on("2", 0, 5, 6)}, warning: "node 2 has no height"},
		"QualNet in one file":      {text: "0 0 (100, 200, 0) 0 0\n0 10S (100, 200, 0) 0 0\n0 20S (200, 200, 0) 90 0\n", fixes: wentEast()},
	}
}

func TestWaypointFormats(t *testing.T) { checkReadings(t, waypointReadings()) }

func TestRepeatedPositionsMakeOneLeg(t *testing.T) {
	trace, err := parse(strings.Repeat("0 5 5 ", 10_000)+"10 15 5\n", Options{})
	must(t, err)
	expect(t, trace, on("0", 5, 10, 5))
	track, legs := trace.Movement.Track(0), 0
	for _, ok := track.Next(); ok; _, ok = track.Next() {
		legs++
	}
	if legs != 2 {
		t.Errorf("got %d legs, want a move and a stand", legs)
	}
}

func TestEndlessLinesAreRefused(t *testing.T) {
	checkRefusals(t, []refusal{
		{text: "$god_" + strings.Repeat(" 1", 30_000), line: 1, message: "limit of 20000 words"},
		{text: "0 0 (" + strings.Repeat("1,", 30_000) + ")", line: 1, message: "not a GloMoSim position"},
	})
}

func TestGloMoSimPair(t *testing.T) {
	pair := Options{Placement: saved(t, "0 0 (100, 200, 0)\n1 0S (7.5, 8, 0) # still\n")}
	checkReadings(t, map[string]reading{
		"times are arrivals": {text: "0 10S (100, 200, 0)\n0 20.0S (200.0, 200.0, 0.0)\n", options: pair, fixes: append(wentEast(), on("1", 99, 7.5, 8))},
		"from the placement": {text: "0 100S (200, 200, 0)\n", options: pair, fixes: []fix{on("0", 50, 150, 200)}},
		"nothing moves":      {text: "", options: pair, ids: "0 1"},
		"units, in any order": {
			text: "0 1H (4, 0, 0)\n0 500MS (1, 0, 0)\n0 2M (3, 0, 0)\n0 7 (2, 0, 0)\n0 1 D (5, 0, 0)\n", options: pair,
			fixes: []fix{on("0", 0.5, 1, 0), on("0", 7, 2, 0), on("0", 120, 3, 0), on("0", 3600, 4, 0), on("0", 86400, 5, 0)},
		},
	})
	checkRefusals(t, []refusal{
		{"0 10S (1, 2, 0)\n", 1, "set mobility.placement", Options{}},
		{"0 10S (1, 2, 0)\n2 10S (1, 2, 0)\n", 2, "node 2 is not in the placement file", pair},
		{"0 10S (1, 2, 0)\n0 20S (1, 2", 2, "truncated", pair},
		{"0 10Y (1, 2, 0)\n", 1, "is not a time", pair},
		{"0 -1S (1, 2, 0)\n", 1, "negative", pair},
		{"0 10S (1,5, 2,5, 0)\n", 1, "not a GloMoSim position", pair},
		{"0 0 (1, 2, 0)\n", 1, "a placement file has one line a node", Options{Placement: saved(t, "0 10S (1, 2, 0)\n")}},
		{placed, 0, "mobility.placement: it does not apply", pair},
	})
}

func TestWaypointRefusals(t *testing.T) {
	checkRefusals(t, []refusal{
		{text: "", line: 1, message: "empty"},
		{text: "# only\n# comments\n", line: 2, message: "empty"},
		{text: "\nDear reader,\nthis is a letter.\n", line: 2, message: "no known movement format"},
		{text: "0 1 2 10 3 4\n0 1 2 10 3 4 20", line: 2, message: "truncated"},
		{text: "0 100 200 0 10 100 200 0 20 150 200 0\n", line: 1, message: "#3D"},
		{text: "0 0.0 1 2\n0 0.5 3 4\n", line: 1, message: "a table without a header"},
		{text: "0 1 2 10 NaN 4\n", line: 1, message: "not a finite number"},
		{text: "-5 1 2\n", line: 1, message: "negative"},
		{text: "0 9 0 9 0 9\n0 a 1 2\n1 a 1\n", line: 3, message: "truncated"},
		{text: "0 9 0 9 0 9\n0 a 1 2\n1 a 1 2", line: 3, message: "truncated"},
		{text: "0 9 0 9 0 9\n0 a 1 2\n-1 a 1 2\n", line: 3, message: "negative"},
		{text: "0 0 0 9 0 9\n0 a 1 2\n0 a 3 4\n", line: 3, message: "two positions"},
		{text: "0 0 0 9 0 9\n0 " + strings.Repeat("a", maxID+1) + " 1 2\n", line: 2, message: "longer than the limit"},
	})
}

func TestRecordsAreLimited(t *testing.T) {
	file, err := textfile.New("trace", strings.NewReader("0 1 2 3 4 5\n"))
	must(t, err)
	s, err := newSamples("trace", Options{})
	must(t, err)
	s.records = maxRecords - 1
	if err := s.readFile(file, ""); err == nil || !strings.Contains(err.Error(), "limit of 100000000 positions") {
		t.Errorf("got %v", err)
	}
}
