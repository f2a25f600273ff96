package scenario_test

import (
	"math"
	"os"
	"regexp"
	"strings"
	"testing"
)

var standards = []string{"802.11a", "802.11b", "802.11g", "802.11p"}

func TestTheManualHasThePresetsDefaults(t *testing.T) {
	page, err := os.ReadFile("../../../docs/radio.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := regexp.MustCompile("(?m)^\\| `([a-z_.]+)`"+strings.Repeat(" \\| `([^`]+)`", len(standards))+" \\|$").FindAllStringSubmatch(string(page), -1)
	if len(rows) < 14 {
		t.Errorf("the table has only %d rows", len(rows))
	}
	for i, preset := range standards {
		s := mustLoad(t, "", "radio.preset="+preset)
		for _, row := range rows {
			if value, _ := s.Get(row[1]); value.Text != row[2+i] {
				t.Errorf("%s of %s is %s, and the manual says %s", row[1], preset, value.Text, row[2+i])
			}
		}
	}
}

func TestARangeSetsThePowerUnderEveryPresetAndLoss(t *testing.T) {
	for _, preset := range append(standards, "ns2", "glomosim") {
		for _, loss := range []string{"two-ray", "free-space", "log-distance", "two-ray-interference"} {
			s := mustLoad(t, "radio: {range: 1500m, fading: {model: nakagami}}", "radio.preset="+preset, "radio.loss.model="+loss)
			if radio := s.Radio(); math.Abs(radio.Range()-1500) > 1e-3 || radio.Range() < 1500 {
				t.Errorf("%s with %s reaches %v m", preset, loss, radio.Range())
			}
		}
	}
}
