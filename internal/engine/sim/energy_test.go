package sim

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/terminode-sim/terminode/internal/engine/energy"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// metered gives the nodes these batteries in turn, and radios that draw 1 W idle, 5 W sending and 2 W receiving.
func metered(config Config, batteries ...float64) Config {
	config.Energy = func(node kernel.NodeID) *energy.Radio {
		if battery := batteries[int(node)%len(batteries)]; battery >= 0 {
			return &energy.Radio{Idle: 1, Sending: 5, Receiving: 2, Battery: battery}
		}
		return nil
	}
	radio := config.Radio.Config
	radio.Metered = true
	config.Radio = air.NewRadio(radio)
	return config
}

// drawEnergy may count energy, with batteries that run out at all times of a short run.
func drawEnergy(t *rapid.T, config Config) Config {
	switch {
	case rapid.IntRange(0, 2).Draw(t, "energy") == 0:
		return config
	case config.MAC.Ideal:
		return metered(config, 0, -1)
	}
	return metered(config, 0.26, 0, 0.1, -1, 0.2)
}

func at(x float64) script { return script{{From: spatial.Point{X: x}}} }

func about(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-8) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

// Node 0 sends to node 1. Node 2 hears both, node 3 only senses them, and node 4 is off from 0.2 s to 0.7 s.
func TestEachRadioIsChargedForItsTimeInEachState(t *testing.T) {
	far := spatial.Point{X: 5000}
	got := mustCollect(t, metered(scripted(at(0), at(100), at(200), at(500), script{{From: far}, {Start: 200 * ms, From: far, Off: true}, {Start: 700 * ms, From: far}}), 0))
	// Ten times: RTS and data of 556 bytes one way, CTS and ACK the other.
	const there, back = 10 * (352 + 192 + 556*4) * 1e-6, 10 * (304 + 304) * 1e-6
	total := 0.0
	for node, seconds := range [][3]float64{{1, there, back}, {1, back, there}, {1, 0, there + back}, {1, 0, 0}, {0.5, 0, 0}} {
		use := got.rows.Nodes[node].Use
		about(t, "sending", use.Sending, 5*seconds[1])
		about(t, "receiving", use.Receiving, 2*seconds[2])
		about(t, "idling", use.Idle(), seconds[0]-seconds[1]-seconds[2])
		if last := got.rows.Energy[15+node]; last != (rows.Energy{At: kernel.Second, Node: kernel.NodeID(node), Use: use}) {
			t.Errorf("the last reading is %+v", last)
		}
		total += use.Total
	}
	about(t, "the total", got.Energy.Joules, total)
	const exchange = (4 + 2) * (there + back) / 10 // above idling: one sender, two receivers
	for i, want := range []float64{1.2 + 2*exchange, 1 + 3*exchange, 1.05 + 2*exchange, 1.25 + 3*exchange} {
		about(t, "a row of the timeline", got.rows.Timeline[i].Energy, want)
	}
}

func TestAnEmptyBatterySilencesItsNode(t *testing.T) {
	const sender, receiver = (4*2768 + 608) * 1e-6, (2768 + 4*608) * 1e-6 // what one packet costs above idling
	for name, c := range map[string]struct {
		batteries       []float64
		node            int
		emptied         float64
		sent, delivered int64
	}{
		"the source":      {[]float64{0.48, 0}, 0, 0.48 - 4*sender, 4, 4},
		"the destination": {[]float64{-1, 0.53}, 1, 0.53 - 5*receiver, 10, 5},
		// The RTS is decided at 50 ms and goes out, and the data does not follow.
		"in an exchange": {[]float64{0.0501, 0}, 0, 0.05, 1, 0},
	} {
		got := mustCollect(t, metered(scripted(at(0), at(100)), c.batteries...))
		use := got.rows.Nodes[c.node].Use
		about(t, name+": the time", use.Emptied.Seconds(), c.emptied)
		if got.Sent != c.sent || got.Delivered != c.delivered || got.InFlight != 0 || use.Total != c.batteries[c.node] || use.Left != 0 || use.Idle() < 0 ||
			got.Energy.Batteries != 1 || got.Energy.Empty != 1 || got.Energy.FirstEmpty != use.Emptied {
			t.Errorf("%s: %+v, with %+v", name, got.Result, use)
		}
		for _, f := range got.rows.Frames {
			if int(f.From) == c.node && f.Start > use.Emptied+10*kernel.Microsecond {
				t.Errorf("%s sends %+v", name, f)
			}
		}
		for _, p := range got.rows.Positions {
			if p.On == (int(p.Node) == c.node && p.At >= use.Emptied) {
				t.Errorf("%s: %+v", name, p)
			}
		}
		for _, row := range got.rows.Timeline {
			if (row.EmptyBatteries == 1) != (row.End >= use.Emptied) {
				t.Errorf("%s: %+v", name, row)
			}
		}
	}
}

// gauge notes its node's energy at 0.25 s.
type gauge struct {
	oneHop
	left []float64
}

func (g gauge) Start()                { g.After(250*ms, protocols.Timer{}) }
func (g gauge) Timer(protocols.Timer) { g.left[g.ID()] = g.Node.(*node).Energy() }

func TestAProtocolReadsWhatIsLeft(t *testing.T) {
	config, left := metered(scripted(at(0), at(0), at(0), at(0)), 2, 0.1, 0, -1), make([]float64, 4)
	config.Flows, config.Protocol = nil, func(node protocols.Node) protocols.Protocol { return gauge{oneHop{node}, left} }
	if mustCollect(t, config); [4]float64(left) != [4]float64{1.75, 0, math.Inf(1), math.Inf(1)} {
		t.Errorf("the nodes have %v J left", left)
	}
}

func TestCountingEnergyChangesNothingElse(t *testing.T) {
	n := loaded()
	n.overhear, n.duration = true, 300*ms
	plain, counted := mustCollect(t, n.config()), mustCollect(t, metered(n.config(), 0))
	if plain.Fingerprint != counted.Fingerprint || plain.BroadcastsReceived != counted.BroadcastsReceived || plain.Frames == 0 {
		t.Errorf("%+v against %+v", plain.Result, counted.Result)
	}
	if plain.Energy.Metered || len(plain.rows.Energy) > 0 || plain.rows.Nodes[0].Use.Metered {
		t.Errorf("a run without a model has %+v", plain.Energy)
	}
}
