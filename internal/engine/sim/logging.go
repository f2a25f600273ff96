package sim

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/dump"
	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/protocols"
)

// LogFilter chooses the lines of the log. Its zero value allows all.
type LogFilter struct {
	Nodes  []kernel.NodeID
	Packet *PacketID
	From   kernel.Time
}

// PacketID names a data packet. A Seq below 0 stands for all of the flow.
type PacketID struct{ Flow, Seq int32 }

func (f *LogFilter) allowsNode(node kernel.NodeID) bool {
	return f != nil && (len(f.Nodes) == 0 || slices.Contains(f.Nodes, node))
}

func (f *LogFilter) allowsPacket(flow, seq int32) bool {
	return f.Packet == nil || f.Packet.Flow == flow && (f.Packet.Seq < 0 || f.Packet.Seq == seq)
}

const nobody kernel.NodeID = -1

// logLine adds a line if the filter allows it, and only then asks for its text.
func (n *node) logLine(event string, peer kernel.NodeID, about *packet.Packet, text func() string) {
	p := n.partition
	line := rows.LogLine{At: p.now, Node: n.id, Event: event, Peer: peer, Flow: -1, Seq: -1}
	if about.IsData() {
		line.Flow, line.Seq = packet.Identity(about)
	}
	if filter := p.sim.Record.Log; filter.allowsNode(n.id) && filter.allowsPacket(line.Flow, line.Seq) && p.now >= filter.From {
		line.Text = text()
		p.log.Lines = append(p.log.Lines, line)
	}
}

// logPacket adds a line that shows a packet with its header.
func (n *node) logPacket(event string, peer kernel.NodeID, p packet.Packet) {
	n.logLine(event, peer, &p, func() string {
		s, text := n.partition.sim, p.Label
		if p.IsData() {
			if text = fmt.Sprintf("data from %s to %s", s.name(p.Src()), s.name(p.Dst())); p.Label != "" {
				text += ", " + p.Label
			}
		}
		text += fmt.Sprintf(", %d bytes", p.Bytes())
		switch header := p.Header.(type) {
		case nil:
			return text
		case fmt.Stringer:
			return text + " " + header.String()
		default:
			return text + " " + n.LogNames().Value(header)
		}
	})
}

func (n *node) logSend(to kernel.NodeID, p packet.Packet) {
	if to == mac.Broadcast {
		n.logPacket("broadcast", nobody, p)
	} else {
		n.logPacket("send", to, p)
	}
}

func (n *node) logDelivery(p packet.Packet) {
	n.logLine("deliver", nobody, &p, func() string { return fmt.Sprintf("after %v, on hop %d", p.Age(n.Now()), p.Hops()) })
}

// LogNames returns nil if the node's log is not kept.
func (n *node) LogNames() dump.Names {
	s := n.partition.sim
	if !s.Record.Log.allowsNode(n.id) {
		return nil
	}
	return func(node kernel.NodeID) string {
		if node < 0 || int(node) >= len(s.nodes) { // a header's way to say none
			return fmt.Sprint(int(node))
		}
		return s.name(node)
	}
}

func (n *node) LogLine(about packet.Packet, text string) {
	n.logLine("note", nobody, &about, func() string { return text })
}

// logged shows in the log what a protocol is given. The node logs what the protocol gives back.
type logged struct {
	protocols.Protocol
	node *node
}

func (s *simulation) withLog(n *node, agent protocols.Protocol) protocols.Protocol {
	if !s.Record.Log.allowsNode(n.id) {
		return agent
	}
	if overhearer, ok := agent.(protocols.Overhearer); ok {
		return &overhearingLogged{logged{agent, n}, overhearer}
	}
	return &logged{agent, n}
}

type overhearingLogged struct {
	logged
	protocols.Overhearer
}

func (l *logged) Unwrap() protocols.Protocol { return l.Protocol }

func (l *logged) Originate(p protocols.Packet) {
	l.node.logPacket("originate", nobody, p)
	l.Protocol.Originate(p)
}

func (l *logged) Receive(p protocols.Packet, from kernel.NodeID) {
	l.node.logPacket("receive", from, p)
	l.Protocol.Receive(p, from)
}

func (l *logged) SendFailed(p protocols.Packet, to kernel.NodeID) {
	l.node.logPacket("fail", to, p)
	l.Protocol.SendFailed(p, to)
}
