package chart

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
)

// CSV returns the chart's points, a row for each, in the units of its axes. Intervals have their full width.
func (c *Chart) CSV() []byte {
	records := [][]string{{"series", csvText(c.X.Title()), csvText(c.Y.Title()), "ci95_low", "ci95_high"}}
	hasIntervals := slices.ContainsFunc(c.Series, func(s Series) bool { return !s.Reference && slices.ContainsFunc(s.Points, Point.HasInterval) })
	for _, series := range c.Series {
		for _, p := range slices.SortedStableFunc(slices.Values(series.Points), byX) {
			record := []string{csvText(series.Name), csvNumber(p.X), csvNumber(p.Y), "", ""}
			if i := int(p.X); 0 <= i && i < len(c.X.Categories) {
				record[1] = csvText(c.X.Categories[i])
			}
			if p.HasInterval() || hasIntervals && p.Low == p.Y && p.High == p.Y { // seeds may all agree
				record[3], record[4] = csvNumber(p.Low), csvNumber(p.High)
			}
			records = append(records, record)
		}
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(records) // a buffer cannot fail
	return text.Bytes()
}

func csvNumber(value float64) string {
	if !finite(value) {
		return ""
	}
	return strconv.FormatFloat(value, 'g', 12, 64)
}

// csvText keeps a spreadsheet from taking a user's text for a formula.
func csvText(text string) string {
	if text = printable(text); strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}
