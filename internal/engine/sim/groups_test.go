package sim

import (
	"pgregory.net/rapid"

	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
)

// choosy lets every instrument shape the run or its rows.
type choosy struct {
	protocols.Protocol
	protocols.Host
}

func (c choosy) Receive(p protocols.Packet, from protocols.NodeID) {
	signal := c.Signal()
	c.Sample("strength_dbm", signal.Strength)
	c.Sample("sinr_db", signal.SINR)
	c.LogPacket(p, "%s at %g m has %g J", c.Group(), c.Height(), c.Energy())
	if signal.SINR < 15 || p.IsData() && p.Age(c.Now()) > 60*ms {
		c.Count("refused", 1)
		c.Drop(p, "refused")
		return
	}
	c.Protocol.Receive(p, from)
}

// drawGroups adds groups, failures, patterns of traffic and a protocol that uses its instruments, or none of them.
func drawGroups(t *rapid.T, config Config) Config {
	if !rapid.Bool().Draw(t, "groups") {
		return config
	}
	nodes := config.Movement.Nodes
	first := rapid.IntRange(0, nodes).Draw(t, "first group")
	config.Groups = []Group{
		{Name: "first", Nodes: first},
		{Name: "second", First: kernel.NodeID(first), Nodes: nodes - first, Family: rapid.SampledFrom([]string{"", "other"}).Draw(t, "family")},
	}
	outage, track := tracks.Span{From: 80 * ms, Until: rapid.SampledFrom([]kernel.Time{130 * ms, kernel.Never}).Draw(t, "recovery")}, config.Movement.Track
	config.Movement.Track = func(node kernel.NodeID) mobility.Track {
		if node%5 == 0 {
			return tracks.SwitchOff(track(node), []tracks.Span{outage})
		}
		return track(node)
	}
	for i := range config.Flows {
		config.Flows[i].Pacing, config.Flows[i].NamesAbsence = []traffic.Pacing{{Poisson: true}, {On: 50 * ms, Off: 20 * ms}, {}}[i%3], true
	}
	plain := config.Protocol
	config.Protocol = func(node protocols.Node) protocols.Protocol {
		if node.ID()%2 == 0 {
			return plain(node)
		}
		return choosy{plain(node), protocols.HostOf(node)}
	}
	config.Record.Log = &LogFilter{From: 200 * ms}
	return config
}
