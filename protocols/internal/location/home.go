package location

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	updateTimer = -1 // any other timer's Arg is the node that a query is about
	maxRecords  = 256
	// A node that stays put still updates on every so-manieth chance, since its record's keepers may leave.
	refreshEvery = 3
	// settling lets neighbour tables fill before the first update.
	settling = 3 * kernel.Second
	// registration is the time allowed for each node's first update, so that a small network is ready soon.
	registration = 20 * kernel.Millisecond
)

// vhr is one node's part in the service: it keeps its own home informed,
// keeps records for the homes it is in, and asks for those it talks to.
type vhr struct {
	*Config
	node protocols.Node
	host Host

	reported spatial.Point
	skipped  int
	records  []record
	peers    []*peer
}

// home hashes an id to the centre of its home region, which is one radio range wide. Towns
// stay inhabited while nodes move; without them, the best guess is where some node began.
func (c *Config) home(id protocols.NodeID) spatial.Point {
	hash := kernel.NewRand(0, id, "home")
	if towns := c.world.Towns; len(towns) > 0 {
		town := towns[hash.IntN(len(towns))]
		return town.Centre.Add(spatial.Point{X: hash.Uniform(-0.5, 0.5), Y: hash.Uniform(-0.5, 0.5)}.Scale(town.Reach))
	}
	if places := c.world.Inhabited; len(places) > 0 {
		return places[hash.IntN(len(places))]
	}
	return c.world.Area.Centre()
}

func (v *vhr) inRegion(home spatial.Point) bool { return v.node.Position().Dist(home) <= v.world.Range }

func (v *vhr) own() record { return record{v.node.ID(), v.node.Position(), v.node.Now()} }

func (v *vhr) after(delay kernel.Time, arg int32) {
	v.node.After(delay, protocols.Timer{Kind: TimerKind, Arg: arg})
}

func (v *vhr) start() {
	v.skipped = refreshEvery
	v.after(settling+v.node.Rand().Between(0, firstUpdatesSpread(v.updateInterval(), v.world)), updateTimer)
}

func firstUpdatesSpread(interval kernel.Time, world protocols.World) kernel.Time {
	return min(interval, kernel.Time(world.Nodes)*registration)
}

// RegisteredBy returns the time by which every node has sent its first update, however far its home.
func (s Settings) RegisteredBy(world protocols.World) kernel.Time {
	diagonal := world.Area.Min.Dist(world.Area.Max)
	return settling + firstUpdatesSpread(s.interval(diagonal/world.Range), world)
}

// interval grows with the way home, in radio ranges, so that the hops a node causes each second stay bounded.
func (s Settings) interval(ranges float64) kernel.Time {
	return s.UpdateInterval + kernel.Seconds(ranges*s.UpdatePerRange.Seconds())
}

func (v *vhr) updateInterval() kernel.Time {
	return v.settings.interval(v.node.Position().Dist(v.home(v.node.ID())) / v.world.Range)
}

func (v *vhr) update() {
	v.after(geo.Jittered(v.node.Rand(), v.updateInterval(), 0.25), updateTimer)
	own := v.own()
	if v.skipped++; v.skipped < refreshEvery && own.place.Dist(v.reported) < v.world.Range/4 {
		return
	}
	v.reported, v.skipped = own.place, 0
	v.host.Carry(&Message{Kind: kindUpdate, To: geo.Nobody, Place: v.home(own.id), record: own})
}

func (v *vhr) takes(m *Message) bool {
	switch {
	case m.To == v.node.ID():
		v.learn(m.record)
		return true
	case m.Kind == kindQuery:
		return (m.wanted == v.node.ID() || v.inRegion(m.Place)) && v.answer(m)
	}
	return false
}

// spread shares an update with the whole region, or asks it a query that this node cannot answer.
func (v *vhr) spread(m *Message) {
	if !v.hear(m) {
		v.node.BroadcastAfter(geo.BroadcastJitter(v.node.Rand()), protocols.Control(m.Kind, regional{m}, MessageBytes))
	}
}

// hear stores an update or tries a query, and reports whether it answered.
func (v *vhr) hear(m *Message) bool {
	if m.Kind == kindQuery {
		return v.answer(m)
	}
	v.store(m.record)
	return false
}

func (v *vhr) find(id protocols.NodeID) int {
	return slices.IndexFunc(v.records, func(r record) bool { return r.id == id })
}

func (v *vhr) store(news record) {
	i := v.find(news.id)
	if i < 0 && len(v.records) < maxRecords {
		v.records = append(v.records, news)
		return
	}
	if i < 0 {
		i = v.find(slices.MinFunc(v.records, func(a, b record) int { return cmp.Compare(a.at, b.at) }).id)
	}
	if news.at > v.records[i].at {
		v.records[i] = news
	}
}

func (v *vhr) answer(query *Message) bool {
	found := v.own()
	if query.wanted != found.id {
		i := v.find(query.wanted)
		if i < 0 {
			return false
		}
		found = v.records[i]
	}
	v.host.Carry(&Message{Kind: kindReply, To: query.record.id, Place: query.record.place, record: found})
	return true
}
