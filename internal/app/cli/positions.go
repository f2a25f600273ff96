package cli

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/mobility/tracefile"
)

func (a *app) positionsCommand() *cli.Command {
	return &cli.Command{
		Name: "positions", ArgsUsage: "SCENARIO", Usage: "print the nodes' positions, as CSV or as an ns-2 movement file",
		Description: "The CSV has the columns node,t_s,x_m,y_m, and z_m if the nodes have heights. Its rows are in order of time.\n\n" + a.examples(
			"positions towns --at 0 --at 10min",
			"positions towns --every 60s > towns.csv",
			"positions towns --format ns2 > towns.tcl"),
		Flags: scenarioFlags(
			&cli.StringSliceFlag{Name: "at", Usage: "print the positions at this `TIME`"},
			&cli.StringFlag{Name: "every", Usage: "print them for the whole run, with this `INTERVAL`"},
			&cli.StringFlag{Name: "format", Value: "csv", Usage: "the `FORMAT`: csv, or ns2 for the whole movement"},
		),
		Action: a.positions,
	}
}

func (a *app) positions(c *cli.Context) error {
	request, err := readPositionsRequest(c)
	if err != nil {
		return err
	}
	s, err := a.loadScenario(c, request.args)
	if err != nil {
		return err
	}
	movement, warnings, err := s.Movement(c.Context)
	if err != nil {
		return err
	}
	a.warn(warnings)
	out, movement := interruptible{c.Context, a.stdout}, cutShort(c.Context, movement)
	if request.ns2 {
		warnings, err := tracefile.WriteNS2(out, movement, s.Duration())
		a.warn(warnings)
		return err
	}
	return writePositions(out, movement, request.times(s.Duration()))
}

type positionsRequest struct {
	args  []string
	at    []kernel.Time
	every kernel.Time
	ns2   bool
}

func readPositionsRequest(c *cli.Context) (r positionsRequest, err error) {
	at := c.StringSlice("at")
	for _, arg := range c.Args().Slice() {
		if _, err := units.ParseTime(arg); err == nil && c.NArg() > 1 && c.IsSet("at") { // --at 0 10 20
			at = append(at, arg)
		} else {
			r.args = append(r.args, arg)
		}
	}
	for _, text := range at {
		if strings.Contains(text, ",") {
			return r, &problem.Error{File: "--at", What: fmt.Sprintf("%.60q could be one time or several", text), Remedy: "repeat --at, and write decimals with a point"}
		}
		t, err := flagTime("at", text, 0)
		if err != nil {
			return r, err
		}
		r.at = append(r.at, t)
	}
	if c.IsSet("every") {
		if r.every, err = flagTime("every", c.String("every"), kernel.Millisecond); err != nil {
			return r, err
		}
	}
	format := strings.ToLower(c.String("format"))
	r.ns2 = format == "ns2" || format == "ns-2"
	switch given := len(c.StringSlice("at")) > 0; {
	case !r.ns2 && format != "csv":
		err = &problem.Error{File: "--format", What: fmt.Sprintf("unknown value %.60q", format), Remedy: "choose from csv, ns2"}
	case r.ns2 && (given || r.every > 0):
		err = &problem.Error{File: "--format", What: "an ns-2 file holds the whole movement", Remedy: "leave out --at and --every"}
	case !r.ns2 && given == (r.every > 0):
		err = &problem.Error{What: "positions needs either --at or --every", Remedy: "give the times, like --at 0 --at 10min"}
	}
	return r, err
}

// times gives the times asked for, in order and once each.
func (r positionsRequest) times(duration kernel.Time) iter.Seq[kernel.Time] {
	if r.every == 0 {
		return slices.Values(slices.Compact(slices.Sorted(slices.Values(r.at))))
	}
	return func(yield func(kernel.Time) bool) {
		for t := kernel.Time(0); t <= duration; t += r.every {
			if !yield(t) {
				return
			}
		}
	}
}

func writePositions(w io.Writer, movement mobility.Movement, times iter.Seq[kernel.Time]) error {
	window := tracks.New(movement.Nodes)
	for node := range kernel.NodeID(movement.Nodes) {
		window.Open(node, movement.Track(node))
	}
	table := csv.NewWriter(w)
	header := []string{"node", "t_s", "x_m", "y_m"}
	if movement.Heights {
		header = append(header, "z_m")
	}
	if err := table.Write(header); err != nil {
		return err
	}
	for t := range times {
		when := strings.TrimSuffix(units.FormatTime(t), "s")
		for node := range kernel.NodeID(movement.Nodes) {
			window.Advance(node, t, t)
			at, _ := window.At(node, t)
			name := strconv.Itoa(int(node))
			if movement.Names != nil {
				name = movement.Names[node]
			}
			row := []string{name, when, metres(at.X), metres(at.Y), metres(window.Height(node, t))}
			if err := table.Write(row[:len(header)]); err != nil {
				return err
			}
		}
	}
	table.Flush()
	return table.Error()
}

// metres writes a coordinate to the micrometre, which hides the rounding of arithmetic.
func metres(v float64) string {
	if v = math.Round(v*1e6) / 1e6; v == 0 {
		return "0" // never -0
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
