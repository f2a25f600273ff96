package traffic

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

const (
	header = "src,dst,start_s,stop_s,bytes,interval_s\n"
	// cbrgen ends on line 13.
	cbrgen = `# 1 connecting to 2 at time 1.5
set udp_(0) [new Agent/UDP]
$ns_ attach-agent $node_(1) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(2) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) set packetSize_ 1000
$cbr_(0) set interval_ 0.25
$cbr_(0) set random_ 1
$cbr_(0) set maxpkts_ 10000
$cbr_(0) attach-agent $udp_(0)
$ns_ connect $udp_(0) $null_(0)
$ns_ at 1.5 "$cbr_(0) start"
`
	// earlyCBRGen is the form of 1998, in which the agent is its own source.
	earlyCBRGen = `set cbr_(0) [new Agent/CBR]
$ns_ attach-agent $node_(1) $cbr_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(2) $null_(0)
$cbr_(0) set interval_ 0.25
$cbr_(0) set packetSize_ 1000
$ns_ connect $cbr_(0) $null_(0)
$ns_ at 1.5 "$cbr_(0) start"
$ns_ at 900 "$cbr_(0) stop"
`
	typedScript = `set udp [new Agent/UDP]; $ns attach-agent $n1 $udp
set sink [new Agent/LossMonitor]; $ns attach-agent $n2 $sink
$ns connect $udp $sink; $udp set fid_ 2
set cbr [new Application/Traffic/CBR]
$cbr attach-agent $udp
$cbr set packet_size_ 1000
$cbr set rate_ 32kb
$cbr set random_ false
$ns at 900 "$cbr stop"
$ns at 1.5 "$cbr start"
`
)

func parse(text string, names ...string) ([]Flow, []string, error) {
	file, err := textfile.New("flows", strings.NewReader(text))
	if err != nil {
		return nil, nil, err
	}
	if names != nil {
		return read(file, mobility.Movement{Nodes: len(names), Names: names})
	}
	return read(file, mobility.Movement{Nodes: 3})
}

func usualFlow() Flow {
	return Flow{Src: 1, Dst: 2, Start: 1500 * kernel.Millisecond, Stop: 900 * kernel.Second, Bytes: 1000, Interval: kernel.Second / 4}
}

func expect(t *testing.T, text, warning string, want []Flow, names ...string) {
	t.Helper()
	got, warnings, err := parse(text, names...)
	if diff := cmp.Diff(want, got); diff != "" || err != nil || len(warnings) != min(len(warning), 1) || !strings.Contains(strings.Join(warnings, ""), warning) {
		t.Errorf("%q\nerror %v, warnings %q\n%s", text, err, warnings, diff)
	}
}

func waysToWriteTheUsualFlow() []string {
	return []string{
		header + "1,2,1.5,900,1000,0.25\n",
		header + "1.0,2.0,1.5,9e2,1e3,.25",
		"\ufeffMy flows\r\n\r\n Interval (ms) ;Note;TO;From;Start Time;Stop;Packet size [bytes]\r\n250;\"a;b\";2;1;1,5;900 s;1.000\r\n;;;;;;\r\n",
		"src\tdst\tstart\tstop\tbytes\tinterval\n1\t2\t1500ms\t15 min\t1000 B\t0,25\n",
		earlyCBRGen, typedScript,
		strings.Replace(typedScript, "32kb", "4kB", 1),
		strings.Replace(typedScript, "rate_ 32kb", "interval_ 250ms", 1),
	}
}

func TestAFlowReadsAlikeHoweverItIsWritten(t *testing.T) {
	for _, text := range waysToWriteTheUsualFlow() {
		expect(t, text, "", []Flow{usualFlow()})
	}
}

func TestFlowsNameNodesByTheIDsOfTheMovement(t *testing.T) {
	expect(t, header+"7,9.0,1.5,900,1000,0.25\n", "", []Flow{usualFlow()}, "1", "7", "9")
	expect(t, header+"1.10,1.0,1.5,900,1000,0.25\n", "", []Flow{usualFlow()}, "1.1", "1.10", "1.0")
	if _, _, err := parse(header+"0,7,1,2,3,4\n", "1", "7", "9"); err == nil || !strings.Contains(err.Error(), `no node "0"; use the ids`) {
		t.Errorf("got %v", err)
	}
}

func TestFlowsWithoutAnEnd(t *testing.T) {
	flow := usualFlow()
	flow.Stop = kernel.Never
	expect(t, header+"1,2,1.5,,1000,0.25\n", "", []Flow{flow})
	expect(t, "src,dst,start,bytes,interval\n1,2,1.5,1000,0.25\n", "no column stop_s", []Flow{flow})
	flow.Jitter, flow.MaxPackets = true, 10000
	expect(t, cbrgen, "", []Flow{flow})
}

func TestOddFilesEarnAWarning(t *testing.T) {
	expect(t, header, "no flow", nil)
	flow := usualFlow()
	flow.Bytes = 1200
	expect(t, strings.NewReplacer("1000", "1200", "32kb", "38.4kb").Replace(typedScript), "would cut up", []Flow{flow})
	flow.Bytes = 64
	expect(t, typedScript+"$cbr set interval_ 0.25\n$cbr set packetSize_ 64\n", "set packetSize_ first", []Flow{flow})
}

func TestNoColumnIsPassedOverInSilence(t *testing.T) {
	with := func(names, cells string) string {
		return strings.TrimSpace(header) + names + "\n1,2,1.5,900,1000,0.25" + cells + "\n"
	}
	flow := usualFlow()
	expect(t, with(",Flow ID,protocol,packets", ",7,udp,"), "", []Flow{flow})
	expect(t, with(",priority,rate_kbps", ",1,64"), `not read: "priority, rate_kbps"`, []Flow{flow})
	expect(t, with(",type", ",poisson"), `the type "poisson" is not read`, []Flow{flow})
	flow.MaxPackets = 5
	expect(t, with(",max_packets", ",5"), "", []Flow{flow})
	for text, want := range map[string]string{
		with(",protocol,packets", ",TCP,5"): "flows:2: protocol: \"TCP\" is a TCP flow", with(",Type", ",Agent/TCP/Reno"): "TCP is not simulated",
		with(",packets", ",0"): "packets: a flow cannot have 0 packets", with(",packets", ",2.5"): "whole number",
	} {
		if _, _, err := parse(text); !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestARestartedSourceIsAnotherFlow(t *testing.T) {
	again := usualFlow()
	again.Start, again.Stop = 950*kernel.Second, kernel.Never
	expect(t, typedScript+`$ns at 950 "$cbr start"`, "", []Flow{usualFlow(), again})
}

func TestRefusals(t *testing.T) {
	without := func(line string) string { return strings.Replace(cbrgen, line, "#", 1) }
	for _, c := range []struct {
		text    string
		line    int
		message string
	}{
		{"", 0, "empty"},
		{"src,dst,start,stop,bytes,rate\n", 1, "no column interval_s"},
		{header + "1,1,1,2,3,4\n", 2, "to itself"},
		{header + "1,3,1,2,3,4\n", 2, `dst: there is no node "3"`},
		{header + "-1,2,1,2,3,4\n", 2, "src: there is no node"},
		{header + "1.5,2,1,2,3,4\n", 2, "src: there is no node"},
		{header + "1,2,-1,2,3,4\n", 2, "start_s: the time -1 s is negative"},
		{header + "1,2,5,2,3,4\n", 2, "before it starts"},
		{header + "1,2,1,NaN,3,4\n", 2, "stop_s"},
		{header + "1,2,1,inf,3,4\n", 2, "stop_s"},
		{header + "1,2,1e30,1e31,3,4\n", 2, "past the limit"},
		{header + "1,2,1,2,0,4\n", 2, "0 bytes"},
		{header + "1,2,1,2,1e9,4\n", 2, "1 to 65507"},
		{header + "1,2,1,2,3.5,4\n", 2, "whole number"},
		{header + "1,2,1,2,3,0\n", 2, "interval_s: the interval 0 s is below the limit"},
		{header + "1,2,1,2,3,1e-9\n", 2, "below the limit"},
		{header + "1,2,1,2,3,4\n1,2,1", 3, "truncated"},
		{header + "1,2,1,2,3,0,5\n", 2, "decimal comma"},
		{header + "1,2,\"1,500\",2000,3,4\n", 2, "ambiguous"},
		{cbrgen + "set tcp_(0) [$ns_ create-connection  TCP $node_(1) TCPSink $node_(2) 0]", 14, "tcp_(0)"},
		{cbrgen + "set upload [new Agent/TCP/Reno]", 14, `"$upload (Agent/TCP/Reno)" belongs to a TCP flow`},
		{cbrgen + "set e [new Application/Traffic/Exponential]", 14, "Exponential"},
		{cbrgen + "$cbr_(0) set interval_ 0", 14, "below the limit"},
		{cbrgen + "$cbr_(0) set interval_ NaN", 14, "not a finite number"},
		{cbrgen + "$cbr_(0) set rate_ 5parsecs", 14, "unknown unit"},
		{cbrgen + "$cbr_(0) set rate_ 1e15", 6, "below the limit"},
		{cbrgen + "$cbr_(0) set maxpkts_ 0", 14, "sends nothing"},
		{cbrgen + "$cbr_(0) set intervall_ 1", 14, "unknown"},
		{cbrgen + "$ns_ attach-agent $node_(3) $null_(0)", 14, `no node "3"`},
		{cbrgen + "$ns_ attach-agent $node_(1) $null_(0)", 12, "to itself"},
		{cbrgen + `$ns_ at 1 "$cbr_(0) stop"`, 6, "stopped before"},
		{cbrgen + `$ns_ at 1 "$cbr_(1) start"`, 14, "before it is made"},
		{cbrgen + `$ns_ at 5 "$cbr_(0) set interval_ 1"`, 14, "not a command"},
		{cbrgen + "$node_(0) set X_ 5", 14, "mobility.file"},
		{cbrgen + "set udp_(1) [new Agent/UDP]", 14, "truncated"},
		{without("$ns_ at 1.5"), 6, "never started"},
		{without("$ns_ connect"), 2, "connected to nothing"},
		{without("$cbr_(0) attach-agent"), 6, "has no agent"},
		{without("$ns_ attach-agent"), 6, "attached to no node"},
	} {
		_, _, err := parse(c.text)
		if bad, ok := errors.AsType[*problem.Error](err); !ok || bad.File != "flows" || bad.Line != c.line || bad.Remedy == "" || !strings.Contains(err.Error(), c.message) {
			t.Errorf("…%q\ngot %v\nwant line %d, %q and a remedy", c.text[max(0, len(c.text)-60):], err, c.line, c.message)
		}
	}
}

func TestOtherPeoplesFiles(t *testing.T) {
	const folder = "../../../../shared/traces/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the traces of other projects are not in ../shared/traces")
	}
	flows, warnings, err := Load(folder+"cbrgen-50n-10c.traffic", mobility.Movement{Nodes: 50})
	first := Flow{Src: 1, Dst: 2, Start: 176_708_986_534, Stop: kernel.Never, Interval: 4 * kernel.Second, Bytes: 512, Jitter: true, MaxPackets: 10000}
	if err != nil || warnings != nil || len(flows) != 10 || flows[0] != first {
		t.Errorf("got %+v, %q, %v", flows, warnings, err)
	}
	if _, _, err := Load(folder+"cbr-3-test-mixed-tcp.traffic", mobility.Movement{Nodes: 3}); err == nil || !strings.Contains(err.Error(), `:17: "$tcp (Agent/TCP)"`) {
		t.Errorf("got %v", err)
	}
}

func FuzzFlows(f *testing.F) {
	for _, text := range append(waysToWriteTheUsualFlow(), cbrgen, "src,dst,start,bytes,interval,protocol,packets,x\n0,1,2,3,4,udp,5,6\n") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		flows, _, err := parse(text)
		if err != nil && !problem.Is(err) {
			t.Fatalf("%v is not reported as bad input", err)
		}
		for _, flow := range flows {
			if flow.Src == flow.Dst || min(flow.Src, flow.Dst) < 0 || max(flow.Src, flow.Dst) > 2 || flow.Start < 0 || flow.Stop < flow.Start ||
				flow.Interval < MinInterval || flow.Bytes < 1 || flow.Bytes > MaxBytes || flow.MaxPackets < 0 {
				t.Fatalf("accepted %+v", flow)
			}
		}
	})
}
