package lp

import "testing"

// machine gives the rate and the idling of a number of threads when only so many cores are free.
func machine(threads, free int) (rate, idling float64) {
	if threads > free {
		return 0.5 * float64(free), 0.6
	}
	return float64(threads), 0.1
}

func TestThreadsFollowTheFreeCores(t *testing.T) {
	s := newStaffing(16)
	for _, phase := range []struct{ free, want int }{{16, 16}, {15, 8}, {3, 2}, {1, 1}, {16, 16}} {
		const settling, watched = 600, 400
		right := 0
		for shift := range settling + watched {
			if shift >= settling && s.threads() == phase.want {
				right++
			}
			s.review(machine(s.threads(), phase.free))
		}
		if right < watched*95/100 {
			t.Errorf("with %d free cores, only %d of %d shifts had %d threads", phase.free, right, watched, phase.want)
		}
	}
}

func TestBusyThreadsAreNeverFolded(t *testing.T) {
	s := newStaffing(6)
	for shift := range 100 {
		if s.review(float64(100-shift), 0.1); s.threads() != 6 {
			t.Fatalf("%d threads after shift %d", s.threads(), shift)
		}
	}
}
