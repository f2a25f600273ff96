package olsr

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// link is all that is known of one neighbour: its link, neighbour, two-hop and MPR selector tuples.
type link struct {
	neighbour protocols.NodeID
	mpr       bool
	pending   bool // hysteresis does not trust the link

	symmetricUntil kernel.Time // L_SYM_time
	heardUntil     kernel.Time // L_ASYM_time
	lostUntil      kernel.Time // L_LOST_LINK_time
	keepUntil      kernel.Time // L_time
	selectorUntil  kernel.Time // MS_time

	// hello is the latest. Each one lists every link, lost ones too, so it supersedes the earlier.
	hello *hello
	// selectedOn is the HELLO on which the MPRs were last selected, or nil if the link was not symmetric.
	selectedOn *hello
	quality    *quality // only with hysteresis
}

func (l *link) symmetric(now kernel.Time) bool {
	return now < l.symmetricUntil && now >= l.lostUntil && !l.pending
}

// selector reports whether the neighbour has selected this node as an MPR.
func (l *link) selector(now kernel.Time) bool { return now < l.selectorUntil && l.symmetric(now) }

// lose takes a link out of use, and advertises it as lost until the given time.
func (r *router) lose(l *link, until kernel.Time) {
	l.lostUntil, l.selectorUntil = until, 0
	r.version++
}

// linkSet holds links in the order of their neighbours. A pointer to one is good until the set changes.
type linkSet struct {
	all []link
	// neighbours repeats the ids, so that a search reads few cache lines.
	neighbours []protocols.NodeID
}

func (s *linkSet) find(neighbour protocols.NodeID) *link {
	if i, found := slices.BinarySearch(s.neighbours, neighbour); found {
		return &s.all[i]
	}
	return nil
}

func (s *linkSet) add(l link) *link {
	i, _ := slices.BinarySearch(s.neighbours, l.neighbour)
	s.all, s.neighbours = slices.Insert(s.all, i, l), slices.Insert(s.neighbours, i, l.neighbour)
	return &s.all[i]
}

func (s *linkSet) forget(now kernel.Time) {
	for i := len(s.all) - 1; i >= 0; i-- {
		if now >= s.all[i].keepUntil {
			s.all, s.neighbours = slices.Delete(s.all, i, i+1), slices.Delete(s.neighbours, i, i+1)
		}
	}
}
