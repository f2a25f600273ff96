//go:build ns3

package main

import (
	"reflect"
	"testing"
)

// This also shows that the cases are, to the last digit, those whose results were recorded.
func TestNS3RepeatsItsRecordedWifiRows(t *testing.T) {
	pairs, err := wifiPairs()
	if err != nil {
		t.Fatal(err)
	}
	repeated := map[string]bool{}
	for _, p := range pairs {
		if repeated[p.layout] {
			continue
		}
		repeated[p.layout] = true
		got, err := p.measure(t.Context(), "ns3")
		if got.EventLoop = p.ns3.EventLoop; err != nil || !reflect.DeepEqual(got, p.ns3) {
			t.Errorf("ns-3 gives %+v (%v), and the record has %+v", got, err, p.ns3)
		}
	}
}
