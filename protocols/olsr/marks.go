package olsr

import "github.com/terminode-sim/terminode/protocols"

// marks is working space with a number for each node. Nothing in it outlives one use.
type marks struct {
	nodes []mark
	// marked lists the nodes that are set, in the order in which they were.
	marked     []protocols.NodeID
	candidates []candidate
}

type mark struct {
	set   bool
	value int32
}

func (s *shared) borrowMarks() *marks { return s.scratch.Get().(*marks) }

func (s *shared) returnMarks(m *marks) {
	for _, node := range m.marked {
		m.nodes[node] = mark{}
	}
	m.marked, m.candidates = m.marked[:0], m.candidates[:0]
	s.scratch.Put(m)
}

// add gives a node the value, unless it has one.
func (m *marks) add(node protocols.NodeID, value int32) {
	if !m.nodes[node].set {
		m.nodes[node] = mark{true, value}
		m.marked = append(m.marked, node)
	}
}
