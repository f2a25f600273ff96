package terminode

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
)

const (
	maxTallies = 256
	// memory is how many packets the estimate of a path's delivery looks back on, roughly.
	memory = 16
	// A source waits for a report at least this long before it asks again.
	patience = 900 * kernel.Millisecond
	// A path is doubted after so many requests for a report go unanswered, and broken after so many more.
	doubtedAfter, brokenAfter = 3, 10
	// A path that delivers less is broken too.
	leastDelivery = 0.2
	// hopWorth is the delay, in seconds, that counts as much as one more hop.
	hopWorth = 0.025
	// Two nodes are correspondents once a path between them has carried so many packets.
	frequent = 4
)

// stamp is on a data packet whose path is monitored.
type stamp struct {
	path        int32 // 0 for none
	count       int32 // of packets sent on it
	sent        kernel.Time
	wantsReport bool
}

const stampBytes = 4 + geo.TimeBytes

// measures is what feedback has told a source about a path.
type measures struct {
	delivered   float64 // a share
	hops, delay float64
	reports     int
	unanswered  int // requests for one, in a row
	nextRequest kernel.Time
	sent        int32
	last        report
}

// expect makes the measures hopeful, so that a short path gets its chance.
func (m *measures) expect(hops float64) {
	const perHop = 0.004 // seconds, on a quiet network
	m.delivered, m.hops, m.delay, m.reports, m.unanswered = 1, hops, perHop*hops, 0, 0
}

// delivery is the share of packets believed to arrive. Silence lowers it.
func (m *measures) delivery() float64 {
	silence := float64(max(0, min(m.unanswered, 100)-doubtedAfter))
	return max(0.01, m.delivered/(1+float64(silence/2)))
}

func (m *measures) broken() bool { return m.unanswered > brokenAfter || m.delivered < leastDelivery }

func (m *measures) tried() bool { return m.reports > 0 || m.unanswered > doubtedAfter }

// value grows with delivery, and falls with hops (which are also what beans pay for), delay and anchors.
func (p *path) value() float64 { return pathValue(p.delivery(), p.hops, p.delay, len(p.anchors)) }

func pathValue(delivery, hops, delay float64, anchors int) float64 {
	return delivery * delivery / (hops + delay/hopWorth + float64(float64(anchors)/4))
}

func (c *config) loses(p *path) bool { return 1-p.delivery() > c.Paths.BadLoss }

// faresBadly judges a path by loss, and by its hops against the straight line or, for the map's way, its own length.
func (c *config) faresBadly(r *routes, p *path) bool {
	metres := r.source.Dist(r.goal.place)
	if p.ofTowns {
		metres = r.shape(p.course).length()
	}
	return c.loses(p) || p.reports > 0 && p.hops > c.Paths.BadStretch*(1+metres/c.reach)
}

// allowance is the minimum time between requests over so many hops, which bounds the hops that they cause each second.
func (c *config) allowance(hops float64) kernel.Time {
	return kernel.Time(hops) * c.Paths.TimePerHop
}

func (t *terminode) stampFor(p *path) stamp {
	now := t.node.Now()
	p.sent++
	s := stamp{path: p.id, count: p.sent, sent: now, wantsReport: now >= p.nextRequest}
	if s.wantsReport {
		p.unanswered++
		p.nextRequest = now + max(patience+kernel.Seconds(2*p.delay), t.allowance(p.hops)/3)
	}
	return s
}

// tally is a destination's count of what one path has brought.
type tally struct {
	source protocols.NodeID
	report
	heard kernel.Time
}

// report holds totals, so that one which is lost takes nothing from the next.
type report struct {
	path           int32
	sent, received int32
	hops           int64
	delay          kernel.Time
}

func (report) describe() (string, int) { return "path_feedback", 16 }

// monitor counts a data packet at its destination, and reports if the source asks.
func (t *terminode) monitor(h *header) {
	if h.stamp.path == 0 {
		return
	}
	now, y := t.node.Now(), t.tallyFor(h.from.id, h.stamp.path)
	if y.received > 0 && y.sent == h.stamp.count {
		return // a lost acknowledgement made a copy
	}
	y.sent, y.received, y.heard = max(y.sent, h.stamp.count), y.received+1, now
	y.hops, y.delay = y.hops+int64(h.hops), y.delay+now-h.stamp.sent
	if !h.stamp.wantsReport {
		return
	}
	if received := float64(y.received); received >= frequent {
		value := pathValue(min(1, received/float64(y.sent)), float64(y.hops)/received, y.delay.Seconds()/received, len(h.anchors))
		t.befriend(h.from, h.reversed(t.node.Position()).anchors, value)
	}
	t.reply(h, y.report)
}

func (t *terminode) tallyFor(source protocols.NodeID, path int32) *tally {
	all, oldest := t.role().tallies, 0
	for i := range all {
		if all[i].source == source && all[i].path == path {
			return &all[i]
		}
		if all[i].heard < all[oldest].heard {
			oldest = i
		}
	}
	if len(all) == 0 || len(all) < maxTallies && all[oldest].heard > t.node.Now()-2*t.Paths.Lifetime {
		oldest, t.roles.tallies = len(all), append(all, tally{})
	}
	t.roles.tallies[oldest] = tally{source: source, report: report{path: path}}
	return &t.roles.tallies[oldest]
}

func (m report) arrive(t *terminode, h *header) {
	r := t.findRoutes(h.from.id)
	if r == nil {
		return
	}
	for _, p := range r.paths {
		if p.id == m.path && m.sent > p.last.sent {
			p.learn(m)
			// A new path is watched more closely.
			p.nextRequest = t.node.Now() + max(t.Paths.FeedbackInterval, t.allowance(p.hops))*kernel.Time(min(p.reports, 3))/3
			if m.received >= frequent && p == r.paths[0] {
				t.befriend(h.from, p.anchors, p.value())
			}
		}
	}
}

func (m *measures) learn(news report) {
	last := m.last
	m.last, m.unanswered = news, 0
	sent, received := float64(news.sent-last.sent), float64(news.received-last.received)
	if received <= 0 || news.hops < last.hops {
		return // the destination has begun a new tally
	}
	m.reports++
	blend := func(old *float64, sample, weight float64) { *old += float64(weight * (sample - *old)) }
	blend(&m.delivered, min(1, received/sent), sent/(sent+min(memory, 4+float64(last.sent))))
	weight := max(0.5, 1/float64(m.reports))
	blend(&m.hops, float64(news.hops-last.hops)/received, weight)
	blend(&m.delay, (news.delay-last.delay).Seconds()/received, weight)
}
