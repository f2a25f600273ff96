package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/rows"
)

var (
	//go:embed drivers/ns3-wifi.cc
	ns3WifiDriver string
	//go:embed expected-wifi.jsonl
	expectedWifiLines string
)

// wifiFigures is the outcome of one run, and a line of expected-wifi.jsonl.
type wifiFigures struct {
	Case       string    `json:"case"`
	Sent       float64   `json:"sent"`
	Delivered  float64   `json:"delivered"`
	DelayP50   float64   `json:"delay_p50_s"`
	Control    float64   `json:"control_packets"`
	Broadcasts float64   `json:"broadcasts_received"`
	Energy     float64   `json:"energy_j"`
	EventLoop  float64   `json:"event_loop_s,omitempty"`
	ByFlow     []float64 `json:"delivered_by_flow"`
}

// wifiPair is a case with its results in both simulators.
type wifiPair struct {
	*wifiCase
	ns3, ours wifiFigures
}

func (p *wifiPair) subject() string { return p.words }

// wifiPairs returns the recorded cases, which terminode has yet to run.
func wifiPairs() ([]*wifiPair, error) {
	var pairs []*wifiPair
	for line := range strings.Lines(expectedWifiLines) {
		pair := new(wifiPair)
		err := json.Unmarshal([]byte(line), &pair.ns3)
		if err == nil {
			pair.wifiCase, err = parseWifiCase(strings.Split(pair.ns3.Case, " "))
		}
		if err != nil {
			return nil, fmt.Errorf("expected-wifi.jsonl:%d: %w", len(pairs)+1, err)
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

func (p *wifiPair) simulate(ctx context.Context) (err error) {
	if p.ours, err = p.measure(ctx, "terminode"); err != nil {
		return fmt.Errorf("%s: %w", p.words, err)
	}
	return nil
}

// measure runs the case on "terminode" or "ns3".
func (c *wifiCase) measure(ctx context.Context, simulator string) (f wifiFigures, err error) {
	run := map[string]func(context.Context, string) (wifiFigures, error){"terminode": c.onTerminode, "ns3": c.onNS3}[simulator]
	if run == nil {
		return f, misusef("a Wi-Fi case runs on terminode or ns3, and not on %q", simulator)
	}
	err = inFolder(c.write, func(dir string) error {
		f, err = run(ctx, dir)
		return err
	})
	f.Case = c.words
	return f, err
}

func (c *wifiCase) onTerminode(ctx context.Context, dir string) (wifiFigures, error) {
	byFlow := []float64{}
	result, err := simulate(ctx, filepath.Join(dir, scenarioFile), func(batch *rows.Batch) error {
		for _, flow := range batch.Flows {
			byFlow = append(byFlow, float64(flow.Delivered))
		}
		return nil
	})
	f := wifiFigures{Sent: float64(result.Sent), Delivered: float64(result.Delivered), EventLoop: result.EventLoop.Seconds(), ByFlow: byFlow}
	f.Energy = round(result.Energy.Joules, 2)
	if result.Delivered > 0 {
		f.DelayP50 = round(result.DelayP50, 6)
	}
	// ns-3's driver counts only the application's broadcasts, and only OLSR's packets as control.
	if c.protocol == "beacons" {
		f.Broadcasts = float64(result.BroadcastsReceived)
	} else {
		f.Control = float64(result.Control.Packets)
	}
	return f, err
}

func (c *wifiCase) onNS3(ctx context.Context, dir string) (f wifiFigures, err error) {
	binary, err := ns3Binary(ctx, ns3WifiDriver, "olsr energy traffic-control")
	if err != nil {
		return f, err
	}
	words := []any{binary}
	for name, value := range map[string]any{
		"dir": dir, "protocol": c.protocol, "standard": c.standard, "frequency": standards[c.standard].frequency,
		"rate": c.rate, "basic_rate": c.basicRate, "rts_threshold": c.rtsThreshold, "nodes": c.fixes[len(c.fixes)-1].node + 1,
		"seed": c.seed, "seconds": c.seconds, "power": c.power, "exponent": c.exponent, "nakagami": c.nakagami, "energy": c.energy,
		"beacon_interval": c.interval, "beacon_bytes": c.bytes,
	} {
		words = append(words, fmt.Sprintf("--%s=%v", name, value))
	}
	output, err := execute(ctx, dir, words...)
	if err != nil {
		return f, err
	}
	return f, json.Unmarshal([]byte(output), &f)
}

func wifiCommand(ctx context.Context, args []string, out io.Writer) error {
	if len(args) < 3 || args[0] != "case" && args[0] != "run" {
		return misusef("wifi takes case DIR CASE, or run SIMULATOR CASE")
	}
	c, err := parseWifiCase(args[2:])
	if err != nil {
		return err
	}
	if args[0] == "case" {
		return c.write(args[1])
	}
	f, err := c.measure(ctx, args[1])
	if err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(f)
}
