package main

import (
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/terminode-sim/terminode"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/beacons"
	"github.com/terminode-sim/terminode/spatial"
)

// extendedMain is a user's program, with a movement model and a protocol that can be told to panic.
func extendedMain() {
	terminode.Main(
		terminode.Protocol(protocols.Define("faulty", "Beacons, until node 7 panics", faultySettings{At: 1000 * kernel.Second}, prepareFaulty)),
		terminode.Mobility(mobility.Define("row", "Nodes stand in a row", rowSettings{Gap: 100, Panic: "never"}, buildRow)),
	)
}

type faultySettings struct {
	At kernel.Time `max:"1h"`
	// Quit ends the goroutine instead, as t.Fatal would.
	Quit bool
	// Hang prints a line and never returns instead.
	Hang bool
}

func prepareFaulty(s faultySettings, world protocols.World) (protocols.Factory, error) {
	if world.Nodes < 8 {
		return nil, errors.New("there is no node 7; raise nodes")
	}
	beacon, err := beacons.Definition().Prepare(beacons.Definition().NewSettings(), world)
	return func(node protocols.Node) protocols.Protocol { return &faulty{beacon(node), node, s} }, err
}

type faulty struct {
	protocols.Protocol
	node protocols.Node
	faultySettings
}

const panicTimer = 99

func (f *faulty) Start() {
	f.Protocol.Start()
	if f.node.ID() == 7 {
		f.node.After(f.At, protocols.Timer{Kind: panicTimer})
	}
}

func (f *faulty) Timer(t protocols.Timer) {
	if t.Kind == panicTimer {
		if f.Hang {
			fmt.Println("hanging")
			time.Sleep(time.Hour)
		}
		if f.Quit {
			runtime.Goexit()
		}
		panic("the table is corrupt")
	}
	f.Protocol.Timer(t)
}

type rowSettings struct {
	Gap float64 `unit:"m" min:"1m"`
	// Panic tells where the model panics. A track and a leg do so for node 4.
	Panic string `choices:"never,build,track,leg"`
}

func buildRow(s rowSettings, setup mobility.Setup) (mobility.Movement, error) {
	if s.Panic == "build" {
		panic("no row")
	}
	return mobility.Movement{Nodes: setup.Nodes, Area: setup.Area, Track: func(node kernel.NodeID) mobility.Track {
		if s.Panic == "track" && node == 4 {
			panic("no track")
		}
		return &standing{at: spatial.Point{X: float64(node) * s.Gap}, broken: s.Panic == "leg" && node == 4}
	}}, nil
}

type standing struct {
	at     spatial.Point
	told   bool
	broken bool
}

func (s *standing) Next() (mobility.Leg, bool) {
	if s.broken {
		panic("no leg")
	}
	first := !s.told
	s.told = true
	return mobility.Leg{From: s.at}, first
}
