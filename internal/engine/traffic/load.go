package traffic

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

const maxSeconds = 1e9

// Load reads a flows CSV or an ns-2 cbrgen file, plain or gzipped. Nodes are named by the ids
// of the movement. A flow with no stop time has Stop kernel.Never. Warnings name the file.
func Load(path string, movement mobility.Movement) (flows []Flow, warnings []string, err error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return read(file, movement)
}

func read(file *textfile.File, movement mobility.Movement) ([]Flow, []string, error) {
	in := &input{File: file, nodes: movement.Nodes, names: movement.Names}
	format := readTable
	switch {
	case file.HasPrefix("PAR1"), file.HasPrefix("ARROW1"):
		return nil, nil, file.Problem("flows are not read from Parquet or Arrow", "save the table as CSV")
	case textfile.IsScript(file.SkipComments()):
		format = readCBRGen
	}
	if err := format(in); err != nil {
		return nil, nil, err
	}
	if len(in.flows) == 0 {
		in.warn(0, "the file holds no flow, so nothing is sent", "check that it is the right file, and whole")
	}
	return in.flows, in.warnings, nil
}

// input is a file being read, with the checks that both formats share.
type input struct {
	*textfile.File
	nodes    int
	names    []string
	byName   map[string]kernel.NodeID
	flows    []Flow
	warnings []string
}

func (in *input) problemAt(line int, what, remedy string) *problem.Error {
	return &problem.Error{File: in.Path, Line: line, What: what, Remedy: remedy}
}

func (in *input) warn(line int, what, remedy string) {
	in.warnings = append(in.warnings, in.problemAt(line, what, remedy).Error())
}

// node finds a node by the id that the movement gave it.
func (in *input) node(id string) (kernel.NodeID, error) {
	if in.byName == nil {
		in.byName = make(map[string]kernel.NodeID, len(in.names))
		for node, name := range in.names {
			in.byName[name] = kernel.NodeID(node)
		}
	}
	if node, ok := in.byName[id]; ok {
		return node, nil
	}
	// Spreadsheets and pandas write the node 3 as 3.0 or 3,00. But 3.000 may be three thousand.
	whole, decimals, _ := strings.Cut(strings.Replace(id, ",", ".", 1), ".")
	if number, err := strconv.Atoi(whole); err == nil && strings.Trim(decimals, "0") == "" && (len(decimals) != 3 || in.nodes < 1000) {
		if node, ok := in.byName[strconv.Itoa(number)]; ok {
			return node, nil
		}
		if in.names == nil && 0 <= number && number < in.nodes {
			return kernel.NodeID(number), nil
		}
	}
	remedy := fmt.Sprintf("the scenario's nodes are 0 to %d", in.nodes-1)
	if in.names != nil {
		remedy = fmt.Sprintf("use the ids of the movement file, whose %d nodes run from %s to %s",
			in.nodes, textfile.Quote(in.names[0]), textfile.Quote(in.names[in.nodes-1]))
	}
	return 0, in.Problem("there is no node "+textfile.Quote(id), remedy)
}

func (in *input) instant(seconds float64) (kernel.Time, error) {
	switch {
	case seconds < 0:
		return 0, in.Problem(fmt.Sprintf("the time %g s is negative", seconds), "count time from 0")
	case seconds > maxSeconds:
		return 0, in.Problem(fmt.Sprintf("the time %g s is past the limit of %g s", seconds, maxSeconds), "count time from 0, in seconds")
	}
	return kernel.Seconds(seconds), nil
}

func (in *input) interval(seconds float64) (kernel.Time, error) {
	if kernel.Seconds(seconds) >= MinInterval {
		return in.instant(seconds)
	}
	return 0, in.Problem(fmt.Sprintf("the interval %g s is below the limit of %g s", seconds, MinInterval.Seconds()),
		"give the time from one packet to the next")
}

func (in *input) size(bytes float64) (int, error) {
	if bytes < 1 || bytes > MaxBytes || bytes != math.Trunc(bytes) {
		return 0, in.Problem(fmt.Sprintf("a packet cannot have %g bytes", bytes), fmt.Sprintf("give a whole number from 1 to %d", MaxBytes))
	}
	return int(bytes), nil
}

func (in *input) packets(count float64) (int, error) {
	if count < 1 || count != math.Trunc(count) {
		return 0, in.Problem(fmt.Sprintf("a flow cannot have %g packets", count), "give a whole number from 1, or leave the cell empty for no limit")
	}
	return int(min(count, math.MaxInt32)), nil
}

func (in *input) add(flow Flow, line int) error {
	switch {
	case flow.Src == flow.Dst:
		return in.problemAt(line, "the flow goes from a node to itself", "name two different nodes")
	case flow.Stop < flow.Start:
		return in.problemAt(line, fmt.Sprintf("the flow stops at %g s, before it starts at %g s", flow.Stop.Seconds(), flow.Start.Seconds()),
			"give the time at which it stops, not its length")
	case len(in.flows) == MaxFlows:
		return in.problemAt(line, fmt.Sprintf("the file has more than the limit of %d flows", MaxFlows), "cut it down")
	}
	in.flows = append(in.flows, flow)
	return nil
}
