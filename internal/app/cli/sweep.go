package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

func (a *app) sweepCommand() *cli.Command {
	return &cli.Command{
		Name: "sweep", ArgsUsage: "FILE", Usage: "run a scenario over many settings and seeds, on this machine or with Slurm",
		Description: `FILE is a YAML file like the one below. If you repeat the command, only the missing runs are simulated.

  scenario: lgf-50
  set: {duration: 300s}
  vary:
    routing.protocol: [lgf, gpsr, aodv]
    mobility.pause: [0s, 60s]
  seeds: 5

` + a.examples(
			"sweep pause.yaml --dry-run",
			"sweep pause.yaml --out pause",
			"sweep pause.yaml --out pause --on slurm --sbatch=--time=2:00:00"),
		Flags: batchFlags(
			&cli.StringSliceFlag{Name: "set", Usage: "change a setting in all runs, written as `KEY=VALUE`"},
			&cli.StringFlag{Name: "shard", Usage: "simulate only part `I/N` of the runs, for schedulers other than Slurm"},
			&cli.BoolFlag{Name: "dry-run", Usage: "check and list the combinations of settings, without running them", DisableDefaultText: true},
		),
		Action: a.sweep,
	}
}

func (a *app) sweepTaskCommand() *cli.Command {
	return &cli.Command{
		Name: sweep.TaskCommand, ArgsUsage: "DIR RUN", Usage: "make one run of a submitted sweep, as its Slurm jobs do", Hidden: true,
		Action: func(c *cli.Context) error {
			return sweep.RunTask(c.Context, a.catalog, c.Args().Get(0), c.Args().Get(1))
		},
	}
}

func (a *app) loadPlan(c *cli.Context) (*sweep.Plan, error) {
	file, err := a.argument(c)
	if err != nil {
		return nil, err
	}
	changes, err := overrides(c)
	if err != nil {
		return nil, err
	}
	if file != fromStdin {
		return sweep.Load(c.Context, a.catalog, file, changes...)
	}
	text, err := readStdin(c.Context)
	if err != nil {
		return nil, err
	}
	return sweep.Parse(c.Context, a.catalog, text, scenario.Origin{File: "sweep"}, changes...)
}

func (a *app) sweep(c *cli.Context) error {
	plan, err := a.loadPlan(c)
	if err != nil {
		return err
	}
	options, err := a.batchOptions(c, plan.Name)
	if err == nil && c.IsSet("shard") {
		options.Shard, err = sweep.ParseShard(c.String("shard"))
	}
	if err != nil {
		return err
	}
	if c.Bool("dry-run") {
		preview, err := plan.Preview(c.Context, options)
		if err == nil {
			a.printPlan(&plan.Design, preview)
		}
		return err
	}

	stop := a.showRuns(plan.Name, &options)
	defer stop()
	stored, err := plan.Run(c.Context, options)
	stop()
	switch {
	case stored != nil && stored.Pending == 0:
		a.printSweep(stored)
	case stored != nil:
		a.note("%s finished and %d still to come; the tables are written when none is left", plural(stored.Finished, "run"), stored.Pending)
	case c.Err() != nil:
		a.note("Finished runs are kept. Repeat the command to simulate the rest.")
	}
	return err
}

// pointRows starts a table with a heading and a row for each point.
func pointRows(design *sweep.Design) [][]string {
	rows := make([][]string, 1+len(design.Points))
	for i, key := range design.Keys {
		rows[0] = append(rows[0], key.Name)
		for j, point := range design.Points {
			rows[1+j] = append(rows[1+j], point.Values[i].Text)
		}
	}
	return rows
}

func (a *app) printPlan(design *sweep.Design, preview sweep.Preview) {
	rows, total := pointRows(design), 0
	rows[0] = append(rows[0], "runs to make", "memory of a run")
	for i, runs := range preview.Missing {
		memory := "-"
		if runs > 0 {
			memory = preview.Memory[i].String()
		}
		rows[1+i], total = append(rows[1+i], strconv.Itoa(runs), memory), total+runs
	}
	a.printTable(rows)
	fmt.Fprintf(a.stdout, "\n%s × %s: %s to make\n", plural(len(design.Points), "point"), plural(len(design.Seeds), "seed"), plural(total, "run"))
	if total > 0 {
		largest := slices.Max(preview.Memory)
		const step = 100 << 20 // Slurm's M is a mebibyte
		fmt.Fprintf(a.stdout, "The largest run needs about %s of memory. On Slurm, --sbatch=--mem=%dM leaves a margin.\n", largest, int64(largest+largest/4+step)/step*100)
	}
}

func (a *app) printSweep(stored *sweep.Stored) {
	metrics := []string{"delivery_ratio", "delay_mean_s", "hops_mean", "control_packets", "throughput_bps", "jitter_mean_s", "routing_load"}
	if stored.HasSamples("energy_j") {
		metrics = append(metrics, "energy_j")
	}
	rows := pointRows(&stored.Design)
	rows[0] = append(append(rows[0], "runs"), metrics...)
	for i, point := range stored.Points {
		rows[1+i] = append(rows[1+i], strconv.Itoa(len(point.Runs)))
		for _, metric := range metrics {
			rows[1+i] = append(rows[1+i], point.Estimate(metric).String())
		}
	}
	a.printTable(rows)
	meaning := "Each value is a mean ± half of its 95 % confidence interval (Student's t)."
	if len(stored.Seeds) == 1 {
		meaning = "One seed gives no 95 % confidence interval; add `seeds: 5` to get one."
	}
	fmt.Fprintf(a.stdout, "\n%s\nfiles   %s (runs.parquet, summary.parquet, runs/*/)\nreport  %s\n", meaning, stored.Dir, a.commandLine("report", stored.Dir))
}
