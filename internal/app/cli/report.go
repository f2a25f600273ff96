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
		Name: "report", ArgsUsage: "DIR", Usage: "show a run, a sweep or a study as one HTML page",
		Description: "It writes DIR/report.html, which opens from disk and needs no other file.\n\n" + a.examples(
			"report towns-gpsr",
			"report my-sweep --figures pdf,png"),
		Flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "figures", Usage: "also write each chart to DIR/figures in these `FORMATS`: svg, pdf, png"},
			&cli.StringFlag{Name: "rerun", Value: string(report.IfQuick), Usage: "`WHEN` to repeat a run that lacks the hops table: auto (if it is quick), always or never"},
		},
		Action: a.report,
	}
}

func (a *app) report(c *cli.Context) error {
	dir, err := a.argument(c)
	if err != nil {
		return err
	}
	formats, err := figureFormats(c.StringSlice("figures"))
	if err != nil {
		return err
	}
	rerun := report.Rerun(c.String("rerun"))
	if !slices.Contains([]report.Rerun{report.IfQuick, report.Always, report.Never}, rerun) {
		return &problem.Error{File: "--rerun", What: fmt.Sprintf("%q is not a choice", rerun), Remedy: "write auto, always or never"}
	}

	// Most reports repeat no run, and need no bar.
	var bar *progress
	startBar := sync.OnceFunc(func() { bar = a.startProgress("repeating") })
	made, err := report.Make(c.Context, dir, report.Options{
		Catalog: a.catalog, Rerun: rerun, Command: a.commandLine,
		Notify: func(text string) { a.note("%s", text) },
		Progress: func(share float64) {
			startBar()
			bar.set(share, "of the run")
		},
	})
	bar.stop()
	if err != nil {
		return err
	}
	page := filepath.Join(dir, "report.html")
	if err := made.WritePage(page); err != nil {
		return err
	}
	fmt.Fprintln(a.stdout, page)
	if len(formats) > 0 {
		figures := filepath.Join(dir, "figures")
		files, err := made.WriteFigures(c.Context, figures, formats)
		if err != nil {
			return err
		}
		a.note("Wrote %s to %s", plural(files, "file"), figures)
	}
	return nil
}

func figureFormats(lists []string) ([]chart.Format, error) {
	var formats []chart.Format
	for _, list := range lists {
		for name := range strings.SplitSeq(list, ",") {
			format, err := chart.ParseFormat("--figures", name)
			if err != nil {
				return nil, err
			}
			if !slices.Contains(formats, format) {
				formats = append(formats, format)
			}
		}
	}
	return formats, nil
}
