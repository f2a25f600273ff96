package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
	"github.com/terminode-sim/terminode/kernel"
)

// scenarioFlags returns the flags that loadScenario reads, followed by a command's own.
func scenarioFlags(own ...cli.Flag) []cli.Flag {
	return append([]cli.Flag{
		&cli.StringSliceFlag{Name: "set", Usage: "change a setting, written as `KEY=VALUE`"},
		&cli.StringFlag{Name: "seed", Usage: "use the random seed `N` instead of the scenario's"},
	}, own...)
}

// overrides returns what --set and --seed ask for.
func overrides(c *cli.Context) ([]scenario.Override, error) {
	var all []scenario.Override
	for _, text := range c.StringSlice("set") {
		override, err := scenario.ParseSet(text)
		if err != nil {
			return nil, err
		}
		all = append(all, override)
	}
	if c.IsSet("seed") {
		all = append(all, scenario.Override{Key: "seed", Value: c.String("seed"), Origin: scenario.Origin{File: "--seed"}})
	}
	return all, nil
}

func (a *app) loadScenario(c *cli.Context, args []string) (*scenario.Scenario, error) {
	name, err := a.onlyOne(c, args)
	if err != nil {
		return nil, err
	}
	changes, err := overrides(c)
	if err != nil {
		return nil, err
	}
	if name != fromStdin {
		return scenario.Load(a.catalog, name, changes...)
	}
	text, err := readStdin(c.Context)
	if err != nil {
		return nil, err
	}
	source, err := scenario.Parse(a.catalog, text, scenario.Origin{File: "scenario"})
	if err != nil {
		return nil, err
	}
	return source.With(changes...)
}

// fromStdin stands for a scenario or a sweep on standard input, whose paths are relative to the working folder.
const fromStdin = "-"

// readStdin reads just enough for the parser to refuse what is too long. Ctrl-C ends the wait for it.
func readStdin(ctx context.Context) (string, error) {
	var text []byte
	done := make(chan error, 1)
	go func() {
		var err error
		text, err = io.ReadAll(io.LimitReader(os.Stdin, yamlfile.MaxBytes+1))
		done <- err
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case err := <-done:
		if err == nil && len(bytes.TrimSpace(text)) == 0 {
			err = &problem.Error{File: fromStdin, What: "standard input is empty", Remedy: "pipe YAML into the command, or name a file"}
		}
		return string(text), err
	}
}

// flagTime reads a flag's value as a time from least to the longest run.
func flagTime(name, text string, least kernel.Time) (kernel.Time, error) {
	t, err := units.ParseTime(text)
	if err != nil {
		return 0, &problem.Error{File: "--" + name, What: err.Error()}
	}
	if t < least || t > scenario.MaxDuration {
		return 0, &problem.Error{
			File: "--" + name, What: fmt.Sprintf("%.60s is out of range", text),
			Remedy: fmt.Sprintf("give a time from %s to %s", units.FormatTime(least), units.FormatTime(scenario.MaxDuration)),
		}
	}
	return t, nil
}
