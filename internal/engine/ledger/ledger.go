// Package ledger turns what the partitions note into rows. It follows the copies of every data packet,
// so that each gets exactly one fate, and orders all rows by facts of the model alone.
package ledger

import (
	"cmp"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
)

// Ledger holds the packets whose fate is open, and the sums so far.
type Ledger struct {
	flows    []traffic.Flow
	accounts []account // by flow
	touched  []int32   // the flows with news in this epoch
	nodes    []NodeTotals
	totals   Totals
	delays   histogram
	timeline timeline
	// from is the end of the warm-up.
	from kernel.Time
	// emptied says when batteries ran out.
	emptied map[kernel.NodeID]kernel.Time
	// early holds frames that were decided in one epoch and start in the next.
	early []rows.Frame
	batch rows.Batch
}

// Totals sums up the data packets that were sent after the warm-up. A metric without samples is NaN.
type Totals struct {
	Sent, Delivered, InFlight     int64
	Drops, LinkCauses             map[string]int64
	DelayMean, DelayP50, DelayP95 float64 // seconds
	HopsMean                      float64
	JitterMean                    float64 // seconds
	Throughput                    float64 // bits a second
	HeaderBytes                   int64
}

// NodeTotals counts the data packets that began, arrived and died at a node.
type NodeTotals struct{ Sent, Delivered, Dropped int64 }

// New returns an empty ledger whose timeline has rows of the given width, and whose warm-up ends at from.
func New(flows []traffic.Flow, nodes int, width, from kernel.Time) *Ledger {
	return &Ledger{
		flows: flows, accounts: make([]account, len(flows)), nodes: make([]NodeTotals, nodes),
		totals: Totals{Drops: map[string]int64{}, LinkCauses: map[string]int64{}}, timeline: timeline{width: width}, from: from,
		emptied: map[kernel.NodeID]kernel.Time{},
	}
}

func (l *Ledger) measures(sent kernel.Time) bool { return sent >= l.from }

// Post takes the logs of the epoch that ends at end, and returns the rows that are final. They last until the next call.
func (l *Ledger) Post(logs []Log, end kernel.Time) (*rows.Batch, error) {
	b := l.emptyBatch()
	for i := range logs {
		for j := range logs[i].Sent {
			l.open(&logs[i].Sent[j])
		}
		for _, death := range logs[i].Deaths {
			l.emptied[death.Node] = death.At
		}
	}
	for i := range logs {
		log := &logs[i]
		reasons, links := log.Reasons, log.Links
		for j := range log.Notes {
			n, why := &log.Notes[j], drop{}
			if n.Change == Dropped {
				if why.reason, reasons = reasons[0], reasons[1:]; why.reason == rows.LinkFailed {
					why.link, links = links[0], links[1:]
				}
			}
			if err := l.note(n, why); err != nil {
				return nil, err
			}
		}
		for _, tally := range log.Tallies {
			l.timeline.count(tally)
		}
		b.Hops, b.Paths = append(b.Hops, log.Hops...), append(b.Paths, log.Paths...)
		b.Log = append(b.Log, log.Lines...)
		b.Frames, b.Positions = append(b.Frames, log.Frames...), append(b.Positions, log.Positions...)
		b.Energy = append(b.Energy, log.Energy...)
	}
	if err := l.settle(); err != nil {
		return nil, err
	}
	l.timeline.meter(b.Energy)
	b.Timeline = l.timeline.take(b.Timeline, end, false)

	slices.SortFunc(b.Hops, func(a, b rows.Hop) int {
		return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.To, b.To), cmp.Compare(a.From, b.From))
	})
	slices.SortStableFunc(b.Paths, func(a, b rows.Path) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Src, b.Src)) })
	slices.SortStableFunc(b.Log, func(a, b rows.LogLine) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Node, b.Node)) })
	slices.SortFunc(b.Frames, func(a, b rows.Frame) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.From, b.From)) })
	started, _ := slices.BinarySearchFunc(b.Frames, end, func(f rows.Frame, t kernel.Time) int { return cmp.Compare(f.Start, t) })
	l.early, b.Frames = append(l.early[:0], b.Frames[started:]...), b.Frames[:started]
	return b, nil
}

func (l *Ledger) emptyBatch() *rows.Batch {
	b := &l.batch
	*b = rows.Batch{
		Packets: b.Packets[:0], Hops: b.Hops[:0], Positions: b.Positions[:0], Timeline: b.Timeline[:0], Paths: b.Paths[:0],
		Frames: append(b.Frames[:0], l.early...), Log: b.Log[:0], Energy: b.Energy[:0],
	}
	return b
}

// Close returns the last rows of a run that ended at end, and its totals.
func (l *Ledger) Close(end kernel.Time) (*rows.Batch, Totals) {
	b := l.emptyBatch()
	b.Timeline = l.timeline.take(b.Timeline, end, true)
	var all deliveries
	var allJitter jitter
	var allBits float64
	span := max(0, end-l.from).Seconds()
	for i := range l.accounts {
		a, flow := &l.accounts[i], &l.flows[i]
		for j := range a.open {
			if p := &a.open[j]; !p.settled {
				b.Packets = append(b.Packets, l.row(int32(i), p, rows.InFlight, &p.received))
			}
		}
		a.jitter.advance(math.MaxInt32)
		bits := float64(8 * a.delivered.count * int64(flow.Bytes))
		b.Flows = append(b.Flows, rows.Flow{
			Flow: int32(i), Src: flow.Src, Dst: flow.Dst, Start: flow.Start, Stop: flow.Stop, Interval: flow.Interval, Bytes: int32(flow.Bytes),
			Sent: a.sent, Delivered: a.delivered.count, Dropped: a.dropped, InFlight: a.sent - a.delivered.count - a.dropped,
			DelayMean: a.delivered.meanDelay(), HopsMean: a.delivered.meanHops(),
			Throughput: bits / span, JitterMean: a.jitter.mean(), HeaderBytes: a.headerBytes,
		})
		l.totals.Sent += a.sent
		l.totals.InFlight += a.sent - a.delivered.count - a.dropped
		l.totals.HeaderBytes += a.headerBytes
		allBits += bits
		allJitter.pairs, allJitter.sum = allJitter.pairs+a.jitter.pairs, allJitter.sum+a.jitter.sum
		all = deliveries{all.count + a.delivered.count, all.hops + a.delivered.hops, all.delay + a.delivered.delay}
	}
	t := l.totals
	t.Delivered, t.Throughput, t.JitterMean = all.count, allBits/span, allJitter.mean()
	t.DelayMean, t.HopsMean = all.meanDelay(), all.meanHops()
	t.DelayP50, t.DelayP95 = l.delays.percentile(50), l.delays.percentile(95)
	return b, t
}

// Node returns a node's totals so far.
func (l *Ledger) Node(node kernel.NodeID) NodeTotals { return l.nodes[node] }

// deliveries are always added in the order of the packets table, so the sum of delays is reproducible.
type deliveries struct {
	count, hops int64
	delay       float64 // nanoseconds
}

func (d *deliveries) add(p *rows.Packet) {
	d.count++
	d.hops += int64(p.Hops)
	d.delay += float64(p.Ended - p.Sent)
}

func (d *deliveries) meanDelay() float64 { return d.mean(d.delay) / 1e9 }

func (d *deliveries) meanHops() float64 { return d.mean(float64(d.hops)) }

func (d *deliveries) mean(sum float64) float64 {
	if d.count == 0 {
		return math.NaN()
	}
	return sum / float64(d.count)
}
