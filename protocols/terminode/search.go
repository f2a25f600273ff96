package terminode

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// maxAnchors bounds what a search collects; beyond it, the anchors that matter least go.
	maxAnchors = 24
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
	trail line
	offer int32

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
	return &s
}

// past returns the search after it has passed a place. If it has been near there before, the loop is cut out.
func (s *search) past(place spatial.Point, reach float64) *search {
	near := reach / 2
	if s.trail[len(s.trail)-1].Dist(place) <= near {
		return s
	}
	cut := *s
	for i := 1; i < len(s.trail); i++ {
		if nearestOn(s.trail[i-1], s.trail[i], place).Dist(place) <= near {
			cut.trail = s.trail[:i]
			break
		}
	}
	return cut.with(place)
}

// wantsSearch reports whether it is time for a source to look for another path.
func (t *terminode) wantsSearch(r *routes) bool {
	if t.node.Now() < max(r.nextSearch, t.settling()) {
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
	r.searches++
	r.nextSearch = t.node.Now() + geo.Jittered(t.node.Rand(), t.Paths.DiscoveryTimeout<<min(try/2, maxDoublings), 0.25)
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
	// Tries go round a void on alternate sides.
	h.search, h.LeftHand = s, try%2 == 1
	switch method {
	case byFriends:
		t.askFriend(r, h)
	case byDirection:
		t.aimSearch(r, s, try)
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
	h.Restart()
}

// answerSearch sends the path back from the destination, over its anchors in reverse.
func (t *terminode) answerSearch(h *header) {
	s := h.search
	anchors := []spatial.Point(s.trail[1:])
	switch s.method {
	case byDirection:
		anchors = append(slices.Clone(s.trail), t.node.Position()).fitted(t.reach / 2).anchors()
	case byLocalMap:
		towns := course{anchors: t.centres(withoutLoops(s.towns))}
		anchors = towns.between(s.trail[0], t.node.Position()).thinned(maxFoundTowns).anchors()
	}
	h.course = course{anchors: anchors}
	t.reply(h, &pathReply{method: s.method, anchors: anchors, first: s.first, change: s.offer})
}

// pathReply brings a path to its source. Its anchors are those of its own header.
type pathReply struct {
	method     string
	anchors    []spatial.Point
	simplified bool
	hops       int32            // of a probe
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
	}
	way := course{anchors: m.anchors, guided: true, start: r.source}
	p := t.findPath(r, way)
	if p == nil {
		p = t.store(r, event, m.method, way, hops)
	} else if !p.inUse && p.used < t.node.Now()-t.Paths.Lifetime/2 {
		t.presume(r, p, float64(hops)) // what is known of it is old
	}
	t.selectPaths(r)
	if !m.simplified || p.inUse || !slices.ContainsFunc(r.paths, func(q *path) bool { return q.hops < p.hops && t.overlap(r, p, q) }) {
		t.simplify(r, p)
	}
}
