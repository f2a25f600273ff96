package scene

import (
	"math"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/label"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/spatial"
)

// Fate is a row of the packets table. Times are in seconds.
type Fate struct {
	Flow, Seq, Hops int64
	// Name is delivered, in_flight, or the reason for the drop.
	Name           string
	Src, Dst, Last string
	Sent, Ended    float64
	End            spatial.Point
	// Cause is set if the packet was dropped as link_failed, and NextHop too if the cause is known.
	Cause, NextHop string
}

// FateReader returns the columns to scan in a packets table, which begin with flow, seq, fate and hops, and what reads them.
func FateReader(tables Tables) (columns []string, read func(export.Row) Fate) {
	columns = []string{"flow", "seq", "fate", "hops", "src", "dst", "last_node", "sent_s", "ended_s", "last_x_m", "last_y_m"}
	hasCauses := tables.HasColumn("packets", "link_cause")
	if hasCauses {
		columns = append(columns, "link_cause", "next_hop")
	}
	return columns, func(row export.Row) Fate {
		f := Fate{
			Flow: row.Int(0), Seq: row.Int(1), Name: row.Text(2), Hops: row.Int(3), Src: row.Text(4), Dst: row.Text(5), Last: row.Text(6),
			Sent: row.Float(7), Ended: row.Float(8), End: point(row, 9),
		}
		if hasCauses && !row.Null(11) {
			if f.Cause = row.Text(11); !row.Null(12) {
				f.NextHop = row.Text(12)
			}
		}
		return f
	}
}

func isLost(fate string) bool { return fate != rows.Delivered && fate != rows.InFlight }

// Lost reports whether the packet was dropped.
func (f Fate) Lost() bool { return isLost(f.Name) }

// Why explains a drop in whole sentences. It is empty if there is nothing to add to the fate's name.
func (f Fate) Why() string {
	if cause := label.Cause(f.Cause); cause != "" {
		return label.Fate(f.Name) + " That was node " + Clip(f.NextHop) + ", which " + cause + "."
	}
	return label.Fate(f.Name)
}

// Step is a row of the hops table.
type Step struct {
	Number                   int64
	At                       float64
	From, To, Mode           string
	FromPosition, ToPosition spatial.Point
	// Length is the distance between the two nodes, heights included.
	Length float64
	// Anchor is nil if the packet was heading for none.
	Anchor *spatial.Point
}

// StepReader returns the columns to scan in a hops table, which begin with flow and seq, and what reads them.
func StepReader(tables Tables) (columns []string, read func(export.Row) Step) {
	columns = []string{"flow", "seq", "hop", "t_s", "from_node", "to_node", "mode", "from_x_m", "from_y_m", "to_x_m", "to_y_m", "anchor_x_m", "anchor_y_m"}
	hasHeights := tables.HasColumn("hops", "from_z_m")
	if hasHeights {
		columns = append(columns, "from_z_m", "to_z_m")
	}
	return columns, func(row export.Row) Step {
		step := Step{Number: row.Int(2), At: row.Float(3), From: row.Text(4), To: row.Text(5), Mode: row.Text(6), FromPosition: point(row, 7), ToPosition: point(row, 9)}
		if step.Length = step.FromPosition.Dist(step.ToPosition); hasHeights {
			step.Length = math.Hypot(step.Length, row.Float(13)-row.Float(14))
		}
		if !row.Null(11) {
			step.Anchor = new(point(row, 11))
		}
		return step
	}
}
