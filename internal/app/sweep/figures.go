package sweep

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/results"
)

type summary = results.Summary

// A figure is a number in a run's summary.
type figure struct {
	name string
	// One of these is set; real gives nil where there are no samples.
	count func(*summary) int64
	real  func(*summary) *float64
}

const (
	dropsPrefix   = "drops."
	causePrefix   = "link_failed_by_cause."
	controlPrefix = "control_by_kind."
)

var modelFigures = []figure{
	{name: "nodes", count: func(s *summary) int64 { return int64(s.Nodes) }},
	{name: "sim_s", real: func(s *summary) *float64 { return &s.SimSeconds }},
	{name: "measure_from_s", real: func(s *summary) *float64 { return &s.MeasureFrom }},
	{name: "sent", count: func(s *summary) int64 { return s.Sent }},
	{name: "delivered", count: func(s *summary) int64 { return s.Delivered }},
	{name: "delivery_ratio", real: func(s *summary) *float64 { return s.DeliveryRatio }},
	{name: "dropped", count: func(s *summary) int64 { return s.Sent - s.Delivered - s.InFlight }},
	{name: "in_flight", count: func(s *summary) int64 { return s.InFlight }},
	{name: "delay_mean_s", real: func(s *summary) *float64 { return s.DelayMean }},
	{name: "delay_p50_s", real: func(s *summary) *float64 { return s.DelayP50 }},
	{name: "delay_p95_s", real: func(s *summary) *float64 { return s.DelayP95 }},
	{name: "hops_mean", real: func(s *summary) *float64 { return s.HopsMean }},
	{name: "throughput_bps", real: func(s *summary) *float64 { return s.Throughput }},
	{name: "jitter_mean_s", real: func(s *summary) *float64 { return s.JitterMean }},
	{name: "control_packets", count: func(s *summary) int64 { return s.ControlPackets }},
	{name: "control_bytes", count: func(s *summary) int64 { return s.ControlBytes }},
	{name: "routing_load", real: func(s *summary) *float64 { return s.RoutingLoad }},
	{name: "header_bytes", real: func(s *summary) *float64 { return optionalCount(s.HeaderBytes) }},
	{name: "frames", count: func(s *summary) int64 { return s.Frames }},
	{name: "broadcasts_received", count: func(s *summary) int64 { return s.BroadcastsReceived }},
	{name: "energy_j", real: func(s *summary) *float64 { return s.Energy }},
	{name: "empty_batteries", real: func(s *summary) *float64 { return optionalCount(s.EmptyBatteries) }},
	{name: "first_empty_battery_s", real: func(s *summary) *float64 { return s.FirstEmptyBattery }},
}

// optionalCount keeps a count that older runs lack from reading as zero.
func optionalCount(count *int64) *float64 {
	if count == nil {
		return nil
	}
	return new(float64(*count))
}

// executionFigures are not fixed by scenario and seed, so summary.parquet leaves them out.
var executionFigures = []figure{
	{name: "workers", count: func(s *summary) int64 { return int64(s.Workers) }},
	{name: "events", count: func(s *summary) int64 { return s.Events }},
	{name: "wall_s", real: func(s *summary) *float64 { return &s.WallSeconds }},
	{name: "event_loop_s", real: func(s *summary) *float64 { return &s.EventLoopSeconds }},
}

func findFigure(name string) (figure, bool) {
	for _, figures := range [][]figure{modelFigures, executionFigures} {
		if i := slices.IndexFunc(figures, func(f figure) bool { return f.name == name }); i >= 0 {
			return figures[i], true
		}
	}
	if reason, ok := strings.CutPrefix(name, dropsPrefix); ok {
		return figure{name: name, count: func(s *summary) int64 { return s.Drops[reason] }}, true
	}
	if cause, ok := strings.CutPrefix(name, causePrefix); ok {
		return figure{name: name, count: func(s *summary) int64 { return s.LinkFailedByCause[cause] }}, true
	}
	if own, ok := ownFigure(name); ok {
		return own, true
	}
	rest, ok := strings.CutPrefix(name, controlPrefix)
	if kind, packets := strings.CutSuffix(rest, ".packets"); ok && packets {
		return figure{name: name, count: func(s *summary) int64 { return s.ControlByKind[kind].Packets }}, true
	}
	if kind, bytes := strings.CutSuffix(rest, ".bytes"); ok && bytes {
		return figure{name: name, count: func(s *summary) int64 { return s.ControlByKind[kind].Bytes }}, true
	}
	return figure{}, false
}

// Figure returns a number of the run's summary by its name in runs.parquet, such as "delivery_ratio",
// "drops.no_route" or "control_by_kind.hello.bytes". One without samples is NaN. An unknown name panics.
func (r *Run) Figure(name string) float64 {
	figure, known := findFigure(name)
	switch {
	case !known:
		panic("sweep: there is no figure " + name)
	case figure.count != nil:
		return float64(figure.count(&r.Summary))
	case figure.real(&r.Summary) == nil:
		return math.NaN()
	}
	return *figure.real(&r.Summary)
}

// Figures names the figures that scenario and seed fix, with every drop reason and kind of control message that occurs.
func (s *Stored) Figures() []string {
	var names []string
	for _, figure := range modelFigures {
		names = append(names, figure.name)
	}
	drops, control := map[string]bool{}, map[string]bool{}
	own := map[string]bool{}
	for _, point := range s.Points {
		for _, run := range point.Runs {
			for reason := range run.Summary.Drops {
				drops[dropsPrefix+reason] = true
			}
			for cause := range run.Summary.LinkFailedByCause {
				drops[causePrefix+cause] = true
			}
			for _, name := range ownFigureNames(&run.Summary) {
				own[name] = true
			}
			for kind := range run.Summary.ControlByKind {
				control[controlPrefix+kind+".packets"], control[controlPrefix+kind+".bytes"] = true, true
			}
		}
	}
	return slices.Concat(names, slices.Sorted(maps.Keys(drops)), slices.Sorted(maps.Keys(control)), slices.Sorted(maps.Keys(own)))
}

// HasSamples reports whether any finished run has a value for a metric.
func (s *Stored) HasSamples(name string) bool {
	_, known := findFigure(name)
	return known && slices.ContainsFunc(s.Points, func(p Point) bool {
		return slices.ContainsFunc(p.Runs, func(r Run) bool { return !math.IsNaN(r.Figure(name)) })
	})
}
