package terminode

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	maxProbed = 16
	// A candidate must be shorter than its path by this share, as well as by half a radio range.
	leastSaving = 0.03
)

// probed is a candidate path that was tried lately.
type probed struct {
	anchors []spatial.Point
	at      kernel.Time
}

// candidates returns versions of a line that have fewer anchors. Any may be better or worse.
func (c *config) candidates(l line) []line {
	fitted := l.fitted(c.reach / 2)
	all := []line{fitted}
	if last := len(fitted) - 2; last > 0 && c.Paths.Shortcuts {
		all = append(all, fitted.taut(1), fitted.taut(-1), fitted.thinned(last-1),
			slices.Delete(slices.Clone(fitted), 1, 2), slices.Delete(slices.Clone(fitted), last, last+1))
	}
	return slices.DeleteFunc(all, func(shorter line) bool {
		return len(shorter) == len(l) || len(shorter) < len(fitted) && shorter.length() > fitted.length()-max(float64(c.reach/2), float64(leastSaving*fitted.length()))
	})
}

// worthSimplifying is true of a path in use, and of another unless it is much longer than the best or runs beside a shorter one.
func (t *terminode) worthSimplifying(r *routes, p *path) bool {
	return p.inUse || !slices.ContainsFunc(r.paths, func(q *path) bool {
		return q.guided && q.hops < p.hops && (t.MaxPaths == 1 && 1.5*q.hops < p.hops || t.overlap(r, p, q))
	})
}

// simplify probes the candidates of a path. A probe may take no more hops than the path, so a bad one costs little.
func (t *terminode) simplify(r *routes, p *path) {
	if !t.Paths.Simplify {
		return
	}
	now := t.node.Now()
	r.probed = slices.DeleteFunc(r.probed, func(old probed) bool { return old.at < now-t.Paths.Lifetime/2 })
	for _, candidate := range t.candidates(r.shape(p.course)) {
		way := course{anchors: candidate.anchors(), guided: true, start: r.source}
		tried := slices.ContainsFunc(r.probed, func(old probed) bool { return sameAnchors(old.anchors, way.anchors, t.reach/2) })
		if tried || t.findPath(r, way) != nil {
			continue
		}
		r.probed = append(r.probed[max(0, len(r.probed)+1-maxProbed):], probed{way.anchors, now})
		h := t.newHeader(r.goal.id, r.goal.place)
		t.follow(h, way)
		h.TTL = min(h.TTL, int32(p.hops)+2)
		t.send(h, pathProbe{method: p.method})
	}
}

// pathProbe tries a candidate path.
type pathProbe struct {
	method string
	detour int // the hops that it has taken in perimeter mode
}

// strays counts a probe's hop in perimeter mode, and reports whether it is one too many.
// A path that depends on a long walk may work once, and would often lose its way.
func (c *config) strays(h *header) bool {
	probe, ok := h.message.(pathProbe)
	if !ok || !h.InPerimeter() || c.Paths.ProbeDetour == 0 {
		return false
	}
	probe.detour++
	h.message = probe
	return probe.detour > c.Paths.ProbeDetour
}

func (pathProbe) describe() (string, int) { return "path_probe", 4 }

func (m pathProbe) arrive(t *terminode, h *header) {
	t.reply(h, &pathReply{method: m.method, anchors: h.anchors, hops: h.hops, simplified: true})
}
