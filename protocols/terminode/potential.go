package terminode

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// requestRanges is how far away potential friends are sought, in radio ranges.
	requestRanges = 4
	maxPotential  = 24
	// maxVia bounds the anchors of the path to a friend's friend.
	maxVia = 3
	// maxRest bounds the rounds between two discoveries of potential friends.
	maxRest = 32
)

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
		t.sendNearby(contact{geo.Nobody, t.node.Position().Add(ray)}, course{}, friendsRequest{asker: t.asFriend(), wantsList: true})
		ray = spatial.Point{X: -ray.Y, Y: ray.X}
	}
}

// probeFriend tries plain GPF first, and from then on whatever path the friend is left with.
func (t *terminode) probeFriend(f *friend) {
	way := course{}
	if f.probed {
		way = t.way(f)
	}
	f.misses, f.probed = f.misses+1, true
	wantsList := t.config.Friends.Gossip && len(t.roles.circle.potential) < t.config.Friends.Size/2
	t.sendNearby(f.at(t.node.Now()), way, friendsRequest{probe: true, asker: t.asFriend(), wantsList: wantsList})
}

// sendNearby gives a message only the hops that a good path needs.
func (t *terminode) sendNearby(to contact, way course, m message) {
	h := t.newHeader(to.id, to.place)
	t.follow(h, way)
	h.TTL = min(h.TTL, 2+int32(1.5*t.likelyHops(way.between(h.from.place, to.place).length())))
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
		news.standing = standing{}
		c.potential = append(c.potential, news)
	}
}

// friendsRequest asks for a node's friends: whoever is near a place, or a friend that is being monitored.
type friendsRequest struct {
	probe, wantsList bool
	asker            friend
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
	answer, back := &friendsReply{probe: m.probe}, course{}
	if h.guided {
		back = h.reversed(t.node.Position())
	}
	if c := t.circle(); c != nil {
		m.asker.via = back.anchors
		t.hearOf(m.asker)
		for _, f := range c.friends {
			if m.wantsList && f.misses == 0 && len(f.via) <= maxVia {
				answer.friends = append(answer.friends, f)
			}
		}
	}
	if m.probe || t.config.Friends.Gossip || len(answer.friends) == 0 {
		answer.friends = slices.Insert(answer.friends, 0, t.asFriend())
	}
	t.sendNearby(h.from, back, answer)
}

type friendsReply struct {
	probe   bool
	friends []friend // the sender's, and perhaps the sender
}

func (m *friendsReply) describe() (string, int) {
	bytes := 0
	for _, f := range m.friends {
		bytes += friendBytes + len(f.via)*offsetBytes
	}
	if m.probe {
		return "friend_probe_reply", bytes
	}
	return "get_friends_reply", bytes
}

func (m *friendsReply) arrive(t *terminode, h *header) {
	here := t.node.Position()
	there := h.reversed(here).anchors
	if f := t.findFriend(h.from.id); f != nil && m.probe {
		delivery := 1 / float64(max(1, f.misses))
		f.misses, f.via = 0, there
		t.rate(f, pathValue(delivery, float64(h.hops), (t.node.Now()-m.friends[0].heard).Seconds(), len(there)))
	}
	for _, f := range m.friends {
		// The path to a friend's friend leads through the friend.
		f.via = slices.Concat(line{here}, there, line{h.from.place}, f.via, line{f.place}).fitted(t.reach).thinned(maxVia).anchors()
		t.hearOf(f)
	}
	if !m.probe {
		t.selectFriends((t.config.Friends.Size + 3) / 4) // leaving room for the other three replies
	}
}
