package phy

import (
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Medium is the channel around one partition's nodes.
//
// Radios keep no state. The medium logs recent signals, and what a node sensed
// or decoded is a function of that log, worked out only when someone asks. So a
// frame costs nothing at the many nodes that sense it while they have nothing to send.
type Medium struct {
	loss                   pathLoss
	range2, sense2, reach2 float64
	decodeRange, reach     float64
	senseRange             float64
	noise, captureRatio    float64

	tracks *tracks.Window
	log    signalLog

	// Scratch space, to spare allocations.
	candidates []spatial.Disc
	rivals     []rival
	sensed     []Sensed
	others     []*Signal
	receivers  []kernel.NodeID

	_ [128]byte // keeps partitions off each other's cache lines
}

// NewMedium returns an empty channel for about the given number of nodes in area.
// It remembers a signal for memory after its reservation ends.
func NewMedium(radio Radio, window *tracks.Window, area spatial.Rect, nodes int, memory kernel.Time) *Medium {
	loss := radio.loss()
	return &Medium{
		loss:   loss,
		range2: loss.dist2At(radio.weakestDecoded()), decodeRange: radio.Range(),
		sense2: loss.dist2At(radio.SenseThreshold), senseRange: radio.distanceAt(radio.SenseThreshold),
		reach2: loss.dist2At(radio.InterferenceFloor), reach: radio.Reach(),
		noise: radio.Noise, captureRatio: radio.CaptureRatio,
		tracks: window,
		log:    newSignalLog(area, 2*radio.Reach(), nodes/2, memory),
	}
}

// Add logs a signal.
func (m *Medium) Add(s *Signal, now kernel.Time) { m.log.add(s, now) }

// Clear forgets all signals.
func (m *Medium) Clear() { m.log.clear() }

// Warm starts loading the signals around a place.
func (m *Medium) Warm(place spatial.Point) { m.log.warm(place, m.reach) }
