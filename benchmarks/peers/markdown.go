package main

import (
	"fmt"
	"strings"
)

var peerNames = map[string]string{"ns2": "ns-2", "ns3": "ns-3"}

func tableHead(columns ...string) string {
	return tableRow(columns...) + strings.Repeat("| --- ", len(columns)) + "|\n"
}

func tableRow(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// whole rounds x, and groups its digits in threes.
func whole(x float64) string {
	digits := fmt.Sprintf("%.0f", x)
	for at := len(digits) - 3; at > 0 && x >= 1000; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// replaceTable puts text between the page's comments <!-- name --> and <!-- end -->.
func replaceTable(page, name, text string) (string, error) {
	begin, end := "<!-- "+name+" -->\n", "<!-- end -->"
	before, rest, begun := strings.Cut(page, begin)
	_, after, ended := strings.Cut(rest, end)
	if !begun || !ended {
		return "", fmt.Errorf("no place for a table: add the lines <!-- %s --> and %s", name, end)
	}
	return before + begin + text + end + after, nil
}
