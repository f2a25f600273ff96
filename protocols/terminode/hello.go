package terminode

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// maxListed keeps a HELLO within one frame.
	maxListed = 250
	// offsetBytes holds a neighbour's place relative to the sender's.
	offsetBytes = 4
)

// neighbours returns the last HELLOs of the nodes one hop away.
func (t *terminode) neighbours() []*geo.Hello { return t.table.Since(t.node.Now() - t.Lifetime) }

func (t *terminode) sayHello() {
	t.after(geo.Jittered(t.node.Rand(), t.HelloInterval, t.HelloJitter), helloTimer)
	neighbours := t.neighbours()
	hello := &geo.Hello{ID: t.node.ID(), At: t.node.Now(), Place: t.node.Position()}
	listed := min(len(neighbours), maxListed)
	bytes := contactBytes
	if t.TLR {
		hello.List(t.table.IDs()[:listed])
		bytes += listed * geo.IDBytes
	}
	if t.twoHopPlaces {
		places := make([]spatial.Point, listed)
		for i := range places {
			places[i] = neighbours[i].Place
		}
		hello.Places = &places
		bytes += listed * offsetBytes
	}
	t.said = hello
	t.node.Broadcast(protocols.Control("hello", hello, bytes))
}

// view is what geodesic forwarding goes by. By default the node stands where it last said it was, as its
// neighbours do, so that all of them agree on who is nearer and on the planar graph.
func (t *terminode) view() geo.View {
	place := t.node.Position()
	if t.OwnPlace == "announced" && t.said != nil && t.said.Place.Dist(place) < t.reach/4 {
		place = t.said.Place
	}
	view := geo.View{
		ID: t.node.ID(), Place: place, Neighbours: t.neighbours(),
		Blocks: t.blocks, Ball: t.ball, Sure: t.sure, EarlyGreedy: t.EarlyGreedy,
	}
	if t.DropLoops {
		view.Steps = &t.steps
	}
	return view
}

// nextLocal returns the next hop to a node at most two hops away, or Nobody.
func (t *terminode) nextLocal(to protocols.NodeID) protocols.NodeID {
	return t.nextLocalAvoiding(to, geo.Nobody)
}

// nextLocalAvoiding trusts the latest HELLO that lists the node, other than that of the avoided neighbour.
func (t *terminode) nextLocalAvoiding(to, avoided protocols.NodeID) protocols.NodeID {
	neighbours := t.neighbours()
	if t.table.Find(to) != nil {
		return to
	}
	if !t.SplitHorizon {
		avoided = geo.Nobody
	}
	for _, n := range neighbours {
		if n.MayList(to) {
			prefetch.Slice(n.Neighbours)
		}
	}
	next, latest := geo.Nobody, kernel.Time(-1)
	for _, n := range neighbours {
		if n.MayList(to) && n.At > latest && n.ID != avoided && slices.Contains(n.Neighbours, to) {
			next, latest = n.ID, n.At
		}
	}
	return next
}

// nearby lists the nodes within two hops whose places are known, those one hop away first.
func (t *terminode) nearby() []contact {
	neighbours := t.neighbours()
	known := make([]contact, 0, 4*len(neighbours))
	listed := map[protocols.NodeID]bool{t.node.ID(): true}
	for _, n := range neighbours {
		known, listed[n.ID] = append(known, contact{n.ID, n.Place}), true
	}
	for _, n := range neighbours {
		if n.Places == nil {
			continue
		}
		for i, id := range n.Neighbours {
			if !listed[id] {
				known, listed[id] = append(known, contact{id, (*n.Places)[i]}), true
			}
		}
	}
	return known
}
