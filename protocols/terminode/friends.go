package terminode

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// A friend is dropped after so many probes in a row go unanswered, or path requests in a row bring no path.
	maxMisses, maxFruitless = 2, 4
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
	velocity spatial.Point
	heard    kernel.Time // when it was at that place
	// via are the anchors of the path to it. It has none if plain GPF is known to work.
	via []spatial.Point
	standing
}

// standing is what a node has seen for itself of a friend.
type standing struct {
	misses    int
	fruitless int
	// shortfall is by what share the value of the path to it has lately been below a perfect path's.
	shortfall float64
	probed    bool
	// talksUntil is when it ceases to count as a correspondent.
	talksUntil kernel.Time
}

// rate takes one more measure of the path to a friend.
func (t *terminode) rate(f *friend, value float64) {
	hops := t.likelyHops(t.way(f).between(t.node.Position(), f.place).length())
	f.shortfall += float64((1 - min(1, float64(value*hops)) - f.shortfall) / 2)
}

func (t *terminode) way(f *friend) course {
	return course{anchors: f.via, guided: len(f.via) > 0, start: t.node.Position()}
}

// befriend keeps a node that this one exchanges data with as a friend, with a path that works and its value.
// Correspondents take up to half of the list, from the friends with the worst paths.
func (t *terminode) befriend(other contact, anchors []spatial.Point, value float64) {
	c, now := t.circle(), t.node.Now()
	if c == nil || !t.config.Friends.Correspondents {
		return
	}
	f := t.findFriend(other.id)
	if f == nil {
		if f = c.makeRoom(t.config.Friends.Size, now); f == nil {
			return
		}
		c.potential = slices.DeleteFunc(c.potential, func(f friend) bool { return f.id == other.id })
	}
	f.contact, f.velocity, f.heard, f.via = other, spatial.Point{}, now, anchors
	f.misses, f.probed, f.talksUntil = 0, true, now+t.Paths.Lifetime
	t.rate(f, value)
}

// makeRoom returns an empty entry for a new correspondent, or nil.
func (c *circle) makeRoom(size int, now kernel.Time) *friend {
	var worst *friend
	talking := 0
	for i := range c.friends {
		if f := &c.friends[i]; now < f.talksUntil {
			talking++
		} else if worst == nil || f.shortfall > worst.shortfall {
			worst = f
		}
	}
	switch {
	case 2*talking >= size:
		return nil
	case len(c.friends) < size:
		c.friends = append(c.friends, friend{})
		return &c.friends[len(c.friends)-1]
	}
	*worst = friend{}
	return worst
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
	c.friends = slices.DeleteFunc(c.friends, t.disappoints)
	t.selectFriends(t.config.Friends.Size)
	if c.rest--; 2*len(c.friends) < t.config.Friends.Size && c.rest <= 0 {
		t.discoverFriends()
	}
	var vaguest *friend
	for i, now := 0, t.node.Now(); i < len(c.friends); i++ {
		// Path feedback watches over correspondents.
		if f := &c.friends[i]; now >= f.talksUntil && (vaguest == nil || f.drift(now) > vaguest.drift(now)) {
			vaguest = f
		}
	}
	if vaguest != nil {
		t.probeFriend(vaguest)
	}
}

// disappoints is the evaluation of a friend: by the path to it, by its distance, and by the help that it has given.
func (t *terminode) disappoints(f friend) bool {
	return f.misses >= maxMisses || 1-f.shortfall < t.config.Friends.MinValue ||
		t.node.Now() >= f.talksUntil && !t.remote(f.place) || f.fruitless >= maxFruitless
}

// remote reports whether a place is at a fit distance for a remote friend: beyond TLR, and near enough to keep upkeep local.
func (t *terminode) remote(place spatial.Point) bool {
	distance := t.node.Position().Dist(place)
	return distance > 2*t.reach && distance <= t.config.Friends.Farthest*t.reach
}
