package kernel

// Event is something due at a node.
//
// Events are ordered by Time, Kind, Origin and Counter. All four are facts of
// the model, so the order does not depend on which queue holds an event or
// on when it was put there.
type Event struct {
	Time Time
	// Arg means what the event's kind says it does.
	Arg uint64
	// Origin is the node that caused the event, and Counter tells that node's events apart.
	Origin  NodeID
	Counter uint32
	// Node is where the event happens.
	Node NodeID
	Kind uint8
}

func (e *Event) before(other *Event) bool {
	switch {
	case e.Time != other.Time:
		return e.Time < other.Time
	case e.Kind != other.Kind:
		return e.Kind < other.Kind
	case e.Origin != other.Origin:
		return e.Origin < other.Origin
	}
	return e.Counter < other.Counter
}
