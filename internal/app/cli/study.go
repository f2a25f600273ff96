package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/study"
	"github.com/terminode-sim/terminode/internal/base/problem"
)

func (a *app) studyCommand() *cli.Command {
	return &cli.Command{
		Name: "study", ArgsUsage: "NAME", Usage: "reproduce a paper: run its sweeps, draw its figures and judge its claims",
		Description: "NAME is one of " + strings.Join(study.Names(), ", ") + ". If you repeat the command, only the missing runs are simulated.\n\n" + a.examples(
			"study tlr --quick",
			"study anchors --out anchors",
			"study lgf --full --out lgf --on slurm"),
		Flags: batchFlags(
			&cli.BoolFlag{Name: "quick", Usage: "take a rough look, with short runs and few seeds", DisableDefaultText: true},
			&cli.BoolFlag{Name: "full", Usage: "run every setting of the paper, for its full duration", DisableDefaultText: true},
			&cli.BoolFlag{Name: "json", Usage: "print the findings as JSON", DisableDefaultText: true},
		),
		Action: a.study,
	}
}

func (a *app) study(c *cli.Context) error {
	name, err := a.argument(c)
	if err != nil {
		return err
	}
	s, err := study.Find(name)
	if err != nil {
		return err
	}
	options := study.Options{Size: study.Default}
	switch {
	case c.Bool("quick") && c.Bool("full"):
		return &problem.Error{What: "a study cannot be both --quick and --full", Remedy: "choose one"}
	case c.Bool("quick"):
		options.Size, name = study.Quick, name+"-quick"
	case c.Bool("full"):
		options.Size, name = study.Full, name+"-full"
	}
	if options.Options, err = a.batchOptions(c, name); err != nil {
		return err
	}

	stop := a.showRuns(name, &options.Options)
	defer stop()
	findings, err := s.Run(c.Context, a.catalog, options)
	stop()
	switch {
	case findings != nil && c.Bool("json"):
		_, _ = a.stdout.Write(findings.JSON())
	case findings != nil && len(findings.Claims) > 0:
		a.printFindings(findings, options.Dir)
	case findings != nil || c.Err() != nil:
		a.note("Finished runs are kept. Repeat the command to complete the study.")
	}
	return err
}

func (a *app) printFindings(f *study.Findings, dir string) {
	fmt.Fprintf(a.stdout, "%s: %s\n%s\n", f.Name, f.Title, f.Source)
	for _, claim := range f.Claims {
		fmt.Fprintf(a.stdout, "\n%-14s %s\n", claim.Verdict, claim.Text)
		fmt.Fprintf(a.stdout, "%14s %s\n%14s %s\n", "rule", claim.Rule, "measured", strings.TrimPrefix(claim.Reading+": "+claim.Measured, ": "))
		for _, other := range claim.Beside {
			fmt.Fprintf(a.stdout, "%14s %s: %s (%s)\n", "beside it", other.Reading, other.Verdict, other.Measured)
		}
	}
	fmt.Fprintf(a.stdout, "\n%s\n", study.Method)
	for _, table := range f.Tables {
		fmt.Fprintf(a.stdout, "\n%s\n", table.Title)
		a.printTable(append([][]string{table.Header}, table.Rows...))
	}
	fmt.Fprintf(a.stdout, "\nDepartures and choices\n  %s\n\n", strings.Join(f.Departures, "\n  "))
	for _, note := range f.Notes {
		fmt.Fprintf(a.stdout, "%s\n\n", note)
	}
	fmt.Fprintf(a.stdout, "files   %s (study.json, %s/*.svg, sweeps/)\nreport  %s\n", dir, study.FiguresDir, a.commandLine("report", dir))
}
