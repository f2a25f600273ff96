package mobility

import (
	"fmt"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Setup is what a scenario tells every movement model.
type Setup struct {
	Nodes    int
	Area     spatial.Rect
	Seed     uint64
	Duration kernel.Time
	// Depth is how far above the ground nodes may be, in metres.
	Depth float64
}

// Definition is a movement model as scenarios name it. Define makes one.
type Definition struct {
	name, summary string
	defaults      func() any
	build         func(settings any, setup Setup) (Movement, error)
}

// Define describes a model whose settings are the exported fields of the struct S. They
// appear in scenarios under mobility, and take the same tags as in protocols.Define.
//
// build is called once a run. It refuses settings that cannot work with an
// error that gives the reason and the remedy.
func Define[S any](name, summary string, defaults S, build func(S, Setup) (Movement, error)) Definition {
	return Definition{
		name:     name,
		summary:  summary,
		defaults: func() any { settings := defaults; return &settings },
		build:    func(settings any, setup Setup) (Movement, error) { return build(*settings.(*S), setup) },
	}
}

// Name returns the value of mobility.model that selects the model.
func (d Definition) Name() string { return d.name }

// Summary describes the model in one line.
func (d Definition) Summary() string { return d.summary }

// NewSettings returns a pointer to a fresh copy of the default settings.
func (d Definition) NewSettings() any { return d.defaults() }

// Build returns the movement of one run, given settings that came from NewSettings.
func (d Definition) Build(settings any, setup Setup) (Movement, error) {
	movement, err := d.build(settings, setup)
	switch {
	case err != nil:
	case movement.Nodes < 1 || movement.Track == nil:
		err = fmt.Errorf("the model %s must set Movement.Nodes and Movement.Track", d.name)
	case movement.Names != nil && len(movement.Names) != movement.Nodes:
		err = fmt.Errorf("the model %s gave %d names for %d nodes", d.name, len(movement.Names), movement.Nodes)
	}
	return movement, err
}
