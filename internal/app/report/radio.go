package report

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/model/air"
)

// radioSection draws how far frames carry. It is empty if the saved scenario no longer loads.
func (r *run) radioSection() section {
	out := section{Title: "Radio"}
	saved, err := r.scenario(routingSection.ReplaceAll(r.Resolved, nil))
	if err != nil {
		return out
	}
	radio := saved.Radio()
	for _, line := range radio.Describe() {
		out.Notes = append(out.Notes, note{Text: line})
	}
	curve := radio.Curve()
	series := []chart.Series{{Name: "unicast"}, {Name: "broadcast"}}
	for _, sample := range curve {
		series[0].Points = append(series[0].Points, chart.Point{X: sample.Distance, Y: 100 * sample.Unicast})
		series[1].Points = append(series[1].Points, chart.Point{X: sample.Distance, Y: 100 * sample.Broadcast})
	}
	if !slices.ContainsFunc(curve, func(s air.Sample) bool { return s.Unicast != s.Broadcast }) {
		series = []chart.Series{{Points: series[0].Points}}
	}
	out.Galleries = []*gallery{{Figures: []*figure{{
		Name: "radio", Title: "Reception by distance",
		Caption: "One attempt with a packet of 512 bytes, at the scenario's radio.power, on a silent channel and without buildings.",
		Chart: chart.Chart{
			Kind: chart.Curves, Series: series,
			X: chart.Axis{Label: "Distance", Unit: "m", FromZero: true}, Y: chart.Axis{Label: "Frames received", Unit: "%", FromZero: true, Ceiling: 100},
		},
	}}}}
	return out
}
