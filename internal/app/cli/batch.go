package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// batchFlags returns the flags that sweeps and studies share, followed by a command's own.
func batchFlags(own ...cli.Flag) []cli.Flag {
	return append([]cli.Flag{
		&cli.StringFlag{Name: "out", Usage: "write to the folder `DIR`, or resume the work in it", DefaultText: "results/NAME"},
		&cli.StringFlag{Name: "jobs", Usage: "use `N` cores of this machine", DefaultText: "all"},
		&cli.StringFlag{Name: "on", Usage: "`WHERE` to run: local or slurm", DefaultText: "local"},
		&cli.StringSliceFlag{Name: "sbatch", Usage: "pass one `OPTION` to sbatch, as in --sbatch=--time=2:00:00"},
		&cli.BoolFlag{Name: "no-wait", Usage: "exit once the jobs are submitted; repeat the command to collect the results", DisableDefaultText: true},
		&cli.BoolFlag{Name: "rerun", Usage: "set aside finished runs whose settings, inputs or model have changed, and run them again", DisableDefaultText: true},
	}, own...)
}

// batchOptions reads batchFlags. Without --out the folder follows from the name alone, so that the same command resumes.
func (a *app) batchOptions(c *cli.Context, name string) (options sweep.Options, err error) {
	options = sweep.Options{Dir: filepath.Join("results", name), Rerun: c.Bool("rerun"), Notify: func(message string) { a.note("%s", message) }}
	dir, err := outFolder(c)
	if err != nil {
		return options, err
	}
	options.Dir = cmp.Or(dir, options.Dir)
	switch where := strings.ToLower(strings.TrimSpace(c.String("on"))); {
	case where == "slurm":
		options.Slurm = &sweep.Slurm{Options: c.StringSlice("sbatch"), NoWait: c.Bool("no-wait")}
	case where != "local" && c.IsSet("on"):
		return options, &problem.Error{File: "--on", What: fmt.Sprintf("cannot be %.60q", c.String("on")), Remedy: "choose local or slurm; for another scheduler see `sweep --shard`"}
	case c.IsSet("sbatch") || c.IsSet("no-wait"):
		return options, &problem.Error{What: "--sbatch and --no-wait are for Slurm", Remedy: "add --on slurm"}
	}
	options.Jobs, err = count(c, "jobs", 0, scenario.MaxWorkers)
	return options, err
}

// showRuns gives the options a progress bar, until the returned function is called.
func (a *app) showRuns(label string, options *sweep.Options) (stop func()) {
	bar := a.startProgress(label)
	options.Progress = func(p sweep.Progress) { bar.set(p.Share, fmt.Sprintf("%d of %s", p.Ended, plural(p.Total, "run"))) }
	return bar.stop
}

// printable quotes a user's text if it would disturb a terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' }) {
		return fmt.Sprintf("%q", text)
	}
	return text
}

// printTable aligns the cells of some rows.
func (a *app) printTable(rows [][]string) {
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		row = slices.Clone(row)
		for i, cell := range row {
			row[i] = printable(cell)
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	table.Flush()
}
