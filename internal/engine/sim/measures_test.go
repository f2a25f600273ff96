package sim

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

func TestAWarmUpChangesOnlyWhatIsCounted(t *testing.T) {
	const from = 340 * ms // the start of a row of the timeline
	n := loaded()
	n.nodes, n.size.X, n.size.Y = 12, 400, 300
	config := n.config()
	whole, err := collect(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	config.MeasureFrom = from
	got, err := collect(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	if got.Fingerprint != whole.Fingerprint || !slices.Equal(got.rows.Packets, whole.rows.Packets) || !reflect.DeepEqual(got.rows.Nodes, whole.rows.Nodes) {
		t.Error("the warm-up changed the run, or the tables that keep everything")
	}
	config.Workers, config.Epoch = 3, 37*ms
	if split, err := collect(t.Context(), config); err != nil || split.differsFrom(got) != "" {
		t.Errorf("three workers differ from one: %s %v", split.differsFrom(got), err)
	}

	packets := slices.DeleteFunc(whole.rows.Packets, func(p rows.Packet) bool { return p.Sent < from })
	sent := int64(len(packets))
	packets = slices.DeleteFunc(packets, func(p rows.Packet) bool { return p.Fate != rows.Delivered })
	slices.SortFunc(packets, func(a, b rows.Packet) int { return cmp.Or(cmp.Compare(a.Flow, b.Flow), cmp.Compare(a.Seq, b.Seq)) })
	var bits, changes, pairs float64
	for i, p := range packets {
		bits += 8 * float64(config.Flows[p.Flow].Bytes)
		if i > 0 && packets[i-1].Flow == p.Flow {
			changes += math.Abs((p.Ended - p.Sent - packets[i-1].Ended + packets[i-1].Sent).Seconds())
			pairs++
		}
	}
	var control, dropped int64
	for _, row := range whole.rows.Timeline {
		if row.Start >= from {
			control += row.ControlPackets
		}
	}
	for _, count := range got.Drops {
		dropped += count
	}
	if got.Sent != sent || got.Delivered != int64(len(packets)) || got.Control.Packets != control || got.Delivered+dropped+got.InFlight != sent {
		t.Errorf("the result is %+v, want %d sent, %d delivered and %d control packets", got.Result, sent, len(packets), control)
	}
	near := func(a, b float64) bool { return b > 0 && math.Abs(a-b) < 1e-9*b }
	if span := kernel.Time.Seconds(n.duration - from); !near(got.Throughput, bits/span) || !near(got.JitterMean, changes/pairs) {
		t.Errorf("throughput %v and jitter %v, want %v and %v", got.Throughput, got.JitterMean, bits/span, changes/pairs)
	}
}
