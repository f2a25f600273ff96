package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/bench"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

func (a *app) benchCommand() *cli.Command {
	return &cli.Command{
		Name: "bench", ArgsUsage: "[SCENARIO]", Usage: "measure how speed depends on the numbers of nodes and workers on this machine",
		Description: "Without a SCENARIO, it runs the scenario country for 10 s with 1,000, 10,000 and 100,000 nodes.\n\n" + a.examples(
			"bench",
			"bench --nodes 20000,50000 --workers 2,4 --project 16,64",
			"bench towns --set duration=60s --repeat 5"),
		Flags: scenarioFlags(
			&cli.StringSliceFlag{Name: "nodes", Usage: "try the numbers of nodes in `LIST`"},
			&cli.StringSliceFlag{Name: "workers", Usage: "try the numbers of workers in `LIST`", DefaultText: "1, 2, 4 and so on to all cores"},
			&cli.StringSliceFlag{Name: "project", Usage: "estimate the time for the numbers of workers in `LIST`, using only one core"},
			&cli.StringFlag{Name: "repeat", Usage: "run each case `N` times, and keep the median", DefaultText: "1"},
			&cli.StringFlag{Name: "out", Usage: "write to the folder `DIR`", DefaultText: "a new folder under results/"},
			&cli.BoolFlag{Name: "force", Usage: "replace earlier measurements in that folder", DisableDefaultText: true},
		),
		Action: a.bench,
	}
}

func (a *app) bench(c *cli.Context) error {
	plan, err := a.benchPlan(c)
	if err != nil {
		return err
	}
	if plan.Dir, err = benchFolder(c); err != nil {
		return err
	}
	bar := a.startProgress("bench")
	defer bar.stop()
	plan.Progress, plan.Warn = bar.set, a.warn
	points, err := plan.Run(c.Context)
	if bar.stop(); len(points) == 0 {
		if !c.IsSet("out") {
			os.Remove(plan.Dir)
		}
		return err
	}

	a.printTable(bench.Table(points))
	fmt.Fprint(a.stdout, "\nwaiting: the share of the time that a partition spent waiting for others, on average.\n"+
		"busiest: the events of the busiest partition, divided by the mean.\n"+
		"writer: the share of the time in which tables were being written, in the background.\n")
	if last := points[len(points)-1]; last.Workers > 1 {
		fmt.Fprintf(a.stdout, "\n%d nodes on %d workers, %s\n", last.Nodes, last.Workers, last.Kind())
		a.printTable(last.PartitionTable())
	}
	if saveErr := bench.Save(plan.Dir, points); saveErr != nil {
		return errors.Join(err, saveErr)
	}
	fmt.Fprintf(a.stdout, "\nfiles  %s (%s)\n", plan.Dir, strings.Join(bench.Files(), ", "))
	return err
}

func (a *app) benchPlan(c *cli.Context) (plan bench.Plan, err error) {
	var errs [3]error
	plan.Workers, errs[0] = counts(c, "workers", 1, scenario.MaxWorkers)
	plan.Projected, errs[1] = counts(c, "project", 1, scenario.MaxWorkers)
	plan.Repeat, errs[2] = count(c, "repeat", 1, 1000)
	if err := errors.Join(errs[:]...); err != nil {
		return plan, err
	}
	if plan.Repeat = max(1, plan.Repeat); plan.Workers == nil {
		plan.Workers = bench.Usual(min(runtime.GOMAXPROCS(0), scenario.MaxWorkers))
	}
	plan.Sizes, err = a.benchSizes(c)
	return plan, err
}

func (a *app) benchSizes(c *cli.Context) (sizes []*scenario.Scenario, err error) {
	changes, err := overrides(c)
	if err != nil {
		return nil, err
	}
	name, nodes := "country", items(c, "nodes")
	if c.Args().Present() {
		if name, err = a.argument(c); err != nil {
			return nil, err
		}
	} else {
		changes = slices.Insert(changes, 0, scenario.Override{Key: "duration", Value: "10s"})
		if nodes == nil && !slices.ContainsFunc(changes, func(o scenario.Override) bool { return o.Key == "nodes" }) {
			nodes = []string{"1000", "10000", "100000"}
		}
	}
	if nodes == nil {
		s, err := scenario.Load(a.catalog, name, changes...)
		return []*scenario.Scenario{s}, err
	}
	for _, n := range nodes {
		s, err := scenario.Load(a.catalog, name, append(changes, scenario.Override{Key: "nodes", Value: n, Origin: scenario.Origin{File: "--nodes"}})...)
		if err != nil {
			return nil, err
		}
		sizes = append(sizes, s)
	}
	return sizes, nil
}

func benchFolder(c *cli.Context) (string, error) {
	dir, err := outFolder(c)
	switch {
	case err != nil:
		return "", err
	case dir == "":
		return results.NewDir("results", "bench")
	case !c.Bool("force") && disk.Exists(filepath.Join(dir, bench.Files()[0])):
		return "", &problem.Error{File: dir, What: "holds earlier measurements", Remedy: "name another folder, or add --force to replace them"}
	}
	return dir, disk.Explain(dir, os.MkdirAll(dir, 0o777))
}
