package terminode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/terminode-sim/terminode"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

func Example() {
	scenario, err := terminode.Parse(`
duration: 20s
nodes: 20
area: {width: 600m, height: 300m}
mobility: {model: static}
traffic: {flows: 2, interval: 1s, start: 10s}
routing: {protocol: gpsr}
`)
	if err != nil {
		log.Fatal(err)
	}
	summary, err := scenario.Run(context.Background(), terminode.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d packets arrived\n", summary.Delivered, summary.Sent)
	// Output: 20 of 20 packets arrived
}

func ExampleScenario_With() {
	towns, err := terminode.Load("towns")
	if err != nil {
		log.Fatal(err)
	}
	for _, protocol := range []string{"gpsr", "aodv"} {
		short, err := towns.With("routing.protocol="+protocol, "duration=2s")
		if err != nil {
			log.Fatal(err)
		}
		summary, err := short.Run(context.Background(), terminode.RunOptions{Workers: 2})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(summary.Protocol, summary.Nodes, summary.SimSeconds)
	}
	// Output:
	// gpsr 500 2
	// aodv 500 2
}

func ExampleIsBadInput() {
	_, err := terminode.Parse("mobility: {max_sped: 20}")
	fmt.Println(terminode.IsBadInput(err))
	fmt.Println(err)
	// Output:
	// true
	// scenario:1: mobility.max_sped: unknown key; did you mean mobility.max_speed?
}

// A convoy drives east in single file.
func ExampleMobility() {
	type settings struct {
		Gap   float64 `key:"gap" unit:"m" min:"1m"`
		Speed float64 `key:"speed" unit:"m/s" min:"0"`
	}
	convoy := mobility.Define("convoy", "Vehicles in single file", settings{Gap: 100, Speed: 20},
		func(s settings, setup mobility.Setup) (mobility.Movement, error) {
			return mobility.Movement{Nodes: setup.Nodes, Area: setup.Area, Track: func(node kernel.NodeID) mobility.Track {
				return &legs{{From: spatial.Point{X: float64(node) * s.Gap}, Velocity: spatial.Point{X: s.Speed}}}
			}}, nil
		})

	scenario, err := terminode.Parse(`
duration: 20s
nodes: 2
mobility: {model: convoy, gap: 0.2km, speed: 90km/h}
routing: {protocol: none}
`, terminode.Mobility(convoy))
	if err != nil {
		log.Fatal(err)
	}
	summary, err := scenario.Run(context.Background(), terminode.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(*summary.DeliveryRatio)
	// Output: 1
}

// legs is a track that is known in advance.
type legs []mobility.Leg

func (l *legs) Next() (leg mobility.Leg, ok bool) {
	if ok = len(*l) > 0; ok {
		leg, *l = (*l)[0], (*l)[1:]
	}
	return leg, ok
}

// A protocol with a setting and a drop reason of its own. Given to [terminode.Main], it would be known to every command.
func ExampleProtocol() {
	type settings struct {
		Loss float64 `key:"loss" min:"0" max:"1"`
	}
	definition := protocols.Define("lossy", "Send straight to the destination, or lose the packet", settings{Loss: 0.1},
		func(s settings, _ protocols.World) (protocols.Factory, error) {
			return func(node protocols.Node) protocols.Protocol { return &lossy{node, s.Loss} }, nil
		})

	scenario, err := terminode.Parse(`
duration: 10s
traffic: {flows: 1, interval: 1s, start: 0s}
routing: {protocol: lossy, lossy: {loss: 1}}
`, terminode.Protocol(definition))
	if err != nil {
		log.Fatal(err)
	}
	summary, err := scenario.Run(context.Background(), terminode.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Drops)
	// Output: map[lost:10]
}

type lossy struct {
	protocols.Node
	loss float64
}

func (l *lossy) Originate(p protocols.Packet) {
	if l.Rand().Float64() < l.loss {
		l.Drop(p, "lost")
	} else {
		l.Unicast(p.Dst(), p)
	}
}

func (l *lossy) Receive(p protocols.Packet, _ protocols.NodeID)    { l.Deliver(p) }
func (l *lossy) SendFailed(p protocols.Packet, _ protocols.NodeID) { l.Drop(p, protocols.LinkFailed) }
func (*lossy) Start()                                              {}
func (*lossy) Timer(protocols.Timer)                               {}

func Example_relay() {
	scenario, err := terminode.Load("sensors", terminode.Protocol(relay))
	if err == nil {
		scenario, err = scenario.With("routing.protocol=relay", "routing.relay.min_signal_dbm=-80", "duration=60s", "measure.from=10s")
	}
	if err != nil {
		log.Fatal(err)
	}
	summary, err := scenario.Run(context.Background(), terminode.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d delivered, over links of %.1f dBm or more\n", summary.Delivered, summary.Sent, *summary.Samples["link_signal_dbm"].Min)
	// Output: 517 of 517 delivered, over links of -80.0 dBm or more
}
