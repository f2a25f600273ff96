package sim

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

func TestEveryPacketHasOneFateAndTheTablesAgree(t *testing.T) {
	n := loaded()
	n.nodes, n.size, n.duration = 30, spatial.Point{X: 900, Y: 300}, 8000*ms
	o, err := collect(t.Context(), n.config())
	if err = errors.Join(err, o.audit()); err != nil {
		t.Fatal(err)
	}
	for _, reason := range []protocols.Reason{"bored", protocols.LinkFailed, protocols.QueueFull, protocols.RadioOff, protocols.Unheard} {
		if o.Drops[string(reason)] == 0 {
			t.Errorf("no packet was dropped as %s: %v", reason, o.Drops)
		}
	}
	var delays []float64
	for _, p := range o.rows.Packets {
		if p.Fate == rows.Delivered {
			delays = append(delays, (p.Ended - p.Sent).Seconds())
		}
	}
	slices.Sort(delays)
	if len(delays) < 20 || o.InFlight == 0 {
		t.Fatalf("%d packets were delivered and %d are in flight", len(delays), o.InFlight)
	}
	for percent, got := range map[int]float64{50: o.DelayP50, 95: o.DelayP95} {
		if want := delays[(len(delays)*percent+99)/100-1]; math.Abs(got/want-1) > 0.00025 {
			t.Errorf("percentile %d of the delays is %v, want %v", percent, got, want)
		}
	}
}

func TestAnInterruptedRunIsAShorterRun(t *testing.T) {
	config := loaded().config()
	config.Workers, config.Epoch = 3, 100*ms
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	config.Progress = func(now kernel.Time) {
		if now == 300*ms {
			interrupt()
		}
	}
	got, err := collect(ctx, config)
	if !errors.Is(err, context.Canceled) || got.Simulated != 300*ms {
		t.Fatalf("it stopped at %v with %v", got.Simulated, err)
	}
	config.Duration = 300 * ms
	want, err := collect(t.Context(), config)
	if err != nil || got.Fingerprint != want.Fingerprint || !slices.Equal(got.rows.Packets, want.rows.Packets) {
		t.Errorf("it differs from a run of that length: %v", err)
	}
}

func TestAFailingSinkStopsTheRun(t *testing.T) {
	config, full := loaded().config(), errors.New("the disk is full")
	config.Workers, config.Epoch, config.Duration = 3, 10*ms, 1e6*kernel.Second
	config.Sink = func(*rows.Batch) error { return full }
	if _, err := Run(t.Context(), config); !errors.Is(err, full) {
		t.Errorf("the run ended with %v", err)
	}
}

// culprit is gossip, but for what one node does with its application's packets.
type culprit struct {
	gossip
	misdeed func(protocols.Node, protocols.Packet)
}

func (c *culprit) Originate(p protocols.Packet) { c.misdeed(c.Node, p) }

func TestAFaultyProtocolEndsTheRunWithItsFault(t *testing.T) {
	const where = "node 7, time 150ms, seed 1"
	for want, misdeed := range map[string]func(protocols.Node, protocols.Packet){
		"panic at " + where + ": oops":                     func(protocols.Node, protocols.Packet) { panic("oops") },
		where + ": the protocol asked for a delay of -1ns": func(n protocols.Node, _ protocols.Packet) { n.After(-1, protocols.Timer{}) },
		"node 250, which does not exist":                   func(n protocols.Node, p protocols.Packet) { n.Unicast(250, p) },
		"to its own node":                                  func(n protocols.Node, p protocols.Packet) { n.Unicast(n.ID(), p) },
		"not data for this node":                           func(n protocols.Node, p protocols.Packet) { n.Deliver(p) },
		"cannot be told from other fates":                  func(n protocols.Node, p protocols.Packet) { n.Drop(p, "delivered") },
		"call Node.Copy":                                   func(n protocols.Node, p protocols.Packet) { n.Drop(p, "once"); n.Drop(p, "twice") },
	} {
		n := loaded()
		n.flows, n.jumps, n.duration = 1, 0, 200*ms
		config := n.config()
		config.Workers = 4
		config.Flows[0].Src, config.Flows[0].Dst, config.Flows[0].Start = 7, 8, 150*ms
		config.Protocol = func(node protocols.Node) protocols.Protocol { return &culprit{gossip{node, -1, n.interval}, misdeed} }
		if _, err := Run(t.Context(), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the run ended with %v, want %q", err, want)
		}
	}
}

func TestOnlyNetworksThatGainAreSplit(t *testing.T) {
	for _, c := range []struct {
		nodes         int
		width, height float64
		want          int
	}{{500, 1e4, 1e4, 1}, {10_000, 2e4, 2e4, 4}, {10_000, 3000, 3000, 1}, {1_000_000, 2e5, 2e5, 16}} {
		n := loaded()
		n.nodes, n.size = c.nodes, spatial.Point{X: c.width, Y: c.height}
		config := n.config()
		if got := config.BestWorkers(16); got != c.want {
			t.Errorf("%+v gets %d of 16 workers", c, got)
		}
	}
}
