package protocols

import "github.com/terminode-sim/terminode/spatial"

// Anchored is a header that steers its packet toward an anchor, which the hops table shows.
// It is optional, and changes no result.
type Anchored interface {
	// Anchor returns the current anchor, or false if there is none.
	Anchor() (spatial.Point, bool)
}
