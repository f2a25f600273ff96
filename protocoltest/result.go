package protocoltest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Result is what happened in one run.
type Result struct {
	// Packets holds the data packets in the order of sending.
	Packets []Packet
	// Fates counts the data packets by their Fate.
	Fates map[string]int
	// Control holds every control packet put on the air, in order of time. The MAC's retries are included.
	Control []Transmission
	// ControlPackets and ControlBytes are the overhead, as in a run's summary.
	ControlPackets, ControlBytes int
	// Paths holds the calls to Node.RecordPath.
	Paths []RecordedPath
	// Counters holds the totals of Host.Count.
	Counters map[string]int64
	// Fingerprint hashes every transmission and every packet's fate.
	Fingerprint uint64

	names     []string
	instances []protocols.Protocol
}

// Packet is the story of one data packet.
type Packet struct {
	Src, Dst string
	Sent     kernel.Time
	// Fate is "delivered", "in_flight" or the reason for the drop.
	Fate string
	// Delay is the time from sending until the fate.
	Delay kernel.Time
	// LastNode is where the packet met its fate.
	LastNode string
	// Path names the nodes that led there, such as "S a b D". Modes gives the
	// packet's Label on each of those hops, such as "greedy greedy perimeter".
	Path, Modes string
	// Hops is the length of Path, in links.
	Hops int
	// ShortestHops is the shortest path when the packet was sent, or -1 if there was none.
	ShortestHops int
}

// Delivered reports whether the packet arrived.
func (p Packet) Delivered() bool { return p.Fate == rows.Delivered }

// String tells the story in a line.
func (p Packet) String() string {
	return fmt.Sprintf("%s to %s at %v: %s after %v by [%s] [%s]", p.Src, p.Dst, p.Sent, p.Fate, p.Delay, p.Path, p.Modes)
}

// Transmission is a control packet on the air.
type Transmission struct {
	At   kernel.Time
	Kind string
	// To is empty for a broadcast.
	From, To string
	// Bytes is the size of the whole frame.
	Bytes int
}

// RecordedPath is one call to Node.RecordPath.
type RecordedPath struct {
	At                      kernel.Time
	Src, Dst, Event, Method string
	Anchors                 []spatial.Point
}

// Transmissions returns the part of Control that is of one kind.
func (r *Result) Transmissions(kind string) []Transmission {
	return slices.DeleteFunc(slices.Clone(r.Control), func(t Transmission) bool { return t.Kind != kind })
}

// Senders names the nodes that sent a kind of control packet, sorted and once each, such as "S a b".
func (r *Result) Senders(kind string) string {
	var names []string
	for _, t := range r.Transmissions(kind) {
		names = append(names, t.From)
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

// Protocol returns a node's instance of the protocol as the run left it.
// Its Node must not be used any more.
func (r *Result) Protocol(name string) protocols.Protocol { return r.instances[idOf(r.names, name)] }

// packetKey identifies a data packet in the rows.
type packetKey struct{ flow, seq int32 }

func (r *Result) fill(summary sim.Result, all *rows.Batch) {
	r.Fingerprint, r.Counters = summary.Fingerprint, summary.Counters
	r.ControlPackets, r.ControlBytes = int(summary.Control.Packets), int(summary.Control.Bytes)

	hops := map[packetKey][]rows.Hop{}
	for _, hop := range all.Hops {
		key := packetKey{hop.Flow, hop.Seq}
		hops[key] = append(hops[key], hop)
	}
	slices.SortFunc(all.Packets, func(a, b rows.Packet) int {
		return cmp.Or(cmp.Compare(a.Sent, b.Sent), cmp.Compare(a.Flow, b.Flow))
	})
	r.Fates = map[string]int{}
	for _, p := range all.Packets {
		path, modes := r.trace(p, hops[packetKey{p.Flow, p.Seq}])
		r.Fates[p.Fate]++
		r.Packets = append(r.Packets, Packet{
			Src: r.name(p.Src), Dst: r.name(p.Dst), Sent: p.Sent, Fate: p.Fate, Delay: p.Ended - p.Sent,
			LastNode: r.name(p.LastNode), Path: path, Modes: modes, Hops: int(p.Hops), ShortestHops: int(p.ShortestHops),
		})
	}
	for _, f := range all.Frames {
		if f.Type == "control" {
			r.Control = append(r.Control,
				Transmission{At: f.Start, Kind: f.Label, From: r.name(f.From), To: r.name(f.To), Bytes: int(f.Bytes)})
		}
	}
	for _, p := range all.Paths {
		r.Paths = append(r.Paths,
			RecordedPath{At: p.At, Src: r.name(p.Src), Dst: r.name(p.Dst), Event: p.Event, Method: p.Method, Anchors: p.Anchors})
	}
}

// trace walks back from a packet's fate, which leaves out the hops of its other copies.
func (r *Result) trace(p rows.Packet, hops []rows.Hop) (path, modes string) {
	nodes, labels := []string{r.name(p.LastNode)}, []string{}
	for node, count := p.LastNode, p.Hops; count > 0; count-- {
		i := slices.IndexFunc(hops, func(h rows.Hop) bool { return h.To == node && h.Hop == count })
		if i < 0 {
			break
		}
		node = hops[i].From
		nodes, labels = append(nodes, r.name(node)), append(labels, hops[i].Mode)
	}
	slices.Reverse(nodes)
	slices.Reverse(labels)
	return strings.Join(nodes, " "), strings.Join(labels, " ")
}

func (r *Result) name(id kernel.NodeID) string {
	if id < 0 || int(id) >= len(r.names) {
		return ""
	}
	return r.names[id]
}
