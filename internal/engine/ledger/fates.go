package ledger

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// account is one flow's. Its sums leave out the packets of the warm-up.
type account struct {
	open          []openPacket // by number
	touched       bool
	sent, dropped int64
	delivered     deliveries
	headerBytes   int64
	jitter        jitter
}

// openPacket is a packet that still has copies. Notes come in no common order within an epoch,
// so each field is a sum, a first or a last.
type openPacket struct {
	sent         kernel.Time
	seq          int32
	shortestHops int32
	copies       int32
	// settled says that it has its row, being delivered.
	settled, destinationOff bool

	delivered, dropped, received, released moment
	drop                                   drop
}

// drop says why a copy was dropped.
type drop struct {
	reason string
	link   rows.Link
}

type moment struct {
	happened bool
	hops     int32
	node     kernel.NodeID
	at       kernel.Time
	place    spatial.Point
	z        float64
}

// keepLast reports whether m took over. Two notes of one node and instant come in their true order.
func (m *moment) keepLast(other *moment) bool {
	if m.happened && (other.at < m.at || other.at == m.at && other.node < m.node) {
		return false
	}
	*m = *other
	return true
}

func (l *Ledger) touch(flow int32) *account {
	a := &l.accounts[flow]
	if !a.touched {
		a.touched, l.touched = true, append(l.touched, flow)
	}
	return a
}

func (l *Ledger) open(o *Origination) {
	a, src := l.touch(o.Flow), l.flows[o.Flow].Src
	a.open = append(a.open, openPacket{
		sent: o.At, seq: o.Seq, shortestHops: o.ShortestHops, copies: 1, destinationOff: o.DestinationOff,
		received: moment{happened: true, node: src, at: o.At, place: o.Place, z: o.Z},
	})
	if l.measures(o.At) {
		a.sent++
	}
	l.nodes[src].Sent++
	l.timeline.at(o.At).Sent++
}

func (l *Ledger) note(n *Note, why drop) error {
	a := l.touch(n.Flow)
	open := a.open
	i := sort.Search(len(open), func(i int) bool { return open[i].seq >= n.Seq })
	if i == len(open) || open[i].seq != n.Seq {
		return usedTwice(n.Flow, n.Seq, n.At)
	}
	p, now := &open[i], moment{true, n.Hops, n.Node, n.At, n.Place, n.Z}
	if p.copies--; n.Change <= Copied {
		p.copies += 2
	}
	switch n.Change {
	case Received:
		p.received.keepLast(&now)
	case Released:
		p.released.keepLast(&now)
		if l.measures(p.sent) {
			a.headerBytes += int64(n.HeaderBytes)
		}
	case Dropped:
		if p.dropped.keepLast(&now) {
			p.drop = why
		}
	case Delivered:
		if !p.delivered.happened { // one node delivers, so its notes are in order
			p.delivered = now
		}
	}
	return nil
}

func usedTwice(flow, seq int32, by kernel.Time) error {
	return fmt.Errorf("by %v the protocol had used packet %d of flow %d again after sending, delivering or dropping it; "+
		"to keep a packet and pass it on too, call Node.Copy", by, seq, flow)
}

// settle makes the rows of the packets that met their fate in this epoch.
func (l *Ledger) settle() error {
	slices.Sort(l.touched)
	for _, flow := range l.touched {
		a := &l.accounts[flow]
		kept, firstUnsettled := 0, int32(math.MaxInt32)
		for i := range a.open {
			p := &a.open[i]
			if p.copies < 0 {
				return usedTwice(flow, p.seq, max(p.released.at, p.dropped.at, p.delivered.at))
			}
			if !p.settled && (p.delivered.happened || p.copies == 0) {
				l.batch.Packets, p.settled = append(l.batch.Packets, l.fate(flow, p)), true
				if p.delivered.happened && l.measures(p.sent) {
					a.jitter.add(arrival{p.seq, p.delivered.at - p.sent})
				}
			}
			if !p.settled && l.measures(p.sent) {
				firstUnsettled = min(firstUnsettled, p.seq)
			}
			if p.copies > 0 {
				a.open[kept] = *p
				kept++
			}
		}
		a.open, a.touched = a.open[:kept], false
		a.jitter.advance(firstUnsettled)
	}
	l.touched = l.touched[:0]

	slices.SortFunc(l.batch.Packets, func(a, b rows.Packet) int {
		return cmp.Or(cmp.Compare(a.Ended, b.Ended), cmp.Compare(a.Flow, b.Flow), cmp.Compare(a.Seq, b.Seq))
	})
	for i := range l.batch.Packets {
		l.count(&l.batch.Packets[i])
	}
	return nil
}

func (l *Ledger) fate(flow int32, p *openPacket) rows.Packet {
	if p.destinationOff {
		p.drop = drop{reason: traffic.DestinationOff}
	}
	switch {
	case p.delivered.happened:
		return l.row(flow, p, rows.Delivered, &p.delivered)
	case p.dropped.happened:
		row := l.row(flow, p, p.drop.reason, &p.dropped)
		row.Ended, row.Link = max(row.Ended, p.released.at), l.explain(p.drop.link, p.dropped.at)
		return row
	}
	return l.row(flow, p, cmp.Or(p.drop.reason, string(protocols.Unheard)), &p.released)
}

// explain adds what the sender's partition cannot know: that the next hop's battery was empty.
func (l *Ledger) explain(link rows.Link, failed kernel.Time) rows.Link {
	if at, empty := l.emptied[link.NextHop]; empty && at < failed && link.Cause != rows.Unknown {
		link.Cause = rows.NextHopOff
	}
	return link
}

func (l *Ledger) row(flow int32, p *openPacket, fate string, m *moment) rows.Packet {
	return rows.Packet{
		Flow: flow, Seq: p.seq, Src: l.flows[flow].Src, Dst: l.flows[flow].Dst, Sent: p.sent, ShortestHops: p.shortestHops,
		Fate: fate, Ended: m.at, Hops: m.hops, LastNode: m.node, LastPlace: m.place, LastZ: m.z,
	}
}

func (l *Ledger) count(p *rows.Packet) {
	a, node, interval := &l.accounts[p.Flow], &l.nodes[p.LastNode], l.timeline.at(p.Ended)
	if p.Fate == rows.Delivered {
		interval.deliveries.add(p)
		node.Delivered++
		if l.measures(p.Sent) {
			a.delivered.add(p)
			l.delays.add(p.Ended - p.Sent)
		}
		return
	}
	interval.Dropped++
	node.Dropped++
	if l.measures(p.Sent) {
		a.dropped++
		if l.totals.Drops[p.Fate]++; p.Fate == rows.LinkFailed {
			l.totals.LinkCauses[p.Link.Cause.String()]++
		}
	}
}
