package terminode

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/kernel"
)

// Scenario is a validated scenario, made by [Load] or [Parse]. It never changes,
// and may be run any number of times, also at once.
type Scenario struct {
	source    *scenario.Source
	overrides []scenario.Override
	resolved  *scenario.Scenario
}

// Load reads a YAML file or a built-in scenario, such as "towns".
func Load(fileOrName string, extensions ...Extension) (*Scenario, error) {
	source, err := scenario.Open(catalog(extensions), fileOrName, scenario.Origin{})
	if err != nil {
		return nil, err
	}
	return resolve(source, nil)
}

// Parse reads a scenario from YAML text, in which paths are relative to the working folder.
// An empty text gives every default.
func Parse(yaml string, extensions ...Extension) (*Scenario, error) {
	source, err := scenario.Parse(catalog(extensions), yaml, scenario.Origin{File: "scenario"})
	if err != nil {
		return nil, err
	}
	return resolve(source, nil)
}

// With returns the scenario with settings changed. Each is written as after --set, such as "duration=5min".
func (s *Scenario) With(settings ...string) (*Scenario, error) {
	overrides := slices.Clone(s.overrides)
	for _, text := range settings {
		key, value, err := setting.Split(text)
		if err != nil {
			return nil, err
		}
		overrides = append(overrides, scenario.Override{Key: key, Value: value})
	}
	return resolve(s.source, overrides)
}

func resolve(source *scenario.Source, overrides []scenario.Override) (*Scenario, error) {
	resolved, err := source.With(overrides...)
	if err != nil {
		return nil, err
	}
	return &Scenario{source, overrides, resolved}, nil
}

// YAML returns the scenario with every default filled in, as the check command prints it.
func (s *Scenario) YAML() string { return string(s.resolved.YAML()) }

// RunOptions says how a run is executed. None of it changes a result.
type RunOptions struct {
	// Workers is the number of cores to split the network over; 0 chooses it.
	Workers int
	// Dir is the folder for the run's files. If it is empty, nothing is written.
	Dir string
	// Overwrite allows a finished run in Dir to be replaced.
	Overwrite bool
	// Progress, if set, is told how far the run has come, about once a simulated second.
	Progress func(now, duration kernel.Time)
	// Warn, if set, is told before the run of what is legal but probably a mistake.
	Warn func(warning string)
}

// Run reads the scenario's movement and traffic files, if it has any, and simulates it.
// If ctx ends first, Run returns ctx's error with the summary so far, which is not Complete.
func (s *Scenario) Run(ctx context.Context, options RunOptions) (Summary, error) {
	if options.Workers < 0 || options.Workers > scenario.MaxWorkers {
		return Summary{}, &problem.Error{
			Key: "Workers", What: fmt.Sprintf("cannot be %d", options.Workers), Remedy: fmt.Sprintf("give 0 to %d", scenario.MaxWorkers),
		}
	}
	job, warnings, err := s.resolved.Job(ctx)
	if err != nil {
		return Summary{}, err
	}
	if options.Warn != nil {
		for _, warning := range warnings {
			options.Warn(warning)
		}
	}
	job.Config.Workers = options.Workers
	if options.Progress != nil {
		job.Config.Progress = func(now kernel.Time) { options.Progress(now, job.Config.Duration) }
	}
	outcome, err := results.Run(ctx, job, results.Output{Dir: options.Dir, Overwrite: options.Overwrite})
	var summary Summary
	if bad := json.Unmarshal(outcome.Summary.JSON(), &summary); bad != nil {
		return Summary{}, errors.Join(err, bad)
	}
	return summary, err
}

// IsBadInput reports whether err is a fault in a scenario, its files or the options,
// for which the command line would exit with status 2.
func IsBadInput(err error) bool { return problem.Is(err) }
