package main

import (
	"errors"
	"io"
	"math"
	"os"
	"strings"
	"testing"
)

// core reports whether every `go test` checks the setting. The validate command checks them all.
func core(s *setting) bool { return s.layout != "waypoint" || s.protocol == "beacons" || s.seed <= 3 }

func TestTerminodeAgreesWithThePeers(t *testing.T) {
	all, err := settings()
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range all {
		if !core(s) {
			continue
		}
		t.Run(s.protocol+" "+s.words, func(t *testing.T) {
			t.Parallel()
			if err := s.simulate(t.Context()); err != nil {
				t.Fatal(err)
			}
			for _, table := range tables {
				if table.holds(s) {
					if err := judge(table.row(s).misses, t.Output()); err != nil {
						t.Error(err)
					}
					return
				}
			}
			t.Error("no table holds the setting")
		})
	}
}

// Flows are drawn last, so their packets match only if every earlier draw did.
func TestTheCasesAreThoseThatThePeersRan(t *testing.T) {
	recorded, err := expected()
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range recorded {
		c, err := parseCase(strings.Fields(f.words))
		if err != nil {
			t.Fatal(err)
		}
		// ns-2 adds up its intervals in floating point, and can fit one more packet in.
		if extra := int(f.sent) - c.offered(); extra != 0 && extra != 1 {
			t.Errorf("%s offers %d packets, but %s sent %v", f.words, c.offered(), f.simulator, f.sent)
		}
	}
}

func TestBianchisModelOfOneStationIsItsCycleTime(t *testing.T) {
	const backoff, data, ack, handshake = 50 + 15.5*20, 192 + 568*4, 10 + 304, 352 + 10 + 304 + 10
	for threshold, cycle := range map[int]float64{3000: backoff + data + ack, 0: backoff + handshake + data + ack} {
		if got := bianchi(1, 512, threshold); math.Abs(got-1e6/cycle) > 1e-6 {
			t.Errorf("threshold %d: %v packets a second, want %v", threshold, got, 1e6/cycle)
		}
	}
}

func TestAFigureOutsideItsToleranceIsAMiss(t *testing.T) {
	c, err := parseCase([]string{"aodv-50"})
	if err != nil {
		t.Fatal(err)
	}
	s := &setting{c, "aodv", []figures{
		{simulator: "ns2", sent: 100, delivered: 96, delayP50: 0.01, control: 100},
		{simulator: "terminode", sent: 100, delivered: 91, delayP50: math.NaN(), control: 199},
	}}
	text, misses := waypointTable("aodv", 4, 0.35).render([]*setting{s})
	if len(misses) != 2 || !strings.Contains(text, "| 96.0 | **91.0** | 10.00 | **NaN** | 100 | 199 |") {
		t.Errorf("%s%q", text, misses)
	}
	if judge(misses, io.Discard) == nil {
		t.Error("a new miss must fail the command")
	}
}

func TestTheManualHasAPlaceForEveryTable(t *testing.T) {
	page, err := os.ReadFile("../../docs/validation.md")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, table := range tables {
		names = append(names, table.name)
	}
	for _, table := range wifiTables {
		names = append(names, table.name)
	}
	for _, name := range names {
		if _, err := replaceTable(string(page), name, ""); err != nil {
			t.Error(err)
		}
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	for _, line := range []string{
		"", "case", "nonsense", "validate -doc absent.md", "speed extra", "speed -cases x", "speed -peers omnet", "speed -repeat 0",
		"run ns3 dsr chain", "run ns2 aodv ring", "run ns2 aodv waypoint", "run ns2 aodv chain --nodes 0",
		"run ns2 aodv aodv-50 --flows 51", "run ns2 aodv aodv-50 --reach 0", "run ns2 aodv aodv-50 --speed 0.001",
		"validate -doc ../../docs/validation.md -only x", "wifi", "wifi run ns2 box-2000", "wifi run ns3 ring", "wifi run ns3 links",
		"wifi run ns3 saturation --standard n", "wifi run ns3 box-2000 --flows 2001",
	} {
		if err := command(t.Context(), strings.Fields(line), io.Discard); !errors.As(err, new(misuse)) {
			t.Errorf("%q: %v", line, err)
		}
	}
}
