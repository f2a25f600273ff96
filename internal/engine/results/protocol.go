package results

import (
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

// This file makes the columns of what a protocol reports: its own metrics, and its log.

func metricFields(metrics []rows.Metric) (fields []field[rows.Node]) {
	for i, m := range metrics {
		total := func(r *rows.Node) int64 { return r.Metrics[i].Count }
		if !m.Sampled {
			fields = append(fields, count("counters."+m.Name, total))
			continue
		}
		fields = append(fields, count("samples."+m.Name+".count", total), mean("samples."+m.Name+".mean", func(r *rows.Node) float64 { return r.Metrics[i].Mean }))
	}
	return fields
}

func logTable(l layout) table {
	type row = rows.LogLine
	ofData := func(r *row) bool { return r.Flow >= 0 }
	return newTable(l, func(b *rows.Batch) []row { return b.Log },
		seconds("t_s", func(r *row) kernel.Time { return r.At }),
		node(l, "node", func(r *row) kernel.NodeID { return r.Node }),
		text("event", func(r *row) string { return r.Event }),
		node(l, "peer", func(r *row) kernel.NodeID { return r.Peer }).
			when(func(r *row) bool { return r.Peer >= 0 }),
		small("flow", func(r *row) int32 { return r.Flow }).when(ofData),
		small("seq", func(r *row) int32 { return r.Seq }).when(ofData),
		text("text", func(r *row) string { return r.Text }),
	)
}
