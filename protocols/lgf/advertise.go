package lgf

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
)

// advert is a restrictive hybrid route advertisement (3.1), or as much of one as fits a packet.
type advert struct {
	// items holds all that the sender offers for the ids from first up to, but without, end.
	items      []item
	first, end protocols.NodeID
	// interval is the maximum time until the sender's next advertisement.
	interval kernel.Time
	sender   *motion
}

// failure announces routes whose metric has become infinite (3.4).
type failure struct{ lost []protocols.NodeID }

// Sizes on the air.
const (
	advertBytes  = 2*geo.IDBytes + geo.TimeBytes + 4 // with type and count
	itemBytes    = geo.IDBytes + geo.PlaceBytes + 8  // with velocity, sequence number and metric
	failureBytes = 4
	// itemsPerPacket keeps a packet within protocols.MaxBytes.
	itemsPerPacket = 112
)

// lateness is how long jitter and a busy channel may hold up an advertisement before it counts as missed.
const lateness = 100 * kernel.Millisecond

func (r *router) motion() *motion {
	return &motion{r.node.Position(), r.node.Velocity(), r.node.Now()}
}

func (r *router) advertiseAt(due kernel.Time) {
	now := r.node.Now()
	r.nextAdvert = max(due, now) + geo.BroadcastJitter(r.node.Rand())
	r.node.After(r.nextAdvert-now, protocols.Timer{})
}

// advertise broadcasts the entries that are still within the scope one hop further on.
func (r *router) advertise() {
	now := r.node.Now()
	r.table = r.table.maintained(now)
	own := r.table.find(r.self)
	own.motion = r.motion()
	own.seq++

	items := make([]item, 0, len(r.table))
	farthest := 0.0
	for i := range r.table {
		e := &r.table[i]
		if int(e.metric) < r.Scope {
			items = append(items, e.item)
		}
		if e.metric == 1 {
			farthest = max(farthest, own.place.Dist(e.placeAt(now)))
		}
	}
	interval := r.interval(farthest)
	for first := protocols.NodeID(0); len(items) > 0; {
		a := &advert{items: items, first: first, end: math.MaxInt32, interval: interval, sender: own.motion}
		if len(items) > itemsPerPacket {
			a.items, a.end = items[:itemsPerPacket], items[itemsPerPacket].id
		}
		r.node.Broadcast(protocols.Control("advert", a, advertBytes+itemBytes*len(a.items)))
		items, first = items[len(a.items):], a.end
	}
	r.lastAdvert = now
	r.advertiseAt(now + interval)
}

// interval is the adaptive rate (3.5), given the distance to the farthest neighbour.
func (c *config) interval(farthest float64) kernel.Time {
	return max(c.MinInterval, min(kernel.Seconds((c.radioRange-farthest)/c.TuningSpeed), c.MaxInterval))
}

func (r *router) receiveAdvert(a *advert, from protocols.NodeID) {
	now, distance := r.node.Now(), r.node.Position().Dist(a.sender.place)
	r.table = r.table.merge(a, entry{
		next: from, inRange: distance <= r.radioRange,
		overdue: now + a.interval + lateness, expires: now + kernel.Time(r.MissedAdverts)*a.interval + lateness,
	}, now)

	// The sender may be the farthest neighbour now, which brings the next advertisement forward.
	if r.nextAdvert > r.lastAdvert+r.MinInterval+lateness {
		due := r.lastAdvert + r.interval(distance)
		if max(due, now)+lateness < r.nextAdvert {
			r.advertiseAt(due)
		}
	}
}

// SendFailed is link failure recovery (3.4). No packet that waits for the link
// is given another route, which the paper chooses for the sake of delay (6.1).
func (r *router) SendFailed(p protocols.Packet, to protocols.NodeID) {
	r.node.Drop(p, protocols.LinkFailed)
	for _, queued := range r.node.Withdraw(to) {
		r.node.Drop(queued, protocols.LinkFailed)
	}
	for lost := range slices.Chunk(r.table.breakLink(to), itemsPerPacket) {
		announcement := protocols.Control("link_failure", &failure{lost}, failureBytes+geo.IDBytes*len(lost))
		r.node.BroadcastAfter(geo.BroadcastJitter(r.node.Rand()), announcement)
	}
}
