package sim

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// cruising is a track of one endless leg.
type cruising struct{ left []mobility.Leg }

func (c *cruising) Next() (leg mobility.Leg, ok bool) {
	if ok = len(c.left) > 0; ok {
		leg, c.left = c.left[0], nil
	}
	return leg, ok
}

func TestTheEpochFollowsTheUsualSpeed(t *testing.T) {
	for _, c := range []struct {
		speed  float64
		oneIn  kernel.NodeID
		wanted kernel.Time
	}{{20, 1, kernel.Second}, {300, 1, kernel.Second / 4}, {1e6, 1, kernel.Second / 16}, {300, 11, kernel.Second}} {
		s := simulation{Config: loaded().config()}
		s.Movement.Track = func(node kernel.NodeID) mobility.Track {
			var leg mobility.Leg
			if node%c.oneIn == 0 {
				leg.Velocity = spatial.Point{X: c.speed}
			}
			return &cruising{[]mobility.Leg{leg}}
		}
		if err := s.chooseEpoch(); err != nil || s.Epoch != c.wanted {
			t.Errorf("%+v: the epoch is %v: %v", c, s.Epoch, err)
		}
	}
}
