package terminode

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// maxAnchors bounds what a search collects; beyond it, the anchors that matter least go.
	maxAnchors = 48
	// A trail is fitted to a curve in stretches of so many positions.
	stretch = 8
	// maxFoundTowns keeps a path from the local view within a frame, with room for a payload.
	maxFoundTowns = 200
	// maxDoublings bounds the wait between searches.
	maxDoublings = 6
)

// search is the state of a path discovery packet. It is immutable: each change makes a new one.
type search struct {
	method string
	goal   contact
	// trail begins at the source and holds the anchors so far.
	trail  line
	fitted int // up to this index
	offer  int32

	// FAPDP.
	first   protocols.NodeID // the friend that the source asked
	tabu    int
	minDist float64

	// DRD.
	copies  int           // that this one may become
	veer    spatial.Point // where it heads first, if veering
	veering bool

	// GMPD with a local view.
	towns   []int
	heading int       // the next town
	walk    geo.Route // on the graph of towns
}

func (s *search) kind() string {
	switch s.method {
	case byFriends:
		return "fapd_request"
	case byDirection:
		return "drd_request"
	}
	return "gmpd_request"
}

func (s *search) bytes() int {
	const stateBytes = 12 // a method's own fields
	bytes := contactBytes + stateBytes + (len(s.trail)-1)*geo.PlaceBytes
	if s.method == byLocalMap {
		bytes += len(s.towns)*townBytes + s.walk.Bytes()
	}
	return bytes
}

// with returns the search with further anchors.
func (s search) with(anchors ...spatial.Point) *search {
	s.trail = slices.Concat(s.trail, anchors).thinned(maxAnchors - 1)
	s.fitted = min(s.fitted, len(s.trail)-1)
	return &s
}

// leavesTrail reports whether a node that only carries a search becomes one of its anchors.
func (c *config) leavesTrail(h *header) bool {
	return h.search.method == byDirection && h.InPerimeter() || h.search.method == byFriends && c.Friends.TrailAnchors
}

// past returns a search after it has passed a place. If it has been near there before, the loop is cut out.
func (c *config) past(s *search, place spatial.Point) *search {
	near := c.reach / 2
	if s.trail[len(s.trail)-1].Dist(place) <= near {
		return s
	}
	cut := *s
	for i := 1; i < len(s.trail) && c.Paths.CutLoops; i++ {
		if nearestOn(s.trail[i-1], s.trail[i], place).Dist(place) <= near {
			cut.trail, cut.fitted = s.trail[:i], min(s.fitted, i-1)
			break
		}
	}
	if len(cut.trail) > cut.fitted+stretch {
		cut.trail = slices.Concat(cut.trail[:cut.fitted], cut.trail[cut.fitted:].fitted(near/2))
		cut.fitted = len(cut.trail) - 1
	}
	return cut.with(place)
}

// wantsSearch reports whether it is time for a source to look for another path.
func (t *terminode) wantsSearch(r *routes) bool {
	due := r.nextSearch
	if due < kernel.Never && t.MaxPaths == 1 && t.workingPath(r) != nil {
		due += kernel.Time(t.Paths.SearchBackoff-1) * (due - r.lastSearch)
	}
	if t.node.Now() < max(due, t.settling()) {
		return false
	}
	inUse, discovered, badly := 0, false, false
	for _, p := range r.paths {
		discovered = discovered || !p.fallback
		if p.inUse {
			inUse, badly = inUse+1, badly || t.faresBadly(r, p)
		}
	}
	if t.Discovery == byAny && !discovered {
		return badly
	}
	return badly || inUse < t.MaxPaths || r.searches == 0
}

// discover starts a search, and reports whether it has made the data packet carry it.
func (t *terminode) discover(r *routes, p *protocols.Packet, h *header) bool {
	try, method := r.searches, t.Discovery
	r.searches, r.lastSearch = r.searches+1, t.node.Now()
	timeout := max(t.Paths.DiscoveryTimeout, t.allowance(t.likelyHops(r.source.Dist(r.goal.place))))
	r.nextSearch = t.node.Now() + geo.Jittered(t.node.Rand(), timeout<<min(try/2, maxDoublings), 0.25)
	if best := r.paths[0]; !best.ofTowns {
		t.simplify(r, best) // its ends may have moved
	}
	if t.wholeMap && t.lookUpOthers(r) || method == byMap {
		return false
	}
	if method == byAny {
		method = []string{byFriends, byFriends, byDirection}[try%3]
	}
	s := &search{method: method, goal: r.goal, trail: line{r.source}, first: geo.Nobody, minDist: math.Inf(1)}
	if method != byLocalMap && !t.makeOffer(s) {
		return false
	}
	const roomForSearch = 512
	rides := method == byFriends && t.config.Friends.Request == "data" && p.Bytes()+roomForSearch <= protocols.MaxBytes
	if !rides {
		h = t.newHeader(h.To, h.Place)
	}
	h.search, h.LeftHand = s, t.Paths.AlternateSides && try%2 == 1
	switch method {
	case byFriends:
		t.askFriend(r, h)
	case byDirection:
		t.aimSearch(r, h, try)
	default:
		t.startTour(h)
	}
	if !rides {
		t.forward(protocols.Packet{}, h)
	}
	return rides
}

// steer lets a node on the way direct a search. It returns false if it has disposed of the packet.
func (t *terminode) steer(h *header) bool {
	switch h.search.method {
	case byFriends:
		t.assist(h)
	case byDirection:
		return t.branch(h)
	default:
		return t.visitTown(h)
	}
	return true
}

// redirect begins a new leg of a search.
func (t *terminode) redirect(h *header, to contact, way course) {
	h.To, h.Place, h.course, h.passed = to.id, to.place, way, 0
	h.useTLR, h.relays, h.previous = false, nil, geo.Nobody
	h.TTL, h.cut = h.TTL+h.cut, 0
	h.Restart()
}

// answerSearch sends the path back from the destination, over its anchors in reverse.
func (t *terminode) answerSearch(h *header) {
	s := h.search
	anchors := []spatial.Point(s.trail[1:])
	switch {
	case s.method == byDirection, s.method == byFriends && t.config.Friends.TrailAnchors:
		anchors = append(slices.Clone(s.trail), t.node.Position()).fitted(t.reach / 2).anchors()
	case s.method == byLocalMap:
		towns := course{anchors: t.centres(withoutLoops(s.towns))}
		anchors = towns.between(s.trail[0], t.node.Position()).thinned(maxFoundTowns).anchors()
	}
	h.course = course{anchors: anchors}
	t.reply(h, &pathReply{method: s.method, anchors: anchors, hops: h.hops, first: s.first, change: s.offer})
}

// pathReply brings a path to its source. Its anchors are those of its own header.
type pathReply struct {
	method     string
	anchors    []spatial.Point
	simplified bool
	hops       int32            // that the search or probe took
	first      protocols.NodeID // the friend that helped
	change     int32            // of the offer
}

func (*pathReply) describe() (string, int) { return "path_reply", 12 }

func (m *pathReply) arrive(t *terminode, h *header) {
	t.earn(m.change)
	r := t.findRoutes(h.from.id)
	if r == nil {
		return
	}
	event, hops := "simplified", m.hops
	if !m.simplified {
		event, hops = "found", h.hops
		t.thankFriend(m.first)
		r.doubtPlainGPF(float64(m.hops))
	}
	way := course{anchors: m.anchors, guided: true, start: r.source}
	p := t.findPath(r, way)
	if p == nil {
		p = t.store(r, event, m.method, way, hops)
	} else if !p.inUse && p.used < t.node.Now()-t.Paths.Lifetime/2 {
		t.presume(r, p, float64(hops)) // what is known of it is old
	}
	t.selectPaths(r)
	if t.worthSimplifying(r, p) {
		t.simplify(r, p)
	}
}
