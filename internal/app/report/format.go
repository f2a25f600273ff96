package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// missing stands for a metric without samples.
const missing = "–"

// rounded keeps three digits, or all of the whole part.
func rounded(value float64) string {
	switch {
	case math.IsNaN(value):
		return missing
	case math.Abs(value) >= 100:
		return chart.Number(math.Round(value))
	}
	return chart.Number(chart.Significant(value, 3))
}

// percent never rounds a share to none or all.
func percent(share float64) string {
	switch {
	case math.IsNaN(share):
		return missing
	case 0 < share && share < 0.0005:
		return "<0.1 %"
	case share < 1:
		share = min(share, 0.999)
	}
	return strconv.FormatFloat(100*share, 'f', 1, 64) + " %"
}

func duration(seconds float64) string {
	switch {
	case math.IsNaN(seconds):
		return missing
	case seconds < 1:
		return rounded(seconds*1e3) + " ms"
	}
	return rounded(seconds) + " s"
}

func byteSize(bytes float64) string {
	units := []string{"B", "kB", "MB", "GB", "TB"}
	for ; bytes >= 1000 && len(units) > 1; units = units[1:] {
		bytes /= 1000
	}
	return rounded(bytes) + " " + units[0]
}

func plural[T int | int64](count T, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return chart.Count(count) + " " + noun
}

func orNaN(value *float64) float64 {
	if value == nil {
		return math.NaN()
	}
	return *value
}

func textCell(text string) cell { return cell{Text: scene.Clip(text)} }

func numberCell(text string, value float64) cell {
	if math.IsNaN(value) {
		return cell{Text: missing}
	}
	return cell{Text: text, Order: strconv.FormatFloat(value, 'g', 10, 64)}
}

func countCell[T int | int64](count T) cell { return numberCell(chart.Count(count), float64(count)) }

// estimateCell shows a mean and half of its interval, with the digits that the sweep command prints.
func estimateCell(p chart.Point) cell {
	if !p.HasInterval() {
		return numberCell(rounded(p.Y), p.Y)
	}
	mean, half, _ := strings.Cut(sweep.Estimate{Mean: p.Y, Low: p.Low, High: p.High}.String(), " ± ")
	return numberCell(chart.Grouped(mean)+" ± "+chart.Grouped(half), p.Y)
}

// spread picks at most limit of the items, at even steps.
func spread[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	picked := make([]T, limit)
	for i := range picked {
		picked[i] = items[i*len(items)/limit]
	}
	return picked
}
