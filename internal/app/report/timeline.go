package report

import (
	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
)

const maxTimeBins = 120

// A timeBin sums some rows of the timeline.
type timeBin struct {
	start, end                      float64
	sent, delivered, dropped, delay float64
	controlPackets, controlBytes    float64
}

func (r *run) readTimeline() ([]timeBin, error) {
	var bins []timeBin
	width := chart.RoundUp(max(r.Summary.SimSeconds/maxTimeBins, 1e-9))
	columns := []string{"start_s", "end_s", "sent", "delivered", "dropped", "delay_mean_s", "control_packets", "control_bytes"}
	err := r.scanIfPresent("timeline", columns, func(row export.Row) {
		if len(bins) == 0 || row.Float(0)-bins[len(bins)-1].start >= width*(1-1e-9) {
			bins = append(bins, timeBin{start: row.Float(0)})
		}
		b := &bins[len(bins)-1]
		b.end = row.Float(1)
		b.sent, b.delivered, b.dropped = b.sent+row.Float(2), b.delivered+row.Float(3), b.dropped+row.Float(4)
		if !row.Null(5) {
			b.delay += row.Float(5) * row.Float(3)
		}
		b.controlPackets, b.controlBytes = b.controlPackets+row.Float(6), b.controlBytes+row.Float(7)
	})
	return bins, err
}

func (b *timeBin) rate(count float64) float64 { return count / (b.end - b.start) }

func overTime(name string, bins []timeBin, value func(*timeBin) float64) chart.Series {
	series := chart.Series{Name: name}
	for i := range bins {
		series.Points = append(series.Points, chart.Point{X: (bins[i].start + bins[i].end) / 2, Y: value(&bins[i])})
	}
	return series
}

func timeFigure(name, title string, bins []timeBin, y chart.Axis, series ...chart.Series) *figure {
	y.FromZero = true
	return &figure{
		Name: name, Title: title, Caption: "Binned in steps of " + chart.Number(bins[0].end-bins[0].start) + " s.",
		Chart: chart.Chart{Kind: chart.Curves, X: chart.Axis{Label: "Time", Unit: "s", FromZero: true}, Y: y, Series: series},
	}
}

func trafficFigure(bins []timeBin) *figure {
	return timeFigure("traffic", "Traffic over time", bins, chart.Axis{Label: "Data traffic", Unit: "packets/s"},
		overTime("delivered", bins, func(b *timeBin) float64 { return b.rate(b.delivered) }),
		overTime("dropped", bins, func(b *timeBin) float64 { return b.rate(b.dropped) }),
		overTime("sent", bins, func(b *timeBin) float64 { return b.rate(b.sent) }))
}

func delayFigure(bins []timeBin) *figure {
	return timeFigure("delay", "Delay over time", bins, chart.Axis{Label: "Mean delay", Unit: "ms"},
		overTime("", bins, func(b *timeBin) float64 { return 1e3 * b.delay / b.delivered }))
}

func overheadFigure(bins []timeBin) *figure {
	return timeFigure("overhead", "Overhead over time", bins, chart.Axis{Label: "Control traffic", Unit: "packets/s"},
		overTime("", bins, func(b *timeBin) float64 { return b.rate(b.controlPackets) }))
}

func overheadBytesFigure(bins []timeBin) *figure {
	return timeFigure("overhead-bytes", "Overhead in bytes", bins, chart.Axis{Label: "Control traffic", Unit: "kB/s"},
		overTime("", bins, func(b *timeBin) float64 { return b.rate(b.controlBytes) / 1e3 }))
}

// deliveryFigure counts a packet where it was sent. The timeline counts it where it arrived, which can give more than 100 %.
func deliveryFigure(p *packetCounts, seconds float64) *figure {
	series := chart.Series{}
	for i, sent := range p.sent {
		start := float64(i) * p.width
		series.Points = append(series.Points, chart.Point{X: (start + min(start+p.width, seconds)) / 2, Y: 100 * p.delivered[i] / sent})
	}
	f := timeFigure("delivery", "Delivery over time", []timeBin{{end: p.width}}, chart.Axis{Label: "Delivery ratio", Unit: "%", Ceiling: 100}, series)
	f.Chart.X.Label, f.Chart.Y.FromZero = "Time of sending", false
	return f
}
