package main

import (
	"context"
	_ "embed"
	"encoding/csv"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// figures is the outcome of one run, and a row of expected.csv. A figure that was not measured is NaN.
type figures struct {
	words, simulator, protocol string
	// With beacons, delivered counts the receptions.
	sent, delivered              float64
	delayMean, delayP50, control float64
}

func (f figures) deliveryRatio() float64 { return f.delivered / f.sent }

func (f figures) record() []string {
	record := []string{f.words, f.simulator, f.protocol}
	for _, x := range []float64{f.sent, f.delivered, round(f.deliveryRatio(), 4), round(f.delayMean, 5), round(f.delayP50, 5), f.control} {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			record = append(record, "")
		} else {
			record = append(record, strconv.FormatFloat(x, 'f', -1, 64))
		}
	}
	return record
}

//go:embed expected.csv
var expectedCSV string

// expected returns the peers' recorded results.
func expected() ([]figures, error) {
	records, err := csv.NewReader(strings.NewReader(expectedCSV)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("expected.csv: %w", err)
	}
	var all []figures
	for i, record := range records[1:] {
		f := figures{words: record[0], simulator: record[1], protocol: record[2]}
		for column, into := range []*float64{&f.sent, &f.delivered, new(float64), &f.delayMean, &f.delayP50, &f.control} {
			if text := record[3+column]; text == "" {
				*into = math.NaN()
			} else if *into, err = strconv.ParseFloat(text, 64); err != nil {
				return nil, fmt.Errorf("expected.csv:%d: %w", i+2, err)
			}
		}
		all = append(all, f)
	}
	return all, nil
}

// measure runs a case on "terminode", "ns2" or "ns3".
func measure(ctx context.Context, simulator, protocol string, c *testCase) (figures, error) {
	f := figures{c.words, simulator, protocol, float64(c.offered()), 0, math.NaN(), math.NaN(), math.NaN()}
	err := inFolder(c.write, func(dir string) error {
		if simulator == "terminode" {
			return f.simulate(ctx, dir)
		}
		run := peerRun{peer: simulator, protocol: protocol, testCase: c, dir: dir, trace: simulator == "ns2" && len(c.flows) > 0}
		delivered, _, err := run.execute(ctx)
		if f.delivered = delivered; err != nil || !run.trace {
			return err
		}
		return f.readTrace(filepath.Join(dir, traceFile))
	})
	return f, err
}

// simulate runs a scenario on one worker. sink may be nil.
func simulate(ctx context.Context, path string, sink func(*rows.Batch) error, overrides ...scenario.Override) (sim.Result, error) {
	loaded, err := scenario.Load(builtin.Catalog(), path, overrides...)
	if err != nil {
		return sim.Result{}, err
	}
	config, _, err := loaded.Build(ctx)
	if err != nil {
		return sim.Result{}, err
	}
	config.Workers, config.Sink = 1, sink
	return sim.Run(ctx, config)
}

func (f *figures) simulate(ctx context.Context, dir string) error {
	result, err := simulate(ctx, filepath.Join(dir, scenarioFile), nil, scenario.Override{Key: "routing.protocol", Value: f.protocol})
	f.sent, f.delivered, f.control = float64(result.Sent), float64(result.Delivered), float64(result.Control.Packets)
	f.delayMean, f.delayP50 = result.DelayMean, result.DelayP50
	if f.protocol == "beacons" {
		f.delivered = float64(result.BroadcastsReceived)
	}
	return err
}
