package tracefile

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	placed = "$node_(0) set X_ 100\n$node_(0) set Y_ 200\n$node_(0) set Z_ 0\n"
	// eastward takes the placed node 100 m east between 10 s and 20 s.
	eastward = `$ns_ at 10 "$node_(0) setdest 200 200 10"` + "\n"
)

func wentEast() []fix {
	return []fix{on("0", 0, 100, 200), on("0", 15, 150, 200), on("0", 99, 200, 200)}
}

func ns2Readings() map[string]reading {
	return map[string]reading{
		"setdest": {text: "#\n# nodes: 1, pause: 10.00, max speed: 10.00  max x = 500.00, max y: 500.00\n#\nset god_ [God instance]\n" + placed +
			"$god_ set-dist 0 1 16777215\n" + eastward + `$ns_ at 12.5 "$god_ set-dist 0 1 1"` + "\n# Link Changes: 0\n", fixes: wentEast()},
		"placed last":       {text: eastward + placed, fixes: wentEast()},
		"$ns and comments":  {text: placed + `  $ns  at 10.0 "$node_(0)	setdest 200 200 10 " ;# go` + "\n$node_(0) set X_ 100 # again", fixes: wentEast()},
		"CRLF":              {text: strings.ReplaceAll(placed+eastward, "\n", "\r\n"), fixes: wentEast()},
		"exponents":         {text: placed + `$ns_ at 1E1 "$node_(0) setdest 2.0e+2 2e2 100.0E-1"`, fixes: wentEast()},
		"typed by hand":     {text: "set val(nn) 1\nset n0 [$ns node]\n$n0 random-motion 0\n$n0 set X_ 100; $n0 set Y_ 200\n$ns initial_node_pos $n0 20\n$ns at 10 {$n0 setdest 200 200 10}", fixes: wentEast()},
		"curled quotes":     {text: placed + "$ns_ at 10 “$node_(0) setdest 200 200 10”", fixes: wentEast()},
		"a long preamble":   {text: strings.Repeat("# licence\n", 5000) + placed + eastward, fixes: wentEast()},
		"negative":          {text: placed + `$ns_ at 0 "$node_(0) setdest -200 -200 50"`, fixes: []fix{on("0", 5, -50, 0), on("0", 11, -200, -200)}},
		"speed 0 stops":     {text: placed + eastward + `$ns_ at 12 "$node_(0) setdest 0 0 0"`, fixes: []fix{on("0", 50, 120, 200)}},
		"a crawl":           {text: placed + `$ns_ at 0 "$node_(0) setdest 1e7 200 1e-300"`, fixes: []fix{on("0", 1e6, 100, 200)}},
		"to the same place": {text: placed + `$ns_ at 1 "$node_(0) setdest 100 200 5"` + "\n" + eastward, fixes: wentEast()},
		"a new order before arrival, listed first": {
			text: placed + `$ns_ at 15 "$node_(0) setdest 150 300 10"` + "\n" + eastward, fixes: []fix{on("0", 20, 150, 250), on("0", 30, 150, 300)},
		},
		"the later of two orders at one time wins": {text: placed + `$ns_ at 10 "$node_(0) setdest 0 0 1"` + "\n" + eastward, fixes: wentEast()},
		"a timed set jumps and stops": {
			text: placed + eastward + `$ns_ at 15 "$node_(0) set Y_ 900"`, fixes: []fix{on("0", 14.999, 149.99, 200), on("0", 15, 150, 900), on("0", 30, 150, 900)},
		},
		"a timed set comes before an order at its time": {
			text: placed + eastward + `$ns_ at 10 "$node_(0) set X_ 0; $node_(0) set Y_ 200"`, fixes: []fix{on("0", 15, 50, 200)},
		},
		"ids with gaps": {
			text: "$node_(10) set X_ 1\n$node_(10) set Y_ 2\n$node_(9) set X_ 3\n$node_(9) set Y_ 4\n$node_(4000000000) set X_ 5\n$node_(4000000000) set Y_ 6\n",
			ids:  "9 10 4000000000", fixes: []fix{on("10", 0, 1, 2), on("9", 0, 3, 4)},
		},
		"radios": {
			text:  placed + eastward + `$ns_ at 0 "$node_(0) switch OFF"` + "\n" + `$ns_ at 12 "$node_(0) switch ON"` + "\n" + `$ns_ at 18 "$node_(0) off"`,
			fixes: []fix{off("0", 11, 110, 200), on("0", 12, 120, 200), off("0", 19, 190, 200), off("0", 25, 200, 200)},
		},
		"a dash into place": {
			text:  placed + `$ns_ at 1 "$node_(0) setdest 1100 200 1000000000"` + "\n" + `$ns_ at 1.01 "$node_(0) setdest 1100 300 10"`,
			fixes: []fix{on("0", 1.000001, 1100, 200), on("0", 2.01, 1100, 210)},
		},
		"no initial position": {text: "\n" + eastward, fixes: []fix{on("0", 5, 0, 0)}, warning: "trace:2: node 0 has no initial position"},
		"half a position":     {text: "$node_(0) set X_ 7\n", fixes: []fix{on("0", 5, 7, 0)}, warning: "only one initial coordinate"},
		"placed twice":        {text: placed + "$node_(0) set X_ 7\n", fixes: []fix{on("0", 5, 7, 200)}, warning: "trace:4: node 0 is given a second"},
		"heights":             {text: placed + "$node_(0) set Z_ 80\n", fixes: []fix{on("0", 0, 100, 200).high(80)}},
		"skipped into":        {text: placed + eastward, options: Options{Skip: 12 * kernel.Second}, fixes: []fix{on("0", 0, 120, 200), on("0", 7, 190, 200), on("0", 9, 200, 200)}},
		"skipped past":        {text: placed + eastward, options: Options{Skip: 50 * kernel.Second}, fixes: []fix{on("0", 0, 200, 200)}, warning: "nothing moves after 50s"},
	}
}

func TestNS2(t *testing.T) { checkReadings(t, ns2Readings()) }

func TestNS2Refusals(t *testing.T) {
	var cases []refusal
	for line, message := range map[string]string{
		`$ns_ at 1 "$node_(0) setdest 1 1 -1"`:    "speed -1 m/s is negative",
		`$ns_ at -1 "$node_(0) setdest 1 1 1"`:    "time -1 s is negative",
		`$ns_ at 1e30 "$node_(0) setdest 1 1 1"`:  "past the limit",
		`$ns_ at 1 "$node_(0) setdest NaN 1 1"`:   `"NaN" is not a finite number`,
		`$ns_ at 1 "$node_(0) setdest 1 1 Inf"`:   `"Inf" is not a finite number`,
		`$ns_ at 1 "$node_(0) setdest 1 1e999 1"`: "not a finite number",
		`$ns_ at 1 "$node_(0) setdest 1,5 1 1"`:   "not a finite number",
		`$ns_ at 1 "$node_(0) setdest 1 1 0 1"`:   "4 values",
		`$ns_ at 1 "$node_(0) setdest 1 1`:        "truncated",
		`$ns_ at "$node_(0) setdest 1 1 1"`:       "lacks a time",
		`$ns_ at 1 "$node_(0) fly 1 1 1"`:         "not a movement command",
		`$ns_ at 0.0 "$g(0) start"; # SUMO-ID: a`: "activity file",
		`$node_(1) set X_ 12`:                     "truncated",
		`$node_(1) set X_`:                        "does not set a coordinate",
		`$node_(1) set X_ 1e12`:                   "past the limit",
		`$node_(-2) set X_ 1`:                     "is not a node",
		`$node_($i) set X_ 1`:                     "loops are not read",
		`$node_(0) set X_ $val(x)`:                "not a finite number",
		`$node_(0) random-motion 1`:               "not a movement command",
		`$base(0) set X_ 1`:                       "named both",
		`for {set i 0} {$i < 5} {incr i} {`:       "loops",
		`set udp_(0) [new Agent/UDP]`:             "traffic.file",
	} {
		cases = append(cases, refusal{text: placed + line, line: 4, message: message})
	}
	checkRefusals(t, append(cases,
		refusal{text: "$god_ set-dist 0 1 1\n", line: 1, message: "without placing any node"},
		refusal{text: placed, message: "mobility.units: it does not apply to ns-2", options: Options{Units: Degrees}},
	))
}

func TestAreaAndEndFollowTheNodesThatAreOn(t *testing.T) {
	trace, err := parse(placed+eastward+`$ns_ at 30 "$node_(0) switch OFF"`+"\n"+`$ns_ at 40 "$node_(0) set X_ 9000"`+"\n"+`$ns_ at 70 "$node_(0) setdest 1 1 0"`, Options{})
	must(t, err)
	area := spatial.Rect{Min: spatial.Point{X: 100, Y: 200}, Max: spatial.Point{X: 200, Y: 201}}
	if trace.Movement.Area != area || trace.End != 40*kernel.Second {
		t.Errorf("got the area %v and the end %v", trace.Movement.Area, trace.End)
	}
}
