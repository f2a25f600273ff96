package protocols

import "github.com/terminode-sim/terminode/spatial"

// The interfaces here are optional. They add to the output, and change no result.

// Anchored is a header that steers its packet toward an anchor, which the hops table shows.
type Anchored interface {
	// Anchor returns the current anchor, or false if there is none.
	Anchor() (spatial.Point, bool)
}

// BeanHolder is a Protocol that pays for forwarding. The nodes table shows its last balance.
type BeanHolder interface {
	// Beans returns the balance, or false if beans are not in use.
	Beans() (int64, bool)
}

// Befriender is a Protocol that keeps remote friends. The friends table shows its last list.
type Befriender interface {
	Friends() []NodeID
}
