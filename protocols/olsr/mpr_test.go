package olsr

import (
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/protocols"
)

type ids = []protocols.NodeID

func TestMPRSelection(t *testing.T) {
	// The selecting node is 0, and its neighbours are 1, 2 and so on.
	for name, c := range map[string]struct {
		reach       []ids
		willingness []int
		coverage    int
		want        ids
	}{
		"no two-hop neighbours": {reach: []ids{{0, 2}, {0, 1}}},
		"sole providers first":  {reach: []ids{{10, 11}, {11, 12, 13}, {12, 13, 14}}, want: ids{1, 3}},
		"greatest reach":        {reach: []ids{{10}, {10, 11}, {11}}, want: ids{2}},
		"highest degree":        {reach: []ids{{10, 11}, {12}, {11, 12}}, want: ids{1, 3}},
		"willingness first":     {reach: []ids{{10}, {10, 11}, {11}}, willingness: []int{6, 3, 6}, want: ids{1, 3}},
		"always and never":      {reach: []ids{{}, {10, 11}, {11}}, willingness: []int{7, 0, 1}, want: ids{1, 3}},
		"twice covered":         {reach: []ids{{10, 11}, {10}, {10, 11}, {12}}, coverage: 2, want: ids{1, 3, 4}},
	} {
		r := &router{shared: &shared{settings: settings{MPRCoverage: max(1, c.coverage)}}}
		r.scratch.New = func() any { return &marks{nodes: make([]mark, 20)} }
		for i, reach := range c.reach {
			h := &hello{willingness: willDefault, symmetric: reach}
			if c.willingness != nil {
				h.willingness = c.willingness[i]
			}
			r.links.add(link{neighbour: protocols.NodeID(i + 1), symmetricUntil: second, hello: h})
		}
		r.selectMPRs(0)
		var got ids
		for _, l := range r.links.all {
			if l.mpr {
				got = append(got, l.neighbour)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: the MPRs are %v, not %v", name, got, c.want)
		}
	}
}

func TestTheDuplicateSetKnowsMessagesThatComeOutOfOrder(t *testing.T) {
	var w window
	for _, c := range []struct {
		seq           uint32
		first, newest bool
	}{{3, true, true}, {3, false, false}, {1, true, false}, {1, false, false}, {4, true, true}, {3, false, false},
		{2, true, false}, {100, true, true}, {69, true, false}, {68, false, false}} {
		if first, newest := w.add(c.seq); first != c.first || newest != c.newest {
			t.Errorf("message %d: first %v, newest %v", c.seq, first, newest)
		}
	}
}
