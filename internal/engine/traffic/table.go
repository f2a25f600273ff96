package traffic

import (
	"errors"
	"slices"
	"strings"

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
	packetsColumn
	protocolColumn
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
		packetsColumn:  {Example: "packets", Names: []string{"packets maxpackets maxpkts numpackets npackets packetcount"}, Units: []string{units.None}, Optional: true},
		protocolColumn: {Example: "protocol", Names: []string{"protocol proto transport transportprotocol", "type traffictype agent"}, Optional: true},
	}
}

func readTable(in *input) error {
	table, err := textfile.NewTable(in.File, flowColumns())
	if err != nil {
		return err
	}
	if unread := unreadColumns(table); len(unread) > 0 {
		in.warn(0, "these columns are not read: "+textfile.Quote(strings.Join(unread, ", ")),
			"the known ones are src, dst, start_s, stop_s, bytes, interval_s, packets and protocol")
	}
	if table.Bindings[stopColumn].Index < 0 && table.Bindings[packetsColumn].Index < 0 {
		in.warn(0, "there is no column stop_s, so the flows last to the end of the run", "add it, with empty cells if that is what you mean")
	}
	warned := false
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
		if table.Cell(packetsColumn) != "" {
			flow.MaxPackets = cell(&row, packetsColumn, in.packets)
		}
		switch protocol := table.Cell(protocolColumn); {
		case isTCP(protocol):
			return table.CellProblem(protocolColumn, textfile.Quote(protocol)+" is a TCP flow, and TCP is not simulated", "remove the flow, or write UDP")
		case !warned && !isUDP(protocol):
			warned = true
			in.warn(in.Line, "the "+table.Bindings[protocolColumn].Name+" "+textfile.Quote(protocol)+" is not read: every flow is UDP", "traffic.pattern sets how all flows space their packets")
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

// unreadColumns leaves out those that only name or describe a flow.
func unreadColumns(table *textfile.Table) (names []string) {
	remarks := []string{"", "id", "flow", "flowid", "fid", "index", "unnamed0", "name", "label", "note", "notes", "comment", "comments", "description"}
	for i, name := range table.Header() {
		read := slices.ContainsFunc(table.Bindings, func(b textfile.Binding) bool { return b.Index == i })
		if !read && !slices.Contains(remarks, strings.Join(textfile.NameWords(name), "")) {
			names = append(names, name)
		}
	}
	return names
}

// isTCP and isUDP also know the protocols' numbers in an IP header.
func isTCP(protocol string) bool {
	protocol = strings.ToLower(protocol)
	return strings.Contains(protocol, "tcp") || slices.Contains([]string{"6", "ftp", "telnet", "http", "https"}, protocol)
}

func isUDP(protocol string) bool {
	return !slices.ContainsFunc(textfile.NameWords(protocol), func(word string) bool { return word != "udp" && word != "cbr" && word != "17" })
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
