package terminode

import (
	"cmp"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// requestRanges is how far away potential friends are sought, in radio ranges.
	requestRanges = 4
	// A friend is dropped beyond this many radio ranges, which keeps its upkeep local,
	farthestFriend = 10
	// or after so many probes in a row go unanswered, or path requests in a row bring no path.
	maxMisses, maxFruitless = 2, 4
	maxPotential            = 24
	// maxRest bounds the rounds between two discoveries of potential friends.
	maxRest = 32
)

// circle is a node's remote friends. Its neighbours are its close ones.
type circle struct {
	friends   []friend
	potential []friend
	// rest counts the rounds until the next discovery is allowed; lastRest is what it started from.
	rest, lastRest int
}

type friend struct {
	contact
	velocity  spatial.Point
	heard     kernel.Time // when it was at that place
	misses    int
	fruitless int
}

// friendBytes holds a contact, a time and a velocity.
const friendBytes = contactBytes + geo.TimeBytes + offsetBytes

// at predicts where a friend is. It will not keep its course for long.
func (f friend) at(now kernel.Time) contact {
	const longest = 30 * kernel.Second
	return contact{f.id, f.place.Add(f.velocity.Scale(min(now-f.heard, longest).Seconds()))}
}

// drift grows with how far the friend may be from where it was. One that stood still may have set out since.
func (f friend) drift(now kernel.Time) float64 {
	const restless = 3 // metres a second
	return (restless + f.velocity.Dist(spatial.Point{})) * (now - f.heard).Seconds()
}

func (t *terminode) asFriend() friend {
	return friend{contact: t.self(), velocity: t.node.Velocity(), heard: t.node.Now()}
}

// Friends lists the remote friends, for the friends table.
func (t *terminode) Friends() []protocols.NodeID {
	var ids []protocols.NodeID
	if c := t.circle(); c != nil {
		for _, f := range c.friends {
			ids = append(ids, f.id)
		}
	}
	return ids
}

// circle returns nil until friends management has started here.
func (t *terminode) circle() *circle {
	if t.roles == nil {
		return nil
	}
	return t.roles.circle
}

func (t *terminode) remoteFriends() (all []contact) {
	if c := t.circle(); c != nil {
		for _, f := range c.friends {
			all = append(all, f.at(t.node.Now()))
		}
	}
	return all
}

func (t *terminode) allFriends() []contact {
	all := t.remoteFriends()
	for _, n := range t.neighbours() {
		all = append(all, contact{n.ID, n.Place})
	}
	return all
}

func (t *terminode) findFriend(id protocols.NodeID) *friend {
	if c := t.circle(); c != nil {
		if i := indexOfFriend(c.friends, id); i >= 0 {
			return &c.friends[i]
		}
	}
	return nil
}

func indexOfFriend(friends []friend, id protocols.NodeID) int {
	return slices.IndexFunc(friends, func(f friend) bool { return f.id == id })
}

func (t *terminode) countRequest(id protocols.NodeID) {
	if f := t.findFriend(id); f != nil {
		f.fruitless++
	}
}

func (t *terminode) thankFriend(id protocols.NodeID) {
	if f := t.findFriend(id); f != nil {
		f.fruitless = 0
	}
}

// wakeFriends starts friends management at a node that needs friends before its first round.
// Under auto, no other node ever has one.
func (t *terminode) wakeFriends() {
	if t.role().circle != nil {
		return
	}
	t.roles.circle = new(circle)
	t.discoverFriends()
	if t.Discovery == byAny {
		t.after(t.config.Friends.Interval, friendsTimer)
	}
}

// manageFriends is one round of evaluation, selection, discovery and monitoring.
// It sends a bounded number of packets over a bounded distance, however large the network.
func (t *terminode) manageFriends() {
	t.after(geo.Jittered(t.node.Rand(), t.config.Friends.Interval, 0.25), friendsTimer)
	if t.role().circle == nil {
		t.wakeFriends()
		return
	}
	c := t.roles.circle
	c.friends = slices.DeleteFunc(c.friends, func(f friend) bool {
		return f.misses >= maxMisses || f.fruitless >= maxFruitless || !t.remote(f.place)
	})
	t.selectFriends(t.config.Friends.Size)
	if c.rest--; 2*len(c.friends) < t.config.Friends.Size && c.rest <= 0 {
		t.discoverFriends()
	}
	if len(c.friends) > 0 {
		now := t.node.Now()
		t.probeFriend(slices.MaxFunc(c.friends, func(a, b friend) int { return cmp.Compare(a.drift(now), b.drift(now)) }).id)
	}
}

// remote reports whether a place is at a fit distance for a remote friend.
func (t *terminode) remote(place spatial.Point) bool {
	distance := t.node.Position().Dist(place)
	return distance > t.reach && distance <= farthestFriend*t.reach
}

// selectFriends draws up to so many potential friends into the free places of the list.
func (t *terminode) selectFriends(most int) {
	c := t.roles.circle
	c.potential = slices.DeleteFunc(c.potential, func(f friend) bool { return !t.remote(f.place) || f.drift(t.node.Now()) > 2*t.reach })
	for ; most > 0 && len(c.friends) < t.config.Friends.Size && len(c.potential) > 0; most-- {
		i := drawFriend(t.node.Rand(), t.node.Position(), c.potential)
		c.friends = append(c.friends, c.potential[i])
		c.potential = slices.Delete(c.potential, i, i+1)
	}
}

// drawFriend chooses with a probability in proportion to 1/d², which makes the friends a small world.
func drawFriend(rand *kernel.Rand, here spatial.Point, potential []friend) int {
	total := 0.0
	for _, f := range potential {
		total += 1 / here.Dist2(f.place)
	}
	left := rand.Uniform(0, total)
	for i, f := range potential {
		if left -= 1 / here.Dist2(f.place); left < 0 {
			return i
		}
	}
	return len(potential) - 1
}

// discoverFriends sends requests toward four points in orthogonal directions.
func (t *terminode) discoverFriends() {
	c := t.roles.circle
	c.lastRest = min(2*c.lastRest+1, maxRest)
	c.rest = c.lastRest
	sin, cos := portable.SinCos(t.node.Rand().Uniform(0, 2*math.Pi))
	ray := spatial.Point{X: cos, Y: sin}.Scale(requestRanges * t.reach)
	for range 4 {
		t.sendNearby(contact{geo.Nobody, t.node.Position().Add(ray)}, friendsRequest{asker: t.asFriend()})
		ray = spatial.Point{X: -ray.Y, Y: ray.X}
	}
}

func (t *terminode) probeFriend(id protocols.NodeID) {
	f := t.findFriend(id)
	f.misses++
	t.sendNearby(f.at(t.node.Now()), friendsRequest{probe: true, asker: t.asFriend()})
}

// sendNearby gives a message only the hops that a good path needs.
func (t *terminode) sendNearby(to contact, m message) {
	h := t.newHeader(to.id, to.place)
	h.TTL = min(h.TTL, 2+int32(1.5*t.likelyHops(h.from.place.Dist(to.place))))
	t.send(h, m)
}

// hearOf takes news of a node's place: it tracks a friend, and makes any other a potential one.
func (t *terminode) hearOf(news friend) {
	c := t.roles.circle
	if news.id == t.node.ID() {
		return
	}
	for _, list := range [][]friend{c.friends, c.potential} {
		if i := indexOfFriend(list, news.id); i >= 0 {
			if news.heard > list[i].heard {
				list[i].place, list[i].velocity, list[i].heard = news.place, news.velocity, news.heard
			}
			return
		}
	}
	if t.remote(news.place) {
		if len(c.potential) == maxPotential {
			c.potential = slices.Delete(c.potential, 0, 1)
		}
		news.misses, news.fruitless = 0, 0
		c.potential = append(c.potential, news)
	}
}

// friendsRequest asks for a node's friends: whoever is near a place, or a friend that is being monitored.
type friendsRequest struct {
	probe bool
	asker friend
}

func (m friendsRequest) describe() (string, int) {
	if m.probe {
		return "friend_probe", offsetBytes
	}
	return "get_friends_request", offsetBytes
}

func (m friendsRequest) arrive(t *terminode, h *header) {
	if h.hops == 0 {
		return // no neighbour lies in that direction
	}
	answer := &friendsReply{probe: m.probe, friends: []friend{t.asFriend()}}
	if c := t.circle(); c != nil {
		t.hearOf(m.asker)
		answer.friends = slices.DeleteFunc(append(answer.friends, c.friends...), func(f friend) bool { return f.misses > 0 })
	}
	t.sendNearby(h.from, answer)
}

type friendsReply struct {
	probe   bool
	friends []friend // the sender and its friends
}

func (m *friendsReply) describe() (string, int) {
	bytes := len(m.friends) * friendBytes
	if m.probe {
		return "friend_probe_reply", bytes
	}
	return "get_friends_reply", bytes
}

func (m *friendsReply) arrive(t *terminode, h *header) {
	if f := t.findFriend(h.from.id); f != nil {
		f.misses = 0
	}
	for _, f := range m.friends {
		t.hearOf(f)
	}
	if !m.probe {
		t.selectFriends((t.config.Friends.Size + 3) / 4) // leaving room for the other three replies
	}
}
