package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func (a *app) checkCommand() *cli.Command {
	return &cli.Command{
		Name: "check", ArgsUsage: "SCENARIO", Usage: "validate a scenario and print it with every default filled in",
		Description: "It reads the movement and traffic files too, and gives the warnings that a run would.\n\n" + a.examples(
			"check towns --set routing.protocol=aodv",
			"check towns > mine.yaml"),
		Flags:  scenarioFlags(),
		Action: a.check,
	}
}

func (a *app) check(c *cli.Context) error {
	s, err := a.loadScenario(c, c.Args().Slice())
	if err != nil {
		return err
	}
	config, warnings, err := s.Build(c.Context)
	if err != nil {
		return err
	}
	a.warn(warnings)
	_, err = fmt.Fprintf(a.stdout, "%s\n# %s\n", s.YAML(), strings.Join(config.Radio.Describe(), "\n# "))
	return err
}
