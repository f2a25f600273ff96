package report

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/app/label"
	"github.com/terminode-sim/terminode/internal/engine/rows"
)

// linkSection says why packets were dropped as link_failed. It has no table if none were, or if the run is older than their causes.
func (r *run) linkSection() section {
	out, s := section{Title: "Failed links"}, &r.Summary
	if len(s.LinkFailedByCause) == 0 {
		return out
	}
	total := s.Drops[rows.LinkFailed]
	out.Notes = []note{{Text: fmt.Sprintf("%s, or %s of all drops, ended as link_failed: the next hop never acknowledged them.",
		plural(total, "packet"), percent(float64(total)/float64(s.Sent-s.Delivered-s.InFlight)))}}
	out.Table = &table{Columns: []column{{"Cause", false}, {"Packets", true}, {"Share", true}, {"Meaning", false}}}
	for _, cause := range mostFirst(s.LinkFailedByCause) {
		count, meaning := s.LinkFailedByCause[cause], "The protocol did not drop the packet straight after a failed unicast."
		if label.Cause(cause) != "" {
			meaning = "The next hop " + label.Cause(cause) + "."
		}
		share := float64(count) / float64(total)
		out.Table.Rows = append(out.Table.Rows, row{Cells: []cell{textCell(cause), countCell(count), numberCell(percent(share), share), {Text: meaning, Prose: true}}})
	}
	return out
}
