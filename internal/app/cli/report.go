package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report"
	"github.com/terminode-sim/terminode/internal/base/problem"
)

func (a *app) reportCommand() *cli.Command {
	return &cli.Command{
		Name: "report", ArgsUsage: "DIR", Usage: "show a run, a sweep or a study as one HTML page, and make figures and tables",
		Description: "It writes DIR/report.html, which opens from disk and needs no other file.\n" +
			"The flags from --metric to --table are for sweeps.\n\n" + a.examples(
			"report towns-gpsr",
			"report my-sweep --figures pdf,png",
			"report my-sweep --figures pdf --metric delay_p95_s --x mobility.pause",
			"report my-sweep --table latex --paired"),
		Flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "figures", Usage: "write figures to DIR/figures in these `FORMATS` (svg, pdf, png), with their points as CSV"},
			&cli.StringSliceFlag{Name: "metric", Usage: "show the metrics in `LIST`, such as delivery_ratio,delay_mean_s, or all", DefaultText: "the usual ones"},
			&cli.StringSliceFlag{Name: "x", Usage: "put the varied `KEY` on the x axis; a list, or all, gives figures for each", DefaultText: "the numeric key with the most values"},
			&cli.StringFlag{Name: "series", Usage: "draw a line for each value of the varied `KEY`", DefaultText: "routing.protocol"},
			&cli.BoolFlag{Name: "paired", Usage: "show the differences between the series, taken seed by seed, in the figures and the table", DisableDefaultText: true},
			&cli.StringFlag{Name: "table", Usage: "print a table in this `FORMAT` (latex or markdown) instead of writing the page"},
			&cli.StringFlag{Name: "rerun", Value: string(report.IfQuick), Usage: "`WHEN` to repeat a run to get its packets' paths: auto (if it is quick), always or never"},
		},
		Action: a.report,
	}
}

func (a *app) report(c *cli.Context) error {
	dir, err := a.argument(c)
	if err != nil {
		return err
	}
	formats, err := figureFormats(items(c, "figures"))
	if err != nil {
		return err
	}
	options, stopBar := a.reportOptions()
	defer stopBar()
	options.Selection = report.Selection{Metrics: names(c, "metric"), X: names(c, "x"), Series: c.String("series"), Paired: c.Bool("paired")}
	if options.Rerun = report.Rerun(c.String("rerun")); !slices.Contains([]report.Rerun{report.IfQuick, report.Always, report.Never}, options.Rerun) {
		return &problem.Error{File: "--rerun", What: fmt.Sprintf("cannot be %.60q", options.Rerun), Remedy: "choose auto, always or never"}
	}
	if c.IsSet("table") {
		table, err := report.Table(dir, c.String("table"), options)
		if fmt.Fprint(a.stdout, table); err != nil || len(formats) == 0 {
			return err
		}
		options.Notify = func(string) {} // it has said all there is
	}

	made, err := report.Make(c.Context, dir, options)
	if stopBar(); err != nil {
		return err
	}
	if !c.IsSet("table") {
		page := filepath.Join(dir, "report.html")
		if err := made.WritePage(page); err != nil {
			return err
		}
		fmt.Fprintln(a.stdout, page)
	}
	if len(formats) > 0 {
		folder := filepath.Join(dir, "figures")
		figures, err := made.WriteFigures(c.Context, folder, formats)
		if err != nil {
			return err
		}
		a.note("Wrote %s to %s. The points are beside each as CSV.", plural(figures, "figure"), folder)
	}
	return nil
}

// reportOptions shows a progress bar only once a run is repeated, which most reports do not need.
func (a *app) reportOptions() (options report.Options, stopBar func()) {
	var bar *progress
	startBar := sync.OnceFunc(func() { bar = a.startProgress("repeating") })
	return report.Options{
		Catalog: a.catalog, Command: a.commandLine,
		Notify: func(text string) { a.note("%s", text) },
		Progress: func(share float64) {
			startBar()
			bar.set(share, "of the run")
		},
	}, func() { bar.stop() }
}

// names reads a list of keys or metrics.
func names(c *cli.Context, flag string) []string {
	all := items(c, flag)
	for i, name := range all {
		all[i] = strings.TrimSpace(name)
	}
	return all
}

func figureFormats(names []string) ([]chart.Format, error) {
	var formats []chart.Format
	for _, name := range names {
		format, err := chart.ParseFormat("--figures", name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(formats, format) {
			formats = append(formats, format)
		}
	}
	return formats, nil
}
