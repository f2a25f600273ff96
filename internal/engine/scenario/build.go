package scenario

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
)

// Job builds the scenario for results.Run, and returns warnings about it.
func (s *Scenario) Job(ctx context.Context) (results.Job, []string, error) {
	output := s.Output()
	job := results.Job{
		Name: s.Name(), Protocol: s.Protocol(), Program: s.source.schema.program, Resolved: s.YAML(),
		Format: output.Format, Tables: output.Tables, Started: time.Now(),
	}
	config, warnings, err := s.Build(ctx)
	job.Config = config
	return job, warnings, err
}

// Build reads the input files, makes the movement and the traffic, and prepares the protocol.
// The warnings tell of what is legal but probably a mistake.
func (s *Scenario) Build(ctx context.Context) (sim.Config, []string, error) {
	return untilDone(ctx, s.Seed(), s.build)
}

// Movement builds the movement alone.
func (s *Scenario) Movement(ctx context.Context) (mobility.Movement, []string, error) {
	movement, warnings, err := untilDone(ctx, s.Seed(), func() (mobility.Movement, []string, error) {
		nodes, warnings, err := s.population()
		if err != nil {
			return mobility.Movement{}, nil, err
		}
		movement, aboutFailures, err := s.withFailures(nodes)
		return movement, slices.Concat(warnings, aboutFailures), err
	})
	return namingPanics(movement, s.Seed()), warnings, err
}

// untilDone returns as soon as ctx ends, even if build is blocked in a read. That then finishes unobserved.
func untilDone[T any](ctx context.Context, seed uint64, build func() (T, []string, error)) (T, []string, error) {
	type outcome struct {
		built    T
		warnings []string
		err      error
	}
	done := make(chan outcome, 1)
	if ctx.Err() == nil {
		go func() {
			var o outcome
			defer func() {
				switch cause := recover().(type) {
				case nil:
				case trackPanic:
					o.err = fmt.Errorf("panic: %s\n%s", cause, debug.Stack())
				default:
					o.err = fmt.Errorf("panic while building the scenario, seed %d: %v\n%s", seed, cause, debug.Stack())
				}
				done <- o
			}()
			o.built, o.warnings, o.err = build()
		}()
	}
	select {
	case o := <-done:
		return o.built, o.warnings, o.err
	case <-ctx.Done():
		var none T
		return none, nil, ctx.Err()
	}
}

func (s *Scenario) build() (sim.Config, []string, error) {
	core := &s.core
	config := sim.Config{
		Duration: core.Duration, Seed: s.Seed(), MAC: core.macConfig(),
		Location: protocols.Location(core.Location), Record: core.Output.record(), MeasureFrom: core.Measure.From,
	}
	nodes, warnings, err := s.population()
	if err != nil {
		return config, nil, err
	}
	movement, aboutFailures, err := s.withFailures(nodes)
	if err != nil {
		return config, nil, err
	}
	config.Movement, config.Groups = namingPanics(movement, config.Seed), nodes.groups
	config.Energy = s.energy(config.Groups)
	radio := core.radioConfig()
	radio.Powers, radio.Metered = powers(config.Groups, radio.Power), config.Energy != nil
	aboutBuildings, err := s.addBuildings(&radio, nodes)
	if err != nil {
		return config, nil, err
	}
	config.Radio = air.NewRadio(radio)
	nodes.Movement = namingPanics(nodes.Movement, config.Seed)
	flows, aboutFlows, err := s.flows(nodes) // failures change no flow
	if err != nil {
		return config, nil, err
	}
	config.Flows = flows
	factory, aboutProtocols, err := s.prepareProtocols(&config)
	if err != nil {
		return config, nil, err
	}
	config.Protocol = factory
	warnings = slices.Concat(warnings, aboutFailures, aboutBuildings, aboutFlows, aboutProtocols, s.doubts(&config))
	config.Movement = movement // a run names the node itself, at no cost for each leg
	return config, warnings, nil
}

// refusal places an error from a protocol or a model in the scenario.
func (s *Scenario) refusal(err error, key string) error {
	bad, ok := errors.AsType[*problem.Error](err)
	switch {
	case !ok:
		return s.blame(err.Error(), "", key)
	case bad.File != "":
		return err
	case bad.Key != "":
		key = bad.Key
	}
	keys := []string{key}
	for _, a := range s.assignments {
		if s.rank(a.Key) > s.rank(key) && strings.Contains(a.Key, ".") && strings.Contains(bad.What, a.Key) { // it clashes with key
			keys = append(keys, a.Key)
		}
	}
	placed := s.blame(bad.What, bad.Remedy, keys...)
	placed.Key = s.given[key].Origin.problem(key, "", "").Key
	return placed
}

// record leaves the choice of rows to results.Run, which knows the tables.
func (o outputSettings) record() sim.Record {
	record := sim.Record{ShortestHops: o.ShortestHops, Timeline: o.TimelineInterval}
	if o.HopsEvery > 1 {
		record.HopsEvery = o.HopsEvery
	}
	if slices.Contains(o.Tables, "positions") {
		record.Positions = o.PositionsInterval
	}
	return record
}
