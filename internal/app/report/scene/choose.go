package scene

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/terminode-sim/terminode/export"
)

type packetID struct{ flow, seq int64 }

func idOf(row export.Row) packetID { return packetID{row.Int(0), row.Int(1)} }

// packetSet has a bit for each packet, since a run may have hundreds of millions.
type packetSet map[packetID]uint64

func (s packetSet) add(id packetID) { s[packetID{id.flow, id.seq / 64}] |= 1 << (id.seq & 63) }

func (s packetSet) has(id packetID) bool {
	return s[packetID{id.flow, id.seq / 64}]&(1<<(id.seq&63)) != 0
}

// A chooser samples packets evenly from each flow and fate, so that a rare way to die is still there to look at.
// It keeps every packet until it has more than it needs, and then cuts down the largest groups.
type chooser struct {
	needed, kept, perGroup int
	random                 *rand.Rand
	index                  map[group]int
	groups                 []reservoir
}

type group struct {
	flow int64
	fate string
}

type reservoir struct {
	offered int
	kept    []*packet
}

func newChooser(needed int) *chooser {
	return &chooser{needed: needed, perGroup: needed, random: rand.New(rand.NewPCG(1, 1)), index: map[group]int{}}
}

// offer calls read only for a packet that it keeps.
func (c *chooser) offer(g group, read func() *packet) {
	if _, known := c.index[g]; !known {
		c.index[g], c.groups = len(c.groups), append(c.groups, reservoir{})
	}
	r := &c.groups[c.index[g]]
	r.offered++
	if len(r.kept) < c.perGroup {
		r.kept, c.kept = append(r.kept, read()), c.kept+1
	} else if slot := c.random.IntN(r.offered); slot < c.perGroup {
		r.kept[slot] = read()
	}
	for c.kept > 2*c.needed && c.perGroup > 1 {
		c.halve()
	}
}

func (c *chooser) halve() {
	c.perGroup = (c.perGroup + 1) / 2
	for i := range c.groups {
		if r := &c.groups[i]; len(r.kept) > c.perGroup {
			c.random.Shuffle(len(r.kept), func(a, b int) { r.kept[a], r.kept[b] = r.kept[b], r.kept[a] })
			c.kept -= len(r.kept) - c.perGroup
			r.kept = slices.Delete(r.kept, c.perGroup, len(r.kept))
		}
	}
}

// ranked returns one packet of each group, then a second of each, and so on: any first few are a fair choice.
func (c *chooser) ranked() []*packet {
	var all []*packet
	for _, r := range c.groups {
		for rank, i := range c.random.Perm(len(r.kept)) {
			r.kept[i].rank = float64(rank) + c.random.Float64()
		}
		all = append(all, r.kept...)
	}
	slices.SortStableFunc(all, func(a, b *packet) int { return cmp.Compare(a.rank, b.rank) })
	return all
}

// favouring merges two rankings so that the first has five of every six places, for as long as both last.
func favouring(first, second []*packet) []*packet {
	const share = 5
	var all []*packet
	for len(first) > 0 && len(second) > 0 {
		taken := min(share, len(first))
		all = append(append(all, first[:taken]...), second[0])
		first, second = first[taken:], second[1:]
	}
	return slices.Concat(all, first, second)
}
