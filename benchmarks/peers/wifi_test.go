package main

import "testing"

func TestTheWifiPresetsAgreeWithNS3(t *testing.T) {
	pairs, err := wifiPairs()
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range pairs {
		t.Run(p.words, func(t *testing.T) {
			t.Parallel()
			if err := p.simulate(t.Context()); err != nil {
				t.Fatal(err)
			}
			// Flows are drawn last, so their packets match only if every earlier draw did.
			if p.ours.Sent != p.ns3.Sent {
				t.Errorf("terminode sent %v packets, and ns-3 %v", p.ours.Sent, p.ns3.Sent)
			}
			for _, table := range wifiTables {
				if table.holds(p) {
					if err := judge(table.row(p).misses, t.Output()); err != nil {
						t.Error(err)
					}
				}
			}
		})
	}
}

func TestOLSRAgreesWithNS3(t *testing.T) {
	pairs, err := wifiPairs()
	if err != nil || len(olsrCases(pairs)) != 4 {
		t.Fatalf("there are %d cases: %v", len(olsrCases(pairs)), err)
	}
	for _, runs := range olsrCases(pairs) {
		if err := runs.simulate(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := judge(olsrTables[0].row(runs).misses, t.Output()); err != nil {
			t.Error(err)
		}
	}
}
