// Package phy is the radio channel: path loss, carrier sense, interference and reception.
package phy

import (
	"math"

	"github.com/terminode-sim/terminode/internal/base/portable"
)

// Radio describes every node's radio. Powers are in watts.
type Radio struct {
	Power float64
	// ReceiveThreshold is the weakest signal that can be decoded.
	ReceiveThreshold float64
	// SenseThreshold is the weakest signal that makes the medium busy. It is at most ReceiveThreshold.
	SenseThreshold float64
	// InterferenceFloor is the weakest signal that counts at all. It is at most SenseThreshold.
	InterferenceFloor float64
	Noise             float64
	// CaptureRatio is how many times stronger than noise plus interference a frame must stay. It exceeds 1.
	CaptureRatio  float64
	Frequency     float64 // hertz
	AntennaHeight float64 // metres
}

// NS2 returns ns-2's default radio, which reaches 250 m and is sensed to 550 m.
func NS2() Radio { return preset(0.28183815, 3.652e-10, 1.559e-11, 914e6) }

// GloMoSim returns GloMoSim's default radio, which reaches 377 m and is sensed to 670 m.
// It lacks that simulator's interference floor of -111 dBm, its summed carrier sense and its EIFS rule.
func GloMoSim() Radio { return preset(Watts(15), Watts(-81), Watts(-91), 2.4e9) }

func preset(power, receive, sense, frequency float64) Radio {
	return Radio{
		Power: power, ReceiveThreshold: receive, SenseThreshold: sense, InterferenceFloor: sense,
		Noise: Watts(-101), CaptureRatio: 10, Frequency: frequency, AntennaHeight: 1.5,
	}
}

// Watts converts from dBm.
func Watts(dBm float64) float64 { return portable.Watts(dBm) }

// Range returns the greatest distance at which a lone frame is decoded.
func (r Radio) Range() float64 { return r.distanceAt(r.weakestDecoded()) }

// Reach returns the greatest distance at which a frame has any effect.
func (r Radio) Reach() float64 { return r.distanceAt(r.InterferenceFloor) }

func (r Radio) distanceAt(power float64) float64 { return math.Sqrt(r.loss().dist2At(power)) }

// WithRange returns r with the power that gives the range.
func (r Radio) WithRange(metres float64) Radio {
	// Rounding must not cut off a node that stands at exactly this distance.
	const margin = 1 + 1e-12
	r.Power = 1
	r.Power = margin * r.weakestDecoded() / r.loss().powerAt(metres*metres)
	return r
}

func (r Radio) weakestDecoded() float64 { return max(r.ReceiveThreshold, r.CaptureRatio*r.Noise) }

// pathLoss is two-ray ground loss, and free-space loss below the distance where
// the two cross. It works on squared distances, which need no square root.
type pathLoss struct{ freeSpace, twoRay float64 }

const (
	speedOfLight = 299792458.0
	// nearField2 keeps the power finite between nodes that stand in one place.
	nearField2 = 0.01
)

func (r Radio) loss() pathLoss {
	aperture := speedOfLight / r.Frequency / (4 * math.Pi)
	height2 := r.AntennaHeight * r.AntennaHeight
	return pathLoss{freeSpace: r.Power * aperture * aperture, twoRay: r.Power * height2 * height2}
}

func (l pathLoss) powerAt(dist2 float64) float64 {
	if l.freeSpace*dist2 > l.twoRay {
		return l.twoRay / (dist2 * dist2)
	}
	return l.freeSpace / max(dist2, nearField2)
}

func (l pathLoss) dist2At(power float64) float64 {
	return min(l.freeSpace/power, math.Sqrt(l.twoRay/power))
}
