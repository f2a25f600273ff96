package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/report"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/spatial"
)

func (a *app) journeyCommand() *cli.Command {
	return &cli.Command{
		Name: "journey", ArgsUsage: "DIR", Usage: "print one packet's path and fate, or list a run's lost packets",
		Description: "DIR is the folder of a run. If the run did not keep the packet's path, it is repeated as far as needed.\n" +
			"Without --packet, the command lists the lost packets.\n\n" + a.examples(
			"journey towns-gpsr",
			"journey towns-gpsr --flow 3 --packet 41"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "flow", Usage: "look at the flow with the number `N`"},
			&cli.StringFlag{Name: "packet", Usage: "follow packet `N` of that flow; this is seq in the tables"},
		},
		Action: a.journey,
	}
}

func (a *app) journey(c *cli.Context) error {
	dir, err := a.argument(c)
	if err != nil {
		return err
	}
	flow, badFlow := count(c, "flow", 0, math.MaxInt32)
	seq, badSeq := count(c, "packet", 0, math.MaxInt32)
	switch err := errors.Join(badFlow, badSeq); {
	case err != nil:
		return err
	case !c.IsSet("packet"):
		return a.listLost(dir, func(f scene.Fate) bool { return !c.IsSet("flow") || f.Flow == int64(flow) })
	case !c.IsSet("flow"):
		return &problem.Error{File: "--packet", What: "packets are numbered within their flow", Remedy: "add --flow"}
	}
	options, stopBar := a.reportOptions()
	defer stopBar()
	j, err := report.FindJourney(c.Context, dir, int64(flow), int64(seq), options)
	if stopBar(); j != nil {
		a.printJourney(j)
	}
	return err
}

func (a *app) listLost(dir string, wanted func(scene.Fate) bool) error {
	const mostRows = 50
	table, total := [][]string{{"flow", "packet", "sent (s)", "hops", "last node", "reason", "cause"}}, 0
	err := report.LostPackets(dir, func(f scene.Fate) {
		if !wanted(f) {
			return
		}
		if total++; total <= mostRows {
			table = append(table, []string{fmt.Sprint(f.Flow), fmt.Sprint(f.Seq), fmt.Sprintf("%.3f", f.Sent), fmt.Sprint(f.Hops), f.Last, f.Name, f.Cause})
		}
	})
	switch {
	case err != nil:
		return err
	case total == 0:
		fmt.Fprintln(a.stdout, "No packet was lost.")
		return nil
	}
	a.printTable(table)
	if total > mostRows {
		fmt.Fprintf(a.stdout, "\nThese are the first %d of %s. The packets table has them all.", mostRows, plural(total, "lost packet"))
	}
	fmt.Fprintf(a.stdout, "\nTo follow one: %s\n", a.commandLine("journey", dir, "--flow", table[1][0], "--packet", table[1][1]))
	return nil
}

func (a *app) printJourney(j *report.Journey) {
	fmt.Fprintf(a.stdout, "Flow %d, packet %d: from node %s to node %s, sent at %.6f s\n\n", j.Flow, j.Seq, printable(j.Src), printable(j.Dst), j.Sent)
	if len(j.Steps) > 0 {
		a.printTable(stepRows(j))
		fmt.Fprintln(a.stdout)
	}
	outcome := "Dropped (" + printable(j.Name) + ")"
	switch j.Name {
	case rows.Delivered:
		outcome = "Delivered"
	case rows.InFlight:
		outcome = "Still in flight at the end of the run, last received"
	}
	fmt.Fprintf(a.stdout, "%s at node %s, position %s, after %s and %s.\n", outcome, printable(j.Last), position(j.End), plural(j.Hops, "hop"), seconds(j.Ended-j.Sent))
	if why := j.Why(); why != "" {
		fmt.Fprintln(a.stdout, printable(why))
	}
	if int64(len(j.Steps)) > j.Hops {
		fmt.Fprintln(a.stdout, "The table includes the hops of the packet's copies.")
	}
}

func stepRows(j *report.Journey) [][]string {
	table := [][]string{{"hop", "after", "from", "to", "distance", "received at (m)", "mode"}}
	if slices.ContainsFunc(j.Steps, func(s scene.Step) bool { return s.Anchor != nil }) {
		table[0] = append(table[0], "anchor (m)")
	}
	for _, s := range j.Steps {
		row := []string{
			strconv.FormatInt(s.Number, 10), seconds(s.At - j.Sent), s.From, s.To,
			fmt.Sprintf("%.0f m", s.Length), position(s.ToPosition), s.Mode,
		}
		if s.Anchor != nil {
			row = append(row, position(*s.Anchor))
		}
		table = append(table, row)
	}
	return table
}

func position(p spatial.Point) string { return fmt.Sprintf("(%.0f, %.0f)", p.X, p.Y) }
