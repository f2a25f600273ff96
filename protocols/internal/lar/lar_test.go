package lar

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

const second = kernel.Second

func TestTheWaitDoublesUpToItsLimit(t *testing.T) {
	s := Defaults()
	for earlier, want := range map[int]kernel.Time{0: second / 2, 1: second, 4: 8 * second, 5: 10 * second, 999: 10 * second} {
		if got := s.Timeout(earlier); got != want {
			t.Errorf("after %d requests: %v, want %v", earlier, got, want)
		}
	}
	s.RequestTimeout = 11 * second
	if s.Prepare("lar1", protocols.World{Range: 250}) == nil {
		t.Error("a first wait above the limit was accepted")
	}
}

func TestTheLatestSightingIsKeptForItsLifetime(t *testing.T) {
	s, latest := Sightings{Lifetime: 10 * second}, &Sighting{At: 5 * second}
	s.Note(7, latest)
	s.Note(7, &Sighting{At: 4 * second})
	if s.Of(7, 14*second) != latest || s.Of(7, 15*second) != nil || s.Of(8, 0) != nil {
		t.Error("node 7 must be known from its later sighting, until 15 s")
	}
	for id := range protocols.NodeID(1000) {
		s.Note(id, &Sighting{At: kernel.Time(id) * second})
	}
	if kept := s.latest.Len(); kept > 32 {
		t.Errorf("%d sightings are kept, of which 10 are live", kept)
	}
}

func TestOnlyTheFirstCopiesOfTheLatestRequestAreAnswered(t *testing.T) {
	var a Answers
	for i, c := range []struct {
		origin       protocols.NodeID
		request, seq uint32 // seq is 0 for no answer
	}{{1, 1, 1}, {2, 1, 2}, {1, 1, 1}, {1, 1, 0}, {1, 3, 3}, {1, 2, 0}, {1, 3, 3}} {
		if seq, due := a.Due(c.origin, c.request, 2); due != (c.seq != 0) || due && uint32(seq) != c.seq {
			t.Errorf("copy %d: number %d, due %v; want %d", i, seq, due, c.seq)
		}
	}
}
