package sim

import (
	"slices"
	"sort"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// Group is a named run of nodes. A run's groups are in order and hold every node once. One may be empty.
type Group struct {
	Name  string
	First kernel.NodeID
	Nodes int
	// Power is the transmit power of its radios, in watts.
	Power float64
	// Family names the protocols that can read each other's packets.
	Family string
}

// End returns the first node after the group.
func (g *Group) End() kernel.NodeID { return g.First + kernel.NodeID(g.Nodes) }

// GroupOf returns the index in groups of the one that holds the node.
func GroupOf(groups []Group, node kernel.NodeID) int {
	return sort.Search(len(groups), func(i int) bool { return node < groups[i].End() })
}

// groupName returns "" if the run has no groups.
func (c *Config) groupName(node kernel.NodeID) string {
	if len(c.Groups) == 0 {
		return ""
	}
	return c.Groups[GroupOf(c.Groups, node)].Name
}

// separated shields a protocol from the packets of other families, as different UDP ports would.
type separated struct {
	protocols.Protocol
	node   *node
	family string
}

// overhearingSeparated is separated for a protocol that overhears.
type overhearingSeparated struct{ separated }

// separate returns the agent as it is if all groups are of its family.
func (s *simulation) separate(n *node, agent protocols.Protocol) protocols.Protocol {
	if len(s.Groups) == 0 {
		return agent
	}
	family := s.Groups[GroupOf(s.Groups, n.id)].Family
	if !slices.ContainsFunc(s.Groups, func(g Group) bool { return g.Nodes > 0 && g.Family != family }) {
		return agent
	}
	if _, ok := agent.(protocols.Overhearer); ok {
		return &overhearingSeparated{separated{agent, n, family}}
	}
	return &separated{agent, n, family}
}

func (s *separated) understands(sender kernel.NodeID) bool {
	groups := s.node.partition.sim.Groups
	return groups[GroupOf(groups, sender)].Family == s.family
}

func (s *separated) Receive(p protocols.Packet, from kernel.NodeID) {
	switch {
	case s.understands(from):
		s.Protocol.Receive(p, from)
	case p.IsData() && p.Dst() == s.node.id:
		s.node.Deliver(p)
	default:
		s.node.Drop(p, otherProtocol)
	}
}

func (s *separated) Unwrap() protocols.Protocol { return s.Protocol }

func (s *overhearingSeparated) Overhear(p protocols.Packet, from, to kernel.NodeID) {
	if s.understands(from) {
		s.Protocol.(protocols.Overhearer).Overhear(p, from, to)
	}
}

// otherProtocol is why a node drops data that it should forward for another family.
const otherProtocol protocols.Reason = "other_protocol"

// innermost returns the protocol inside all wrappers.
func innermost(agent protocols.Protocol) protocols.Protocol {
	for {
		wrapper, ok := agent.(interface{ Unwrap() protocols.Protocol })
		if !ok {
			return agent
		}
		agent = wrapper.Unwrap()
	}
}
