package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/engine/footprint"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/kernel"
)

func (a *app) runCommand() *cli.Command {
	return &cli.Command{
		Name: "run", ArgsUsage: "SCENARIO", Usage: "simulate a scenario and write its tables",
		Description: "SCENARIO is a YAML file, the name of a built-in scenario, or the folder of an earlier run.\n\n" + a.examples(
			"run towns",
			"run towns --set routing.protocol=gpsr --set duration=10min --seed 2 --out towns-gpsr"),
		Flags: scenarioFlags(
			&cli.StringFlag{Name: "workers", Usage: "split the network over `N` cores; the result is the same", DefaultText: "as many as make it faster"},
			&cli.StringFlag{Name: "out", Usage: "write to the folder `DIR`", DefaultText: "a new folder under results/"},
			&cli.BoolFlag{Name: "force", Usage: "replace a finished run in that folder", DisableDefaultText: true},
			&cli.BoolFlag{Name: "json", Usage: "print the summary as JSON", DisableDefaultText: true},
			&cli.StringFlag{Name: "cpuprofile", Usage: "write a CPU profile to `FILE`"},
			&cli.StringFlag{Name: "memprofile", Usage: "write a memory profile to `FILE`"},
			&cli.StringFlag{Name: "epoch", Usage: "simulated `TIME` between barriers", Hidden: true},
		),
		Action: a.run,
	}
}

func (a *app) run(c *cli.Context) (err error) {
	workers, err := count(c, "workers", 0, scenario.MaxWorkers)
	if err != nil {
		return err
	}
	var epoch kernel.Time
	if c.IsSet("epoch") {
		if epoch, err = flagTime("epoch", c.String("epoch"), kernel.Microsecond); err != nil {
			return err
		}
	}
	dir, err := outFolder(c)
	if err != nil {
		return err
	}
	s, err := a.loadScenario(c, c.Args().Slice())
	if err != nil {
		return err
	}
	room := heap.Measure()
	job, warnings, err := footprint.Build(c.Context, s, room)
	if err != nil {
		return err
	}
	a.warn(warnings)
	job.Config.Workers, job.Config.Epoch = workers, epoch
	room.Prepare(job.Need.Alive)

	profiles, err := startProfiles(c.String("cpuprofile"), c.String("memprofile"))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, profiles.stop()) }()
	out := results.Output{Dir: dir, Overwrite: c.Bool("force")}
	if out.Dir == "" {
		if out.Dir, err = results.NewDir("results", job.Name); err != nil {
			return err
		}
		defer os.Remove(out.Dir) // succeeds only if a failure left it empty
	}

	bar := a.startProgress(job.Name)
	defer bar.stop()
	job.Config.Progress = func(now kernel.Time) {
		bar.set(float64(now)/float64(job.Config.Duration), fmt.Sprintf("%.0f of %.0f s", now.Seconds(), job.Config.Duration.Seconds()))
		if now >= job.Config.Duration {
			profiles.takeHeap()
		}
	}
	var outcome results.Outcome
	err = room.Watch(c.Context, func(ctx context.Context) (err error) {
		outcome, err = results.Run(ctx, job.Job, out)
		return err
	})
	bar.stop()
	if outcome.Dir != "" {
		a.printOutcome(outcome, job.Job, c.Bool("json"))
		a.warn(outcome.Summary.Warnings())
	}
	return err
}

func (a *app) printOutcome(outcome results.Outcome, job results.Job, asJSON bool) {
	report := a.commandLine("report", outcome.Dir)
	if asJSON {
		_, _ = a.stdout.Write(outcome.Summary.JSON())
		a.note("The files are in %s. For a report: %s", outcome.Dir, report)
		return
	}
	files := "summary.json, scenario.yaml"
	if len(job.Tables) > 0 {
		files += fmt.Sprintf(", {%s}.%s", strings.Join(job.Tables, ","), job.Format)
	}
	writeSummary(a.stdout, outcome.Summary, []summaryLine{
		{"files", fmt.Sprintf("%s (%s)", outcome.Dir, files)},
		{"report", report},
	})
}
