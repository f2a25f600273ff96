package sim

import (
	"context"
	"fmt"
	"reflect"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

const ms = kernel.Millisecond

// gossip strains the promises: it passes the shortest packets on at once, by every means that a protocol has.
type gossip struct {
	protocols.Node
	// heard is the last neighbour heard, so the order of receptions shapes all that follows.
	heard    protocols.NodeID
	interval kernel.Time
}

type eavesdropper struct{ gossip }

func (g *gossip) Start() { g.After(g.Rand().Between(0, g.interval), protocols.Timer{}) }

func (g *gossip) Timer(protocols.Timer) {
	g.Broadcast(protocols.Packet{Label: "rumour"})
	g.Start()
}

func (g *gossip) Originate(p protocols.Packet) {
	g.RecordPath(p.Dst(), "found", "gossip", []spatial.Point{g.Locate(p.Dst())})
	g.pass(p)
}

func (g *gossip) Receive(p protocols.Packet, from protocols.NodeID) {
	switch {
	case p.IsData() && p.Dst() == g.ID():
		g.Deliver(p)
	case p.Hops() > 12 || p.Label != "relay" && g.Rand().IntN(12) > 0:
		g.Drop(p, "bored")
	default:
		g.pass(p)
	}
	g.heard = from
}

func (g *gossip) pass(p protocols.Packet) {
	switch choice := g.Rand().IntN(10); {
	case g.heard < 0 || choice == 0:
		p.Label = "rumour"
		g.Broadcast(p)
	case choice == 1:
		p.Label = "rumour"
		g.BroadcastAfter(0, g.Copy(p))
		g.BroadcastAfter(g.Rand().Between(0, ms), p)
	default:
		p.Label = "relay"
		g.Unicast(g.heard, p)
	}
}

func (g *gossip) SendFailed(p protocols.Packet, to protocols.NodeID) {
	g.heard = -1
	for _, p := range append(g.Withdraw(to), p) {
		g.Drop(p, protocols.LinkFailed)
	}
}

func (e *eavesdropper) Overhear(_ protocols.Packet, from, _ protocols.NodeID) {
	if e.heard = from; e.Rand().IntN(40) == 0 {
		e.Broadcast(protocols.Packet{Label: "rumour"})
	}
}

// restless is a track that runs, jumps anywhere, and switches its radio off and on.
type restless struct {
	rand  kernel.Rand
	size  spatial.Point
	depth float64
	jumps int // in a hundred legs
	next  mobility.Leg
}

func (r *restless) Next() (mobility.Leg, bool) {
	leg := r.next
	if leg.Start == 0 || r.rand.IntN(100) < r.jumps {
		leg.From = spatial.Point{X: r.rand.Uniform(0, r.size.X), Y: r.rand.Uniform(0, r.size.Y)}
	}
	leg.Velocity, leg.Off = spatial.Point{X: r.rand.Uniform(-90, 90), Y: r.rand.Uniform(-90, 90)}, r.rand.IntN(100) < r.jumps
	if r.depth > 0 && leg.Start > 0 { // so that the run begins flat
		leg.Z, leg.Climb = r.rand.Uniform(0, r.depth), r.rand.Uniform(-30, 30)
	}
	r.next.Start = leg.Start + r.rand.Between(1, 900*ms)
	r.next.From = leg.At(r.next.Start)
	return leg, true
}

// network describes a test's scenario.
type network struct {
	seed                    uint64
	nodes, flows, jumps     int
	size                    spatial.Point
	depth                   float64
	interval, duration      kernel.Time
	ideal, overhear, lowRTS bool
	radio                   phy.Radio
	channel                 channel
}

func loaded() network {
	return network{
		seed: 1, nodes: 250, flows: 25, jumps: 2, size: spatial.Point{X: 4000, Y: 1500},
		interval: 400 * ms, duration: 800 * ms, lowRTS: true, radio: phy.NS2(),
	}
}

func (n network) config() Config {
	config := Config{
		Duration: n.duration, Seed: n.seed, MAC: mac.NS2(),
		Location: protocols.Location{Service: "oracle", Lifetime: 300 * ms, Error: 20},
		Record:   Record{Hops: true, Frames: true, Paths: true, ShortestHops: true, Positions: 300 * ms, Timeline: 170 * ms},
		Movement: mobility.Movement{Nodes: n.nodes, Area: spatial.Rect{Max: n.size}, Track: func(node kernel.NodeID) mobility.Track {
			return &restless{rand: kernel.NewRand(n.seed, node, "movement"), size: n.size, depth: n.depth, jumps: n.jumps}
		}},
		Protocol: func(node protocols.Node) protocols.Protocol {
			if n.overhear && node.ID()%2 == 0 {
				return &eavesdropper{gossip{node, -1, n.interval}}
			}
			return &gossip{node, -1, n.interval}
		},
	}
	if config.MAC.Ideal, config.MAC.QueueLength = n.ideal, 4; !n.lowRTS {
		config.MAC.RTSThreshold = 3000
	}
	n.tune(&config)
	rand := kernel.NewRand(n.seed, 0, "flows")
	for range n.flows {
		src := rand.IntN(n.nodes)
		config.Flows = append(config.Flows, traffic.Flow{
			Src: kernel.NodeID(src), Dst: kernel.NodeID((src + 1 + rand.IntN(n.nodes-1)) % n.nodes),
			Start: rand.Between(0, 100*ms), Stop: kernel.Never, Interval: 40 * ms, Bytes: rand.IntN(2) * 1400, Jitter: src%2 == 0,
		})
	}
	return config
}

// outcome is a result with all its rows.
type outcome struct {
	Result
	rows rows.Batch
}

func collect(ctx context.Context, config Config) (o outcome, err error) {
	all := reflect.ValueOf(&o.rows).Elem()
	config.Sink = func(batch *rows.Batch) error {
		for table := range all.NumField() {
			all.Field(table).Set(reflect.AppendSlice(all.Field(table), reflect.ValueOf(batch).Elem().Field(table)))
		}
		return nil
	}
	o.Result, err = Run(ctx, config)
	return o, err
}

// differsFrom says where two outcomes part in anything but the execution, or is empty.
func (o outcome) differsFrom(other outcome) string {
	mine, theirs := reflect.ValueOf(o.rows), reflect.ValueOf(other.rows)
	for table := range mine.NumField() {
		a, b := mine.Field(table), theirs.Field(table)
		plain := a.Type().Elem().Comparable()
		for i := range min(a.Len(), b.Len()) {
			// Printing tells NaN from a number, and not from NaN.
			if a, b := a.Index(i), b.Index(i); (!plain || a.Interface() != b.Interface()) && fmt.Sprint(a) != fmt.Sprint(b) {
				return fmt.Sprintf("row %d is %T%+v against %+v", i, a.Interface(), a, b)
			}
		}
		if a.Len() != b.Len() {
			return fmt.Sprintf("%d against %d of %v", a.Len(), b.Len(), a.Type())
		}
	}
	figures := func(r Result) string {
		r.Workers, r.Events, r.EventLoop, r.Recording, r.Migrations, r.Pace, r.Partitions = 0, 0, 0, 0, 0, 0, nil
		return fmt.Sprintf("%+v", r)
	}
	if a, b := figures(o.Result), figures(other.Result); a != b {
		return a + " against " + b
	}
	return ""
}

func (o outcome) crossings() (frames int64) {
	for _, p := range o.Partitions {
		frames += p.Transmissions
	}
	return frames
}
