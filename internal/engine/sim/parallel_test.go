package sim

import (
	"flag"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/spatial"
)

func TestTheResultIsTheSameForAnyWorkersAndEpochs(t *testing.T) {
	variants := map[string]func(*network){
		"dcf":         func(*network) {},
		"overhearing": func(n *network) { n.overhear, n.lowRTS = true, false },
		"ideal":       func(n *network) { n.ideal, n.duration = true, 500*ms },
		"802.11p":     func(n *network) { n.channel, n.duration = fadingChannel(wifi.P, 12e6, 6e6), 300*ms },
		// From the second epoch on, signals put frozen stations off. The run on one worker has only one.
		"congested": func(n *network) {
			n.size, n.jumps, n.interval, n.duration = spatial.Point{X: 2000, Y: 900}, 0, 150*ms, 300*ms
		},
		// Enough nodes in a partition for it to load memory ahead, and for some to be far from its border.
		"large": func(n *network) {
			n.nodes, n.size, n.jumps, n.interval, n.duration = 4000, spatial.Point{X: 14000, Y: 7000}, 0, 2000*ms, 300*ms
		},
	}
	for name, vary := range variants {
		t.Run(name, func(t *testing.T) {
			n := loaded()
			vary(&n)
			config := n.config()
			config.Workers = 1
			want, err := collect(t.Context(), config)
			if err != nil || len(want.rows.Hops) == 0 {
				t.Fatalf("%d hops: %v", len(want.rows.Hops), err)
			}
			for _, how := range []struct {
				workers int
				epoch   kernel.Time
				pace    float64
			}{{1, 13 * ms, 0}, {2, n.duration / 2, 0}, {3, 170 * ms, 0}, {8, 61 * ms, 0}, {5, 200 * ms, 50}} {
				config.Workers, config.Epoch, config.Pace = how.workers, how.epoch, how.pace
				got, err := collect(t.Context(), config)
				if err != nil {
					t.Fatalf("%+v: %v", how, err)
				}
				if where := got.differsFrom(want); where != "" {
					t.Fatalf("%+v differs from one worker: %s", how, where)
				}
				if how.workers > 1 && (got.crossings() == 0 || got.Migrations == 0 || len(got.Partitions) != how.workers) {
					t.Errorf("%+v: %d frames and %d nodes crossed among %d partitions", how, got.crossings(), got.Migrations, len(got.Partitions))
				}
			}
		})
	}
}

func TestRandomSmallScenariosAreTheSameOnAnyWorkers(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
	}
	var frames, migrations, emptied int64
	rapid.Check(t, func(t *rapid.T) {
		n := network{
			seed: rapid.Uint64().Draw(t, "seed"), nodes: 82 - rapid.IntRange(2, 80).Draw(t, "fewer nodes"),
			flows: rapid.IntRange(0, 8).Draw(t, "flows"), jumps: rapid.SampledFrom([]int{0, 3, 40}).Draw(t, "jumps"),
			size: spatial.Point{
				X: rapid.SampledFrom([]float64{2500, 6000, 900, 0}).Draw(t, "width"), Y: rapid.SampledFrom([]float64{0, 300, 1800}).Draw(t, "height"),
			},
			interval: rapid.SampledFrom([]kernel.Time{300 * ms, 3000 * ms}).Draw(t, "interval"), duration: 250 * ms,
			ideal: rapid.Bool().Draw(t, "ideal"), overhear: rapid.Bool().Draw(t, "overhear"), lowRTS: rapid.Bool().Draw(t, "RTS"),
			radio: rapid.SampledFrom([]phy.Radio{phy.NS2(), phy.GloMoSim(), phy.NS2().WithRange(120)}).Draw(t, "radio"),
		}
		n.depth = rapid.SampledFrom([]float64{0, 200}).Draw(t, "depth")
		n.channel = drawChannel(t)
		n.radio.InterferenceFloor /= rapid.SampledFrom([]float64{1, 20}).Draw(t, "lower floor")
		config := drawGroups(t, drawEnergy(t, drawBuildings(t, n.config())))
		config.Workers = 1
		want, err := collect(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		config.Workers = rapid.IntRange(2, 16).Draw(t, "workers")
		config.Epoch = rapid.SampledFrom([]kernel.Time{100 * ms, 1000 * ms, 37 * ms, 7 * ms}).Draw(t, "epoch")
		got, err := collect(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		if where := got.differsFrom(want); where != "" {
			t.Fatal(where)
		}
		if err := got.audit(); err != nil {
			t.Fatal(err)
		}
		frames, migrations, emptied = frames+got.crossings(), migrations+got.Migrations, emptied+got.Energy.Empty
	})
	if frames == 0 || migrations == 0 || emptied == 0 {
		t.Errorf("%d frames and %d nodes crossed the cuts, and %d batteries ran out", frames, migrations, emptied)
	}
}

// So many nodes are in range that the partitions draw their borders by clumps of them.
func TestACrowdIsTheSameOnAnyWorkers(t *testing.T) {
	crowd := network{seed: 1, nodes: 2400, flows: 4, size: spatial.Point{X: 4000, Y: 40}, interval: 20_000 * ms, duration: 150 * ms, radio: phy.NS2()}
	config := crowd.config()
	config.Record, config.Epoch, config.Workers = Record{Frames: true}, 20*ms, 1
	want, err := collect(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	for _, config.Workers = range []int{2, 3} {
		got, err := collect(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		if where := got.differsFrom(want); where != "" || got.crossings() == 0 {
			t.Errorf("%d workers, with %d frames across the cuts: %s", config.Workers, got.crossings(), where)
		}
	}
}

// audit checks that every packet has one fate, and that all tables count the same.
func (o outcome) audit() error {
	type counts struct{ sent, delivered, dropped, frames, control int64 }
	summary := counts{o.Sent, o.Delivered, 0, o.Frames, o.Control.Packets}
	for _, dropped := range o.Drops {
		summary.dropped += dropped
	}
	if o.Sent != o.Delivered+summary.dropped+o.InFlight {
		return fmt.Errorf("the fates do not add up: %+v", o.Result)
	}
	packets, flows := counts{frames: int64(len(o.rows.Frames)), control: o.Control.Packets}, counts{frames: o.Frames, control: o.Control.Packets}
	var nodes, timeline counts
	seen := map[[2]int32]bool{}
	for _, p := range o.rows.Packets {
		if seen[[2]int32{p.Flow, p.Seq}] {
			return fmt.Errorf("a second fate: %+v", p)
		}
		seen[[2]int32{p.Flow, p.Seq}] = true
		switch packets.sent++; p.Fate {
		case "delivered":
			packets.delivered++
		case "in_flight":
		default:
			packets.dropped++
		}
	}
	for _, f := range o.rows.Flows {
		flows.sent, flows.delivered, flows.dropped = flows.sent+f.Sent, flows.delivered+f.Delivered, flows.dropped+f.Dropped
	}
	for _, n := range o.rows.Nodes {
		nodes = counts{nodes.sent + n.Sent, nodes.delivered + n.Delivered, nodes.dropped + n.Dropped, nodes.frames + n.Frames, nodes.control + n.ControlPackets}
	}
	for _, i := range o.rows.Timeline {
		t := timeline
		timeline = counts{t.sent + i.Sent, t.delivered + i.Delivered, t.dropped + i.Dropped, t.frames + i.Frames, t.control + i.ControlPackets}
	}
	if packets != summary || flows != summary || nodes != summary || timeline != summary {
		return fmt.Errorf("the summary counts %+v, packets %+v, flows %+v, nodes %+v, the timeline %+v", summary, packets, flows, nodes, timeline)
	}
	return nil
}
