package ledger

import (
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

// timeline holds the rows from start on, which are not final yet.
type timeline struct {
	width, start kernel.Time
	open         []interval
}

type interval struct {
	rows.Interval
	deliveries deliveries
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

// take appends the rows that are over by end and, if the run is, the shorter one that is not.
func (t *timeline) take(taken []rows.Interval, end kernel.Time, last bool) []rows.Interval {
	for t.start+t.width <= end || last && t.start < end {
		first := t.at(t.start)
		row := first.Interval
		row.Start, row.End = t.start, min(t.start+t.width, end)
		row.Delivered, row.DelayMean = first.deliveries.count, first.deliveries.meanDelay()
		taken = append(taken, row)
		t.start, t.open = t.start+t.width, t.open[1:]
	}
	return taken
}
