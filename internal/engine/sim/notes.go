package sim

import (
	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/engine/ledger"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// A partition notes what its nodes do in a log of its own, and in their hashes.

type kindOverhead struct {
	kind string
	Overhead
}

func (p *partition) place(node kernel.NodeID) spatial.Point {
	return p.sim.tracks.Leg(node, p.now).At(p.now)
}

func (p *partition) height(node kernel.NodeID) float64 { return p.sim.tracks.Height(node, p.now) }

func (p *partition) tally() *ledger.Tally {
	if len(p.log.Tallies) == 0 || p.now >= p.tallyEnd {
		width := p.sim.Record.Timeline
		p.log.Tallies, p.tallyEnd = append(p.log.Tallies, ledger.Tally{At: p.now}), (p.now/width+1)*width
	}
	return &p.log.Tallies[len(p.log.Tallies)-1]
}

func (p *partition) noteControl(n *node, kind string, bytes int) {
	state, tally := n.state(), p.tally()
	state.controlPackets++
	state.controlBytes += int64(bytes)
	tally.ControlPackets++
	tally.ControlBytes += int64(bytes)
	if p.now < p.sim.MeasureFrom {
		return
	}
	i := 0
	for i < len(p.control) && p.control[i].kind != kind {
		i++
	}
	if i == len(p.control) {
		p.control = append(p.control, kindOverhead{kind: kind})
	}
	p.control[i].add(Overhead{1, int64(bytes)})
}

func (p *partition) noteFrame(f *mac.Frame) {
	state := &p.sim.states[f.From]
	state.hash = kernel.Mix(kernel.Mix(state.hash, uint64(f.Start)), uint64(f.To)<<32|uint64(f.Bytes)<<8|uint64(f.Type))
	state.frames++
	if f.Retry {
		state.retries++
	}
	p.tally().Frames++
	p.noteAttempt(f)
	if p.sim.Record.Frames {
		p.log.Frames = append(p.log.Frames, rows.Frame{
			Start: f.Start, Airtime: f.End - f.Start, From: f.From, To: f.To, Place: f.Origin,
			Z: p.sim.tracks.Height(f.From, f.Start-phy.Delay), Type: typeName(f), Label: f.Packet.Label, Bytes: f.Bytes,
		})
	}
}

func typeName(f *mac.Frame) string {
	if f.Packet.IsData() {
		return "data"
	}
	return [...]string{mac.Data: "control", mac.RTS: "rts", mac.CTS: "cts", mac.ACK: "ack"}[f.Type]
}

func (p *partition) note(node kernel.NodeID, data *packet.Packet, change ledger.Change, reason string) {
	flow, seq := packet.Identity(data)
	p.log.Notes = append(p.log.Notes, ledger.Note{
		At: p.now, Place: p.place(node), Z: p.height(node), Flow: flow, Seq: seq, Node: node, Hops: int32(data.Hops()), Change: change,
		HeaderBytes: uint16(data.HeaderBytes),
	})
	if change == ledger.Dropped {
		if p.log.Reasons = append(p.log.Reasons, reason); reason == rows.LinkFailed {
			p.log.Links = append(p.log.Links, p.sim.nodes[node].failedLink())
		}
	}
	if change == ledger.Delivered || change == ledger.Dropped {
		hash := &p.sim.states[node].hash
		*hash = kernel.Mix(kernel.Mix(*hash, uint64(p.now)), data.ID())
		for i := range len(reason) {
			*hash = *hash*31 + uint64(reason[i])
		}
	}
}

// noteHop notes that node has received a data packet in f.
func (p *partition) noteHop(node kernel.NodeID, f *mac.Frame, data *packet.Packet) {
	p.note(node, data, ledger.Received, "")
	record := &p.sim.Record
	if !record.Hops || record.HopsEvery > 1 && kernel.Mix(0, data.ID())%uint64(record.HopsEvery) != 0 {
		return
	}
	hop := rows.Hop{
		Hop: int32(data.Hops()), At: p.now, From: f.From, To: node, Mode: data.Label,
		FromPlace: p.place(f.From), FromZ: p.height(f.From), ToPlace: p.place(node), ToZ: p.height(node),
	}
	if hop.Flow, hop.Seq = packet.Identity(data); record.HopsOf != nil && !record.HopsOf(hop.Flow, hop.Seq) {
		return
	}
	if header, ok := data.Header.(protocols.Anchored); ok {
		hop.Anchor, hop.HasAnchor = header.Anchor()
	}
	p.log.Hops = append(p.log.Hops, hop)
}
