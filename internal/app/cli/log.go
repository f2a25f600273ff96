package cli

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
)

func (a *app) logCommand() *cli.Command {
	return &cli.Command{
		Name: "log", ArgsUsage: "SCENARIO", Usage: "print what the protocol sends, receives and logs, in order of time",
		Description: "The command simulates the scenario and writes no files. SCENARIO may be the folder of a run, which is then repeated.\n\n" + a.examples(
			"log lgf-50 --set routing.protocol=aodv --node 7 --until 20s",
			"log towns-gpsr --flow 3 --packet 41"),
		Flags: scenarioFlags(
			&cli.StringSliceFlag{Name: "node", Usage: "keep only the lines of the node `ID`"},
			&cli.StringFlag{Name: "flow", Usage: "keep only the lines about data of the flow with the number `N`"},
			&cli.StringFlag{Name: "packet", Usage: "keep only the lines about packet `N` of that flow; this is seq in the tables"},
			&cli.StringFlag{Name: "from", Usage: "leave out the lines before `SECONDS`"},
			&cli.StringFlag{Name: "until", Usage: "stop at `SECONDS`"},
		),
		Action: a.log,
	}
}

func (a *app) log(c *cli.Context) error {
	s, err := a.loadScenario(c, c.Args().Slice())
	if err != nil {
		return err
	}
	config, warnings, err := s.Build(c.Context)
	if err != nil {
		return err
	}
	filter, err := readLogFilter(c, &config)
	if err != nil {
		return err
	}
	if c.IsSet("until") {
		until, err := flagTime("until", c.String("until"), filter.From+kernel.Microsecond)
		if err != nil {
			return err
		}
		config.Duration = min(config.Duration, until)
	}
	a.warn(warnings)

	out, printed := bufio.NewWriter(a.stdout), false
	config.Record = sim.Record{Log: filter}
	config.Sink = func(batch *rows.Batch) error {
		for i := range batch.Log {
			fmt.Fprintln(out, formatLogLine(&batch.Log[i], config.Movement.Names))
			printed = true
		}
		return out.Flush()
	}
	if _, err = sim.Run(c.Context, config); err == nil && !printed {
		a.note("The log has no such lines.")
	}
	return err
}

func readLogFilter(c *cli.Context, config *sim.Config) (*sim.LogFilter, error) {
	filter, find := &sim.LogFilter{}, scenario.NodeFinder(config.Movement)
	for _, id := range c.StringSlice("node") {
		node, found := find(id)
		if !found {
			return nil, &problem.Error{File: "--node", What: fmt.Sprintf("there is no node %.60q", id), Remedy: "use an id from the nodes table, and repeat --node for several"}
		}
		filter.Nodes = append(filter.Nodes, node)
	}
	flow, badFlow := count(c, "flow", 0, math.MaxInt32)
	seq, badSeq := count(c, "packet", 0, math.MaxInt32)
	switch err := errors.Join(badFlow, badSeq); {
	case err != nil:
		return nil, err
	case c.IsSet("packet") && !c.IsSet("flow"):
		return nil, &problem.Error{File: "--packet", What: "packets are numbered within their flow", Remedy: "add --flow"}
	case c.IsSet("flow") && flow >= len(config.Flows):
		return nil, &problem.Error{File: "--flow", What: "the scenario has " + plural(len(config.Flows), "flow"), Remedy: "count them from 0"}
	case c.IsSet("packet"):
		filter.Packet = &sim.PacketID{Flow: int32(flow), Seq: int32(seq)}
	case c.IsSet("flow"):
		filter.Packet = &sim.PacketID{Flow: int32(flow), Seq: -1}
	}
	var err error
	if c.IsSet("from") {
		filter.From, err = flagTime("from", c.String("from"), 0)
	}
	return filter, err
}

func formatLogLine(line *rows.LogLine, names []string) string {
	name := func(node kernel.NodeID) string {
		if names != nil {
			return names[node]
		}
		return strconv.Itoa(int(node))
	}
	event := line.Event
	switch {
	case line.Peer >= 0 && event == "receive":
		event += " from " + name(line.Peer)
	case line.Peer >= 0:
		event += " to " + name(line.Peer)
	}
	text := line.Text
	if line.Flow >= 0 {
		text = fmt.Sprintf("flow %d packet %d: %s", line.Flow, line.Seq, text)
	}
	return printable(fmt.Sprintf("%11.6f  node %-4s %-17s %s", line.At.Seconds(), name(line.Node), event, text))
}
