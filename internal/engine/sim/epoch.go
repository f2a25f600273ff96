package sim

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// chooseEpoch takes a second, or a part of one in which most nodes cover under half the range.
// The grid holds all that a node can reach during an epoch, so a search among fast nodes finds many that are far away.
func (s *simulation) chooseEpoch() (err error) {
	const sampledNodes, sampledLegs, shortest = 64, 8, kernel.Second / 16
	var node kernel.NodeID
	defer func() {
		if recovered := recover(); recovered != nil {
			err = s.blame(recovered, node, 0)
		}
	}()
	var speeds []float64
	for ; int(node) < s.Movement.Nodes; node += kernel.NodeID(1 + s.Movement.Nodes/sampledNodes) {
		track, speed := s.Movement.Track(node), 0.0
		for range sampledLegs {
			leg, ok := track.Next()
			if !ok || leg.Start > s.Duration {
				break
			}
			if speed = leg.Velocity.Dist(spatial.Point{}); speed > 0 {
				break
			}
		}
		speeds = append(speeds, speed)
	}
	slices.Sort(speeds)
	usual := speeds[len(speeds)*3/4]
	for s.Epoch = kernel.Second; s.Epoch > shortest && usual*s.Epoch.Seconds() > s.Radio.Range()/2; {
		s.Epoch /= 2
	}
	return nil
}
