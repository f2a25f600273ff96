package terminode

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	maxDestinations = 256
	// spare paths are kept beside those in use.
	spare = 3
	// A path in use is worth at least this share of the best.
	leastValue = 0.25
	// Two paths are independent if less than this share of one is within a radio range or two of the other.
	mostShared = 0.6
)

// routes is a source's route cache for one destination.
type routes struct {
	source spatial.Point
	goal   contact
	used   kernel.Time
	paths  []*path // the best first

	sourceTown, goalTown   whereabouts
	searches               int // since the cache was made
	lastSearch, nextSearch kernel.Time
	asked                  []protocols.NodeID // friends
	probed                 []probed
}

// path is an anchored path and what its source knows of it.
type path struct {
	course
	id     int32
	method string
	// fallback marks plain GPF or the map's best way, which is never deleted for faring badly.
	fallback bool
	inUse    bool
	used     kernel.Time
	credit   float64 // toward the next packet
	measures
}

func (r *routes) shape(c course) line { return c.between(r.source, r.goal.place) }

func (t *terminode) findRoutes(to protocols.NodeID) *routes {
	if t.roles != nil {
		for _, r := range t.roles.routes {
			if r.goal.id == to {
				return r
			}
		}
	}
	return nil
}

// useRoutes finds or makes the cache for a destination, in place of the longest unused if there is no room.
func (t *terminode) useRoutes(goal contact) *routes {
	r, all := t.findRoutes(goal.id), &t.role().routes
	if r == nil {
		if len(*all) == 0 {
			t.after(t.Paths.Lifetime, pathsTimer)
		} else if len(*all) == maxDestinations {
			oldest := slices.MinFunc(*all, func(a, b *routes) int { return cmp.Compare(a.used, b.used) })
			t.forgetRoutes(func(r *routes) bool { return r == oldest })
		}
		r = new(routes)
		*all = append(*all, r)
	}
	r.source, r.goal, r.used = t.node.Position(), goal, t.node.Now()
	if t.wholeMap {
		t.lookUp(r)
	} else if len(r.paths) == 0 {
		t.addPath(r, byGPF, course{}, 0).fallback = true
	}
	return r
}

func (t *terminode) forgetRoutes(unwanted func(*routes) bool) {
	t.roles.routes = slices.DeleteFunc(t.roles.routes, func(r *routes) bool {
		t.deletePaths(r, func(*path) bool { return unwanted(r) })
		return unwanted(r)
	})
}

func (t *terminode) forgetIdlePaths() {
	oldest := t.node.Now() - t.Paths.Lifetime
	t.forgetRoutes(func(r *routes) bool { return r.used < oldest })
	for _, r := range t.roles.routes {
		t.deletePaths(r, func(p *path) bool { return p.used < oldest && !p.inUse && !p.fallback })
	}
	if len(t.roles.routes) > 0 {
		t.after(t.Paths.Lifetime/2, pathsTimer)
	}
}

// choosePath puts a data packet on one of its destination's paths, and seeks more if those do not suffice.
func (t *terminode) choosePath(p *protocols.Packet, h *header) {
	r := t.useRoutes(contact{h.To, h.Place})
	if !t.monitored {
		t.follow(h, r.paths[0].course)
		return
	}
	t.deletePaths(r, func(p *path) bool { return p.broken() && !p.fallback })
	t.selectPaths(r)
	if t.wantsSearch(r) && t.discover(r, p, h) {
		return
	}
	chosen := r.split()
	t.follow(h, chosen.course)
	h.stamp, chosen.used = t.stampFor(chosen), t.node.Now()
}

// split deals out packets in proportion to the square of the paths' values.
func (r *routes) split() (chosen *path) {
	total := 0.0
	for _, p := range r.paths {
		if p.inUse {
			total += float64(p.value() * p.value())
		}
	}
	for _, p := range r.paths {
		if p.inUse {
			if p.credit += float64(p.value()*p.value()) / total; chosen == nil || p.credit > chosen.credit {
				chosen = p
			}
		}
	}
	chosen.credit--
	return chosen
}

// selectPaths puts the best paths to use that are independent of each other.
func (t *terminode) selectPaths(r *routes) {
	slices.SortStableFunc(r.paths, func(a, b *path) int { return cmp.Compare(b.rank(), a.rank()) })
	chosen := 0
	for i, p := range r.paths {
		use := i == 0 || chosen < t.MaxPaths && p.value() >= leastValue*r.paths[0].value() &&
			!slices.ContainsFunc(r.paths[:i], func(better *path) bool { return better.inUse && t.overlap(r, p, better) })
		if use {
			chosen++
		}
		if use != p.inUse {
			p.inUse, p.credit = use, 0
			t.record(r, p, map[bool]string{true: "selected", false: "shelved"}[use])
		}
	}
}

// rank favours a path in use a little, so that noise does not swap two that are alike.
func (p *path) rank() float64 {
	if p.inUse {
		return 1.03 * p.value()
	}
	return p.value()
}

func (t *terminode) overlap(r *routes, a, b *path) bool {
	return r.shape(a.course).shared(r.shape(b.course), 1.5*t.reach) > mostShared
}

func (t *terminode) findPath(r *routes, c course) *path {
	for _, p := range r.paths {
		if p.guided == c.guided && sameAnchors(p.anchors, c.anchors, t.reach/2) {
			return p
		}
	}
	return nil
}

// addPath stores a path that was found, with the hops it took, or 0 if it is untried.
func (t *terminode) addPath(r *routes, method string, c course, hops int32) *path {
	return t.store(r, "found", method, c, hops)
}

func (t *terminode) store(r *routes, event, method string, c course, hops int32) *path {
	if len(r.paths) >= t.MaxPaths+spare {
		worst := t.leastUseful(r)
		t.deletePaths(r, func(p *path) bool { return p == worst })
	}
	p := &path{course: c, id: t.nextSerial(), method: method, used: t.node.Now()}
	t.presume(r, p, cmp.Or(float64(hops), t.likelyHops(r.shape(c).length())))
	r.paths = append(r.paths, p)
	t.record(r, p, event)
	return p
}

// presume gives an untried path hopeful measures, unless it runs where a tried one does.
func (t *terminode) presume(r *routes, p *path, hops float64) {
	p.expect(hops)
	for _, known := range r.paths {
		if known != p && known.tried() && t.overlap(r, p, known) {
			p.delivered, p.delay = max(known.delivery(), leastDelivery), known.delay/known.hops*hops
			return
		}
	}
}

// doubtPlainGPF supposes, until a report says otherwise, that plain GPF takes no fewer hops than a search did.
func (r *routes) doubtPlainGPF(hops float64) {
	for _, p := range r.paths {
		if !p.guided && p.reports == 0 {
			p.hops = max(p.hops, hops)
		}
	}
}

// leastUseful returns the worst spare path that a better one resembles, or else the worst.
func (t *terminode) leastUseful(r *routes) (worst *path) {
	for i, p := range slices.Backward(r.paths) {
		if p.inUse || p.fallback {
			continue
		}
		if slices.ContainsFunc(r.paths[:i], func(better *path) bool { return t.overlap(r, p, better) }) {
			return p
		}
		worst = cmp.Or(worst, p)
	}
	return worst
}

func (t *terminode) deletePaths(r *routes, unwanted func(*path) bool) {
	r.paths = slices.DeleteFunc(r.paths, func(p *path) bool {
		if unwanted(p) {
			t.record(r, p, "deleted")
			return true
		}
		return false
	})
}

// record writes to the paths table. Plain GPF is no discovered path.
func (t *terminode) record(r *routes, p *path, event string) {
	if p.guided {
		t.node.RecordPath(r.goal.id, event, p.method, p.anchors)
	}
}

// likelyHops supposes that a hop covers two thirds of the radio's range.
func (c *config) likelyHops(metres float64) float64 { return 1 + 1.5*metres/c.reach }

// workingPath returns the best anchored path that this node has for a destination, if it is known to deliver.
func (t *terminode) workingPath(r *routes) *path {
	if r == nil || len(r.paths[0].anchors) == 0 || r.paths[0].reports == 0 || t.loses(r.paths[0]) {
		return nil
	}
	return r.paths[0]
}
