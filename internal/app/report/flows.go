package report

import (
	"fmt"
	"strconv"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
)

const maxTableRows = 2_000

// flowSection also returns the flows that it shows, or nil if the run has no table of them.
func (r *run) flowSection() (section, map[int64]bool, error) {
	out := section{Title: "Flows"}
	total := 0
	if err := r.scanIfPresent("flows", []string{"flow"}, func(export.Row) { total++ }); err != nil {
		return out, nil, err
	}
	if total == 0 {
		out.Notes = []note{{Text: "The run has no flows table."}}
		if r.Has("flows") {
			out.Notes[0].Text = "The run has no traffic."
		}
		return out, nil, nil
	}
	out.Table = &table{Columns: []column{
		{"Flow", true}, {"Source", false}, {"Destination", false}, {"Start (s)", true}, {"Sent", true}, {"Delivered", true},
		{"Dropped", true}, {"Delivery ratio", true}, {"Mean delay (ms)", true}, {"Mean hops", true},
	}}
	stride, index, shown := (total+maxTableRows-1)/maxTableRows, -1, map[int64]bool{}
	columns := []string{"flow", "src", "dst", "start_s", "sent", "delivered", "dropped", "delivery_ratio", "delay_mean_s", "hops_mean"}
	hasRates := r.HasColumn("flows", "throughput_bps") // older runs lack these
	if hasRates {
		columns = append(columns, "throughput_bps", "jitter_mean_s", "header_bytes")
		out.Table.Columns = append(out.Table.Columns, column{"Throughput (kb/s)", true}, column{"Mean jitter (ms)", true}, column{"Routing headers (kB)", true})
	}
	err := r.scanIfPresent("flows", columns, func(flow export.Row) {
		if index++; index%stride != 0 {
			return
		}
		count := func(cell int) cell { return numberCell(chart.Count(flow.Int(cell)), flow.Float(cell)) }
		tenths := func(value float64) cell { return numberCell(strconv.FormatFloat(value, 'f', 1, 64), value) }
		shown[flow.Int(0)] = true
		cells := []cell{
			numberCell(flow.Text(0), flow.Float(0)), textCell(flow.Text(1)), textCell(flow.Text(2)), tenths(flow.Float(3)), count(4), count(5), count(6),
			numberCell(percent(flow.Float(7)), flow.Float(7)), tenths(1e3 * flow.Float(8)), tenths(flow.Float(9)),
		}
		if hasRates {
			cells = append(cells, tenths(flow.Float(10)/1e3), tenths(1e3*flow.Float(11)), tenths(flow.Float(12)/1e3))
		}
		out.Table.Rows = append(out.Table.Rows, row{flow.Text(0), cells})
	})
	if stride > 1 {
		out.Notes = []note{{Text: fmt.Sprintf("The table and the replay have a sample of one in %d of the %s.", stride, plural(total, "flow"))}}
	}
	return out, shown, err
}
