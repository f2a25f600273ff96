package results

import (
	"math"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// TableNames lists the tables that a run can write.
func TableNames() []string {
	return []string{"packets", "flows", "nodes", "timeline", "hops", "positions", "frames", "paths", "friends", "energy", "log"}
}

var tables = map[string]func(layout) table{
	"packets": packetsTable, "flows": flowsTable, "nodes": nodesTable, "timeline": timelineTable, "hops": hopsTable,
	"positions": positionsTable, "frames": framesTable, "paths": pathsTable, "friends": friendsTable, "energy": energyTable,
	"log": logTable,
}

func packetsTable(l layout) table {
	type row = rows.Packet
	fields := []field[row]{
		small("flow", func(r *row) int32 { return r.Flow }),
		small("seq", func(r *row) int32 { return r.Seq }),
		node(l, "src", func(r *row) kernel.NodeID { return r.Src }),
		node(l, "dst", func(r *row) kernel.NodeID { return r.Dst }),
		seconds("sent_s", func(r *row) kernel.Time { return r.Sent }),
		text("fate", func(r *row) string { return r.Fate }),
		seconds("delay_s", func(r *row) kernel.Time { return r.Ended - r.Sent }).
			when(func(r *row) bool { return r.Fate == rows.Delivered }),
		small("hops", func(r *row) int32 { return r.Hops }),
		node(l, "last_node", func(r *row) kernel.NodeID { return r.LastNode }),
		place("last_", func(r *row) spatial.Point { return r.LastPlace }),
		height(l, "last_", func(r *row) float64 { return r.LastZ }),
		seconds("ended_s", func(r *row) kernel.Time { return r.Ended }),
		text("link_cause", func(r *row) string { return r.Link.Cause.String() }).
			when(func(r *row) bool { return r.Fate == rows.LinkFailed }),
		node(l, "next_hop", func(r *row) kernel.NodeID { return r.Link.NextHop }).
			when(func(r *row) bool { return r.Link.Cause != rows.Unknown }),
	}
	if l.shortestHops {
		fields = append(fields, small("shortest_hops", func(r *row) int32 { return r.ShortestHops }).
			when(func(r *row) bool { return r.ShortestHops >= 0 }))
	}
	return newTable(l, func(b *rows.Batch) []row { return b.Packets }, fields...)
}

func flowsTable(l layout) table {
	type row = rows.Flow
	return newTable(l, func(b *rows.Batch) []row { return b.Flows },
		small("flow", func(r *row) int32 { return r.Flow }),
		node(l, "src", func(r *row) kernel.NodeID { return r.Src }),
		node(l, "dst", func(r *row) kernel.NodeID { return r.Dst }),
		seconds("start_s", func(r *row) kernel.Time { return r.Start }),
		seconds("stop_s", func(r *row) kernel.Time { return r.Stop }).
			when(func(r *row) bool { return r.Stop < kernel.Never }),
		seconds("interval_s", func(r *row) kernel.Time { return r.Interval }),
		small("bytes", func(r *row) int32 { return r.Bytes }),
		count("sent", func(r *row) int64 { return r.Sent }),
		count("delivered", func(r *row) int64 { return r.Delivered }),
		count("dropped", func(r *row) int64 { return r.Dropped }),
		count("in_flight", func(r *row) int64 { return r.InFlight }),
		mean("delivery_ratio", func(r *row) float64 { return float64(r.Delivered) / float64(r.Sent) }),
		mean("delay_mean_s", func(r *row) float64 { return r.DelayMean }),
		mean("hops_mean", func(r *row) float64 { return r.HopsMean }),
		mean("throughput_bps", func(r *row) float64 { return r.Throughput }),
		mean("jitter_mean_s", func(r *row) float64 { return r.JitterMean }),
		count("header_bytes", func(r *row) int64 { return r.HeaderBytes }),
	)
}

func nodesTable(l layout) table {
	type row = rows.Node
	return newTable(l, func(b *rows.Batch) []row { return b.Nodes }, append([]field[row]{
		node(l, "node", func(r *row) kernel.NodeID { return r.Node }),
		place("", func(r *row) spatial.Point { return r.Place }),
		height(l, "", func(r *row) float64 { return r.Z }),
		count("sent", func(r *row) int64 { return r.Sent }),
		count("delivered", func(r *row) int64 { return r.Delivered }),
		count("dropped", func(r *row) int64 { return r.Dropped }),
		count("forwarded", func(r *row) int64 { return r.Forwarded }),
		count("control_packets", func(r *row) int64 { return r.ControlPackets }),
		count("control_bytes", func(r *row) int64 { return r.ControlBytes }),
		count("frames", func(r *row) int64 { return r.Frames }),
		count("retries", func(r *row) int64 { return r.Retries }),
		count("link_failures", func(r *row) int64 { return r.LinkFailures }),
		count("beans", func(r *row) int64 { return r.Beans }).
			when(func(r *row) bool { return r.HasBeans }),
		text("group", func(r *row) string { return r.Group }).
			when(func(r *row) bool { return r.Group != "" }),
	}, append(nodeEnergyFields(l), metricFields(l.metrics)...)...)...)
}

func timelineTable(l layout) table {
	type row = rows.Interval
	return newTable(l, func(b *rows.Batch) []row { return b.Timeline },
		seconds("start_s", func(r *row) kernel.Time { return r.Start }),
		seconds("end_s", func(r *row) kernel.Time { return r.End }),
		count("sent", func(r *row) int64 { return r.Sent }),
		count("delivered", func(r *row) int64 { return r.Delivered }),
		count("dropped", func(r *row) int64 { return r.Dropped }),
		mean("delay_mean_s", func(r *row) float64 { return r.DelayMean }),
		count("control_packets", func(r *row) int64 { return r.ControlPackets }),
		count("control_bytes", func(r *row) int64 { return r.ControlBytes }),
		count("frames", func(r *row) int64 { return r.Frames }),
		mean("energy_j", func(r *row) float64 { return r.Energy }).onlyIf(l.energy),
		count("empty_batteries", func(r *row) int64 { return r.EmptyBatteries }).
			when(func(r *row) bool { return !math.IsNaN(r.Energy) }).onlyIf(l.energy),
	)
}

func hopsTable(l layout) table {
	type row = rows.Hop
	return newTable(l, func(b *rows.Batch) []row { return b.Hops },
		small("flow", func(r *row) int32 { return r.Flow }),
		small("seq", func(r *row) int32 { return r.Seq }),
		small("hop", func(r *row) int32 { return r.Hop }),
		seconds("t_s", func(r *row) kernel.Time { return r.At }),
		node(l, "from_node", func(r *row) kernel.NodeID { return r.From }),
		node(l, "to_node", func(r *row) kernel.NodeID { return r.To }),
		place("from_", func(r *row) spatial.Point { return r.FromPlace }),
		height(l, "from_", func(r *row) float64 { return r.FromZ }),
		place("to_", func(r *row) spatial.Point { return r.ToPlace }),
		height(l, "to_", func(r *row) float64 { return r.ToZ }),
		text("mode", func(r *row) string { return r.Mode }),
		place("anchor_", func(r *row) spatial.Point { return r.Anchor }).
			when(func(r *row) bool { return r.HasAnchor }),
	)
}

func positionsTable(l layout) table {
	type row = rows.Position
	return newTable(l, func(b *rows.Batch) []row { return b.Positions },
		node(l, "node", func(r *row) kernel.NodeID { return r.Node }),
		seconds("t_s", func(r *row) kernel.Time { return r.At }),
		place("", func(r *row) spatial.Point { return r.Place }),
		height(l, "", func(r *row) float64 { return r.Z }),
		cell("radio_on", export.Bool, func(w *export.Writer, r *row) { w.Bool(r.On) }),
	)
}

func framesTable(l layout) table {
	type row = rows.Frame
	return newTable(l, func(b *rows.Batch) []row { return b.Frames },
		seconds("t_s", func(r *row) kernel.Time { return r.Start }),
		seconds("airtime_s", func(r *row) kernel.Time { return r.Airtime }),
		node(l, "from_node", func(r *row) kernel.NodeID { return r.From }),
		node(l, "to_node", func(r *row) kernel.NodeID { return r.To }).
			when(func(r *row) bool { return r.To >= 0 }),
		place("", func(r *row) spatial.Point { return r.Place }),
		height(l, "", func(r *row) float64 { return r.Z }),
		text("type", func(r *row) string { return r.Type }),
		text("label", func(r *row) string { return r.Label }).
			when(func(r *row) bool { return r.Label != "" }),
		small("bytes", func(r *row) int32 { return r.Bytes }),
	)
}

// pathsTable has a row for each anchor, so that it is as flat as the other tables.
func pathsTable(l layout) table {
	type row struct {
		*rows.Path
		change int64
		anchor int32
	}
	var flat []row
	var changes int64
	flatten := func(b *rows.Batch) []row {
		flat = flat[:0]
		for i := range b.Paths {
			for anchor := range max(1, len(b.Paths[i].Anchors)) {
				flat = append(flat, row{&b.Paths[i], changes, int32(anchor)})
			}
			changes++
		}
		return flat
	}
	anchored := func(r *row) bool { return len(r.Anchors) > 0 }
	return newTable(l, flatten,
		count("change", func(r *row) int64 { return r.change }),
		seconds("t_s", func(r *row) kernel.Time { return r.At }),
		node(l, "src", func(r *row) kernel.NodeID { return r.Src }),
		node(l, "dst", func(r *row) kernel.NodeID { return r.Dst }),
		text("event", func(r *row) string { return r.Event }),
		text("method", func(r *row) string { return r.Method }),
		small("anchor", func(r *row) int32 { return r.anchor }).when(anchored),
		place("", func(r *row) spatial.Point { return r.Anchors[r.anchor] }).when(anchored),
	)
}

func friendsTable(l layout) table {
	type row = rows.Friend
	return newTable(l, func(b *rows.Batch) []row { return b.Friends },
		node(l, "node", func(r *row) kernel.NodeID { return r.Node }),
		node(l, "friend", func(r *row) kernel.NodeID { return r.Friend }),
	)
}
