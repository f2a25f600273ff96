package study

import (
	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// A metric makes one number of a run, or NaN if the run has no samples of it.
type metric struct {
	axis chart.Axis
	of   func(*sweep.Run) (float64, error)
}

func summaryMetric(axis chart.Axis, figure string, scale float64) metric {
	return metric{axis, func(run *sweep.Run) (float64, error) { return scale * run.Figure(figure), nil }}
}

// perNodeSecond is a count, such as control_bytes, for each node and measured second.
func perNodeSecond(axis chart.Axis, figure string) metric {
	return metric{axis, func(run *sweep.Run) (float64, error) {
		return run.Figure(figure) / float64(run.Summary.Nodes) / run.Summary.MeasuredSeconds(), nil
	}}
}

var (
	delivery       = summaryMetric(chart.Axis{Label: "Delivered", Unit: "%", Ceiling: 100}, "delivery_ratio", 100)
	delay          = summaryMetric(chart.Axis{Label: "Mean delay", Unit: "ms", FromZero: true}, "delay_mean_s", 1000)
	controlPackets = summaryMetric(chart.Axis{Label: "Control packets", Unit: "thousands", FromZero: true}, "control_packets", 1e-3)
	controlBytes   = summaryMetric(chart.Axis{Label: "Control traffic", Unit: "MB", FromZero: true}, "control_bytes", 1e-6)

	// A path can beat the shortest at the time of sending, since nodes move.
	onShortestPath = pathMetric(chart.Axis{Label: "Packets on a shortest path", Unit: "%", Ceiling: 100}, func(hops, shortest float64) float64 {
		if hops <= shortest {
			return 100
		}
		return 0
	})
	stretch = pathMetric(chart.Axis{Label: "Path stretch", Unit: "hops ÷ shortest"}, func(hops, shortest float64) float64 { return hops / shortest })
)

// farDelivery is the delivery of the packets whose shortest path had 50 hops or more.
var farDelivery = metric{chart.Axis{Label: "Delivered over 50+ hops", Unit: "%", Ceiling: 100}, func(run *sweep.Run) (float64, error) {
	var delivered, sent float64
	err := scanMeasured(run, []string{"delay_s", "shortest_hops"}, func(row export.Row) {
		if !row.Null(1) && row.Int(1) >= 50 {
			if sent++; !row.Null(0) {
				delivered++
			}
		}
	})
	return 100 * delivered / sent, err
}}

// pathMetric averages a score over the delivered packets that had a path when they were sent.
func pathMetric(axis chart.Axis, score func(hops, shortest float64) float64) metric {
	return metric{axis, func(run *sweep.Run) (float64, error) {
		var sum, count float64
		err := scanMeasured(run, []string{"delay_s", "hops", "shortest_hops"}, func(row export.Row) {
			if !row.Null(0) && !row.Null(2) {
				sum, count = sum+score(row.Float(1), row.Float(2)), count+1
			}
		})
		return sum / count, err
	}}
}

// scanMeasured visits the packets that were sent after the warm-up.
func scanMeasured(run *sweep.Run, columns []string, visit func(export.Row)) error {
	from := run.Summary.SimSeconds - run.Summary.MeasuredSeconds()
	return scan(run, "packets", append(columns, "sent_s"), func(row export.Row) {
		if row.Float(len(columns)) >= from {
			visit(row)
		}
	})
}

func scan(run *sweep.Run, table string, columns []string, visit func(export.Row)) error {
	return (&results.Stored{Dir: run.Dir}).Scan(table, columns, func(row export.Row) error {
		visit(row)
		return nil
	})
}
