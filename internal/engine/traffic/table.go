package traffic

import (
	"errors"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/kernel"
)

const (
	srcColumn = iota
	dstColumn
	startColumn
	stopColumn
	bytesColumn
	intervalColumn
)

func flowColumns() []textfile.Column {
	seconds := []string{units.Seconds}
	return []textfile.Column{
		srcColumn:      {Example: "src", Names: []string{"src source from sender srcnode sourcenode srcid sourceid"}},
		dstColumn:      {Example: "dst", Names: []string{"dst dest destination to receiver sink target dstnode destinationnode dstid destinationid"}},
		startColumn:    {Example: "start_s", Names: []string{"start starttime begin"}, Units: seconds},
		stopColumn:     {Example: "stop_s", Names: []string{"stop stoptime end endtime"}, Units: seconds, Optional: true},
		bytesColumn:    {Example: "bytes", Names: []string{"bytes size packet packetsize payload payloadsize"}, Units: []string{units.Bytes}},
		intervalColumn: {Example: "interval_s", Names: []string{"interval packetinterval period"}, Units: seconds},
	}
}

func readTable(in *input) error {
	table, err := textfile.NewTable(in.File, flowColumns())
	if err != nil {
		return err
	}
	if table.Bindings[stopColumn].Index < 0 {
		in.warn(0, "there is no column stop_s, so the flows last to the end of the run", "add it, with empty cells if that is what you mean")
	}
	for table.Next() {
		row := flowRow{table: table}
		flow := Flow{
			Src: row.node(in, srcColumn), Dst: row.node(in, dstColumn),
			Start: cell(&row, startColumn, in.instant), Stop: kernel.Never,
			Bytes: cell(&row, bytesColumn, in.size), Interval: cell(&row, intervalColumn, in.interval),
		}
		if table.Cell(stopColumn) != "" {
			flow.Stop = cell(&row, stopColumn, in.instant)
		}
		if row.err != nil {
			return row.err
		}
		if err := in.add(flow, in.Line); err != nil {
			return err
		}
	}
	return table.Err()
}

// flowRow keeps the first fault among a row's cells.
type flowRow struct {
	table *textfile.Table
	err   error
}

func (r *flowRow) note(column int, err error) {
	if bad, ok := errors.AsType[*problem.Error](err); ok && r.err == nil {
		bad.Key, r.err = r.table.Bindings[column].Name, bad
	}
}

func (r *flowRow) node(in *input, column int) kernel.NodeID {
	node, err := in.node(r.table.Cell(column))
	r.note(column, err)
	return node
}

func cell[T any](r *flowRow, column int, check func(float64) (T, error)) (value T) {
	number, _, err := r.table.Number(column)
	if err == nil {
		value, err = check(number)
	}
	r.note(column, err)
	return value
}
