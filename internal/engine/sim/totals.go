package sim

import (
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// closeEpoch adds an epoch to the result, while all partitions stand still.
func (s *simulation) closeEpoch(end kernel.Time) error {
	r := &s.result
	for _, p := range s.partitions {
		for _, tally := range p.log.Tallies {
			r.Frames += tally.Frames
		}
		for _, counted := range p.control {
			total := r.ControlByKind[counted.kind]
			total.add(counted.Overhead)
			r.ControlByKind[counted.kind] = total
			r.Control.add(counted.Overhead)
		}
		r.BroadcastsReceived += p.broadcastsReceived
		p.control, p.broadcastsReceived = p.control[:0], 0
	}
	if s.meter != nil {
		s.settleEnergy(end)
	}
	if s.Record.Positions > 0 {
		s.samplePositions(&s.partitions[0].log.Positions, r.Simulated, end)
	}
	r.Simulated = end
	if s.Progress != nil {
		s.Progress(end)
	}
	return s.recorder.take(s.partitions, end)
}

func (s *simulation) samplePositions(samples *[]rows.Position, start, end kernel.Time) {
	step := s.Record.Positions
	for at := (start + step - 1) / step * step; at < end || at == end && end == s.Duration; at += step {
		for node := range kernel.NodeID(len(s.nodes)) {
			place, on := s.tracks.At(node, at)
			on = on && at < s.use(node).Emptied
			*samples = append(*samples, rows.Position{At: at, Node: node, Place: place, Z: s.tracks.Height(node, at), On: on})
		}
	}
}

// conclude writes the last rows. Nodes that were stopped in mid-epoch would not agree with the other tables, and are left out.
func (s *simulation) conclude(atEpochEnd bool) (err error) {
	r := &s.result
	batch, totals := s.recorder.ledger.Close(r.Simulated)
	r.Sent, r.Delivered, r.InFlight, r.Drops = totals.Sent, totals.Delivered, totals.InFlight, totals.Drops
	r.DelayMean, r.DelayP50, r.DelayP95, r.HopsMean = totals.DelayMean, totals.DelayP50, totals.DelayP95, totals.HopsMean
	r.JitterMean, r.Throughput, r.HeaderBytes = totals.JitterMean, totals.Throughput, totals.HeaderBytes
	r.LinkCauses = totals.LinkCauses
	r.Recording = s.recorder.busy
	if err := s.recorder.sink(batch); err != nil || !atEpochEnd {
		return err
	}

	var node kernel.NodeID
	defer func() {
		if recovered := recover(); recovered != nil {
			err = s.blame(recovered, node, r.Simulated)
		}
	}()
	for _, p := range s.partitions {
		p.now = r.Simulated
	}
	const nodesPerBatch = 16384
	*batch = rows.Batch{}
	metrics := s.sumMetrics()
	for ; int(node) < len(s.nodes); node++ {
		r.Fingerprint = kernel.Mix(r.Fingerprint, s.states[node].hash)
		s.describeNode(batch, node)
		batch.Nodes[len(batch.Nodes)-1].Metrics = s.metricsOf(node, metrics)
		if len(batch.Nodes) == nodesPerBatch || int(node) == len(s.nodes)-1 {
			if err := s.recorder.sink(batch); err != nil {
				return err
			}
			batch.Nodes, batch.Friends = batch.Nodes[:0], batch.Friends[:0]
		}
	}
	return nil
}

// What Terminode routing adds to the nodes and friends tables.
type (
	beanHolder interface {
		Beans() (balance int64, inUse bool)
	}
	friendKeeper interface{ Friends() []kernel.NodeID }
)

func (s *simulation) describeNode(batch *rows.Batch, node kernel.NodeID) {
	state, data, agent := &s.states[node], s.recorder.ledger.Node(node), innermost(s.nodes[node].agent)
	row := rows.Node{
		Node: node, Sent: data.Sent, Delivered: data.Delivered, Dropped: data.Dropped,
		Forwarded: int64(state.forwarded), ControlPackets: state.controlPackets, ControlBytes: state.controlBytes,
		Group: s.groupName(node), Frames: state.frames, Retries: int64(state.retries), LinkFailures: int64(state.linkFailures),
	}
	row.Place, row.Z = s.lastPlace(node)
	row.Use = s.use(node)
	if holder, ok := agent.(beanHolder); ok {
		row.Beans, row.HasBeans = holder.Beans()
	}
	batch.Nodes = append(batch.Nodes, row)
	if keeper, ok := agent.(friendKeeper); ok && s.Record.Friends {
		for _, friend := range keeper.Friends() {
			batch.Friends = append(batch.Friends, rows.Friend{Node: node, Friend: friend})
		}
	}
}

// lastPlace returns where a node was when its radio was last on or, if it never was, where it is.
func (s *simulation) lastPlace(node kernel.NodeID) (place spatial.Point, z float64) {
	end := s.result.Simulated
	place, on := s.tracks.At(node, end)
	if z = s.tracks.Height(node, end); on {
		return place, z
	}
	track := s.Movement.Track(node)
	for leg, _ := track.Next(); ; {
		next, ok := track.Next()
		if !ok || next.Start > end {
			return place, z
		}
		if !leg.Off && next.Start > leg.Start {
			place, z = leg.At(next.Start), leg.HeightAt(next.Start)
		}
		leg = next
	}
}
