package ledger

import (
	"cmp"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

// timeline holds the rows from start on, which are not final yet.
type timeline struct {
	width, start kernel.Time
	open         []interval
	// used is the energy of all rows before start.
	used float64
}

type interval struct {
	rows.Interval
	deliveries deliveries
	// usedByEnd is the energy since the run began, if the row is metered.
	usedByEnd float64
	metered   bool
}

func (t *timeline) at(when kernel.Time) *interval {
	index := int((when - t.start) / t.width)
	for len(t.open) <= index {
		t.open = append(t.open, interval{})
	}
	return &t.open[index]
}

func (t *timeline) count(tally Tally) {
	row := t.at(tally.At)
	row.Frames += tally.Frames
	row.ControlPackets += tally.ControlPackets
	row.ControlBytes += tally.ControlBytes
}

// meter adds up the readings, which it sorts so that the sums do not depend on the partitions.
func (t *timeline) meter(readings []rows.Energy) {
	slices.SortFunc(readings, func(a, b rows.Energy) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Node, b.Node)) })
	for i := range readings {
		row, use := t.at(readings[i].At-1), &readings[i].Use
		if row.usedByEnd, row.metered = row.usedByEnd+use.Total, true; use.Emptied < kernel.Never {
			row.EmptyBatteries++
		}
	}
}

// take appends the rows that are over by end and, if the run is, the shorter one that is not.
func (t *timeline) take(taken []rows.Interval, end kernel.Time, last bool) []rows.Interval {
	for t.start+t.width <= end || last && t.start < end {
		first := t.at(t.start)
		row := first.Interval
		row.Start, row.End = t.start, min(t.start+t.width, end)
		row.Delivered, row.DelayMean = first.deliveries.count, first.deliveries.meanDelay()
		if row.Energy = math.NaN(); first.metered {
			row.Energy, t.used = first.usedByEnd-t.used, first.usedByEnd
		}
		taken = append(taken, row)
		t.start, t.open = t.start+t.width, t.open[1:]
	}
	return taken
}
