package protocoltest

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/protocols"
)

// TB is the part of testing.TB that this package uses.
type TB interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Run simulates the network on one worker. Each setting is "key=value", with the
// key as it stands under routing.NAME in a scenario, such as "hello_interval=2s".
func (n *Network) Run(t TB, protocol protocols.Definition, settings ...string) *Result {
	t.Helper()
	result, _, err := n.run(protocol, settings, execution{workers: 1}, n.duration())
	if err != nil {
		t.Fatalf("%s %v: %v", protocol.Name(), settings, err)
	}
	return result
}

// execution is the choices that must change no result.
type execution struct {
	workers int
	epoch   kernel.Time
}

func (e execution) String() string {
	return fmt.Sprintf("%d workers with epochs of %v", e.workers, e.epoch)
}

func (n *Network) duration() kernel.Time { return cmp.Or(n.Duration, n.trafficEnd()+5*kernel.Second) }

func (n *Network) run(protocol protocols.Definition, settings []string, how execution, duration kernel.Time) (*Result, sim.Result, error) {
	config := n.config()
	config.Duration, config.Workers, config.Epoch = duration, how.workers, how.epoch
	factory, err := prepare(protocol, settings, config.World())
	if err != nil {
		return nil, sim.Result{}, err
	}
	result := &Result{names: n.Names(), instances: make([]protocols.Protocol, len(n.names))}
	config.Protocol = func(node protocols.Node) protocols.Protocol {
		instance := factory(node)
		result.instances[node.ID()] = instance
		return instance
	}
	var all rows.Batch
	config.Sink = func(batch *rows.Batch) error {
		all.Packets = append(all.Packets, batch.Packets...)
		all.Hops = append(all.Hops, batch.Hops...)
		all.Frames = append(all.Frames, batch.Frames...)
		for _, path := range batch.Paths {
			path.Anchors = slices.Clone(path.Anchors)
			all.Paths = append(all.Paths, path)
		}
		return nil
	}
	summary, err := sim.Run(context.Background(), config)
	if err != nil {
		return nil, summary, err
	}
	result.fill(summary, &all)
	return result, summary, nil
}

func (n *Network) config() sim.Config {
	config := sim.Config{
		Seed: n.Seed, Movement: n.movement(), Flows: slices.Clone(n.flows), Location: n.Location,
		Radio: air.Plain(phy.NS2().WithRange(cmp.Or(n.Range, 250))), MAC: mac.NS2(),
		Record: sim.Record{Hops: true, Frames: true, Paths: true, ShortestHops: true},
	}
	config.MAC.Ideal = !n.DCF
	config.Location.Service = cmp.Or(n.Location.Service, "oracle")
	for i := range config.Flows {
		config.Flows[i].Bytes = cmp.Or(n.Bytes, 64)
	}
	return config
}

func prepare(protocol protocols.Definition, settings []string, world protocols.World) (protocols.Factory, error) {
	values := protocol.NewSettings()
	if err := setting.Apply(values, settings...); err != nil {
		return nil, err
	}
	return protocol.Prepare(values, world)
}
