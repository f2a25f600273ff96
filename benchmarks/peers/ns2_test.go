//go:build ns2

package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestNS2RepeatsItsRecordedRows(t *testing.T) {
	for _, row := range []string{
		"chain --nodes 14 --seconds 51 --bytes 1024,ns2,dsr,",
		"waypoint --nodes 30 --width 1000 --height 500 --speed 5 --pause 30 --flows 10 --seconds 200 --seed 4,ns2,aodv,",
	} {
		var out strings.Builder
		fields := strings.Split(row, ",")
		if err := runCommand(t.Context(), fields[1], fields[2], strings.Fields(fields[0]), &out); err != nil {
			t.Fatal(err)
		}
		if got := out.String(); !strings.HasPrefix(got, row) || !strings.Contains(expectedCSV, got) {
			t.Errorf("expected.csv lacks %s", got)
		}
	}
}

func TestSpeedIsComparedSideBySide(t *testing.T) {
	var out strings.Builder
	if err := command(t.Context(), strings.Fields("speed -cases beacons-1000 -peers ns2 -repeat 1"), &out); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`terminode \| 4\d\d,\d+ .*\n.* ns-2 \| 425,420 \| [\d.]+ \| [\d,]+× \|`).MatchString(out.String()) {
		t.Error(out.String())
	}
}
