// Package results runs a scenario into a folder of tables, and opens such folders again.
package results

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"time"

	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// FormatVersion is the version of the stored results. Added columns and fields leave it as it is.
const FormatVersion = 1

// Summary sums up a run. Sent is Delivered plus all Drops plus InFlight. A metric is nil
// if it has no samples, or if the version that stored the run did not know it.
type Summary struct {
	FormatVersion int `json:"format_version"`
	ModelVersion  int `json:"model_version"`
	// Complete is false if the run was interrupted; the figures then cover SimSeconds.
	Complete   bool    `json:"complete"`
	Scenario   string  `json:"scenario"`
	Protocol   string  `json:"protocol"`
	Seed       uint64  `json:"seed"`
	Nodes      int     `json:"nodes"`
	SimSeconds float64 `json:"sim_s"`
	// MeasureFrom ends the warm-up, whose data and control packets are not counted.
	MeasureFrom float64 `json:"measure_from_s"`

	Sent              int64            `json:"sent"`
	Delivered         int64            `json:"delivered"`
	DeliveryRatio     *float64         `json:"delivery_ratio"`
	Drops             map[string]int64 `json:"drops"`
	LinkFailedByCause map[string]int64 `json:"link_failed_by_cause"`
	InFlight          int64            `json:"in_flight"`
	// Delays are in seconds.
	DelayMean  *float64 `json:"delay_mean_s"`
	DelayP50   *float64 `json:"delay_p50_s"`
	DelayP95   *float64 `json:"delay_p95_s"`
	HopsMean   *float64 `json:"hops_mean"`
	Throughput *float64 `json:"throughput_bps"`
	JitterMean *float64 `json:"jitter_mean_s"`

	// Control packets count once for each hop.
	ControlPackets     int64               `json:"control_packets"`
	ControlBytes       int64               `json:"control_bytes"`
	ControlByKind      map[string]Overhead `json:"control_by_kind"`
	RoutingLoad        *float64            `json:"routing_load"`
	HeaderBytes        *int64              `json:"header_bytes"`
	Frames             int64               `json:"frames"`
	BroadcastsReceived int64               `json:"broadcasts_received"`
	// Counters and Samples are the protocol's own metrics, by name.
	Counters map[string]int64   `json:"counters"`
	Samples  map[string]Samples `json:"samples"`
	// Energy is in joules. It and the batteries cover the whole run.
	Energy            *float64 `json:"energy_j"`
	EmptyBatteries    *int64   `json:"empty_batteries"`
	FirstEmptyBattery *float64 `json:"first_empty_battery_s"`
	Fingerprint       string   `json:"fingerprint"`

	// The rest describes the execution; all above is fixed by scenario and seed.

	Workers          int     `json:"workers"`
	Events           int64   `json:"events"`
	WallSeconds      float64 `json:"wall_s"`
	EventLoopSeconds float64 `json:"event_loop_s"`
	// Program names the user's own program that made the run, if one did.
	Program string `json:"program,omitempty"`
}

// Samples sums up the values of one of a protocol's own metrics.
type Samples struct {
	Count int64    `json:"count"`
	Mean  *float64 `json:"mean"`
	Min   *float64 `json:"min"`
	Max   *float64 `json:"max"`
}

// Overhead counts the control packets of one kind.
type Overhead struct {
	Packets int64 `json:"packets"`
	Bytes   int64 `json:"bytes"`
}

// MeasuredSeconds returns the length of the span that the counts of packets cover.
func (s Summary) MeasuredSeconds() float64 { return max(0, s.SimSeconds-s.MeasureFrom) }

// JSON returns the text of summary.json.
func (s Summary) JSON() []byte {
	text, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		panic(err) // only a NaN could cause it, and figure keeps those out
	}
	return append(text, '\n')
}

func summarise(job *Job, result sim.Result, complete bool, wall time.Duration) Summary {
	summary := Summary{
		FormatVersion: FormatVersion, ModelVersion: sim.ModelVersion, Complete: complete,
		Scenario: job.Name, Protocol: job.Protocol, Seed: job.Config.Seed,
		Nodes: job.Config.Movement.Nodes, SimSeconds: result.Simulated.Seconds(), MeasureFrom: job.Config.MeasureFrom.Seconds(),

		Sent: result.Sent, Delivered: result.Delivered, InFlight: result.InFlight,
		DeliveryRatio: figure(float64(result.Delivered) / float64(result.Sent)),
		Drops:         map[string]int64{}, LinkFailedByCause: map[string]int64{},
		DelayMean: figure(result.DelayMean), DelayP50: figure(result.DelayP50), DelayP95: figure(result.DelayP95),
		HopsMean: figure(result.HopsMean), Throughput: figure(result.Throughput), JitterMean: figure(result.JitterMean),

		ControlPackets: result.Control.Packets, ControlBytes: result.Control.Bytes,
		ControlByKind: map[string]Overhead{},
		RoutingLoad:   figure(float64(result.Control.Packets) / float64(result.Delivered)), HeaderBytes: &result.HeaderBytes,
		Frames: result.Frames, BroadcastsReceived: result.BroadcastsReceived,
		Counters: map[string]int64{}, Samples: map[string]Samples{},
		Fingerprint: fmt.Sprintf("%016x", result.Fingerprint),

		Workers: result.Workers, Events: result.Events,
		WallSeconds: wall.Seconds(), EventLoopSeconds: result.EventLoop.Seconds(), Program: job.Program,
	}
	for reason, count := range result.Drops {
		summary.Drops[reason] = count
	}
	maps.Copy(summary.LinkFailedByCause, result.LinkCauses)
	for kind, overhead := range result.ControlByKind {
		summary.ControlByKind[kind] = Overhead(overhead)
	}
	summary.addEnergy(result.Energy)
	maps.Copy(summary.Counters, result.Counters)
	for name, s := range result.Samples {
		if summary.Samples[name] = (Samples{}); s.Count > 0 {
			summary.Samples[name] = Samples{s.Count, figure(s.Mean()), figure(s.Min), figure(s.Max)}
		}
	}
	return summary
}

func figure(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}
