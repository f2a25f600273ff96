package report

import (
	"slices"

	"github.com/terminode-sim/terminode/export"
)

// groupSection sums the nodes table by group. It has no table if the scenario has no groups.
func (r *run) groupSection() (section, error) {
	out := section{Title: "Groups", Notes: []note{{Text: "The totals cover the whole run. A packet counts where it was sent, delivered, forwarded or dropped."}}}
	if !r.HasColumn("nodes", "group") {
		return out, nil
	}
	t := &table{Columns: []column{{"Group", false}, {"Nodes", true}}}
	columns := []string{"group"}
	for _, c := range [][2]string{
		{"sent", "Sent"}, {"delivered", "Delivered"}, {"forwarded", "Forwarded"}, {"dropped", "Dropped"},
		{"control_packets", "Control packets"}, {"energy_j", "Energy (J)"},
	} {
		if r.HasColumn("nodes", c[0]) {
			columns, t.Columns = append(columns, c[0]), append(t.Columns, column{c[1], true})
		}
	}
	var names []string
	var sums [][]float64 // the first counts nodes
	err := r.scanIfPresent("nodes", columns, func(node export.Row) {
		if node.Null(0) {
			return
		}
		if last := len(names) - 1; last < 0 || names[last] != node.Text(0) { // a group's nodes stand together
			names, sums = append(names, node.Text(0)), append(sums, make([]float64, len(columns)))
		}
		sum := sums[len(sums)-1]
		sum[0]++
		for i := 1; i < len(columns); i++ {
			if !node.Null(i) {
				sum[i] += node.Float(i)
			}
		}
	})
	for g, name := range names {
		cells := []cell{textCell(name)}
		for _, sum := range sums[g] {
			cells = append(cells, numberCell(rounded(sum), sum))
		}
		t.Rows = append(t.Rows, row{Cells: cells})
	}
	if last := len(columns) - 1; columns[last] == "energy_j" && !slices.ContainsFunc(sums, func(sum []float64) bool { return sum[last] > 0 }) {
		t.dropLastColumn()
	}
	if len(names) > 0 {
		out.Table = t
	}
	return out, err
}

func (t *table) dropLastColumn() {
	t.Columns = t.Columns[:len(t.Columns)-1]
	for i := range t.Rows {
		t.Rows[i].Cells = t.Rows[i].Cells[:len(t.Columns)]
	}
}
