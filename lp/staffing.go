package lp

import "math/bits"

const (
	// muchIdling is the share of a shift that a thread must idle before fewer are tried.
	muchIdling = 0.4
	// longestCalm is the most shifts between two trials.
	longestCalm = 64
)

// staffing chooses how many threads run the processes. When another program takes a core, the
// process on it stalls for milliseconds at a time and all others wait, so half the threads are faster.
// It therefore tries fewer or more for one shift, keeps the faster, and tries less often after each failure.
type staffing struct {
	most int
	// folds is how often most is halved now, and settled how often outside trials.
	folds, settled int
	// rate is the recent work a second outside trials.
	rate float64
	// calm counts the shifts since the last trial, and wanted how many must pass before the next.
	calm, wanted int
	triedFewer   bool
	// leap is how many halvings the last trial of fewer threads made. Half may still be too many for the free cores.
	leap int
}

func newStaffing(most int) *staffing { return &staffing{most: most, wanted: 1} }

func (s *staffing) threads() int { return (s.most-1)>>s.folds + 1 }

// review takes the work a second of the last shift, and the share of it for which the idlest thread had nothing to do.
func (s *staffing) review(rate, idling float64) {
	if s.folds != s.settled {
		if s.calm = 0; rate > s.rate {
			s.settled, s.rate, s.wanted, s.leap = s.folds, rate, 2, 0
		} else {
			s.folds, s.wanted = s.settled, min(2*s.wanted, longestCalm)
		}
		return
	}
	// A slow shift may have held the work between epochs, which is not counted, so it is believed only in part.
	s.rate = max(rate, (s.rate+rate)/2)
	if s.calm++; s.calm < s.wanted {
		return
	}
	fewer, more := s.threads() > 1 && idling > muchIdling, s.folds > 0
	switch {
	case fewer && (!more || !s.triedFewer):
		s.leap = s.leap%bits.Len(uint(s.threads()-1)) + 1
		s.folds, s.triedFewer = s.folds+s.leap, true
	case more:
		s.folds, s.triedFewer = s.folds-1, false
	}
}
