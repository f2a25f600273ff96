// Package propagation says how much of a sender's power arrives: the loss with distance, and the random
// gains of shadowing and fading. Gains are factors on the power, and all results are the same on every platform.
package propagation

import "github.com/terminode-sim/terminode/spatial"

// Model is a law of loss with distance.
type Model uint8

// The loss models.
const (
	TwoRay Model = iota
	FreeSpace
	LogDistance
	TwoRayInterference
)

// Config describes the way between any two antennas. The zero value is two-ray ground loss and nothing else.
type Config struct {
	Model Model
	// Exponent belongs to LogDistance, and Permittivity, which is above 1, to TwoRayInterference.
	Exponent, Permittivity float64
	// Sigma is the standard deviation of log-normal shadowing in decibels, or 0 for none.
	Sigma float64
	// Patch is the side of the cubes within which nodes can move without changing their shadowing.
	Patch float64
	// M is the shape of Nakagami fading, or 0 for none.
	M float64
	// Tail is the share of the draws of shadowing and fading, the strongest, that are cut down to one gain.
	Tail float64
	// Obstacles is nil for none.
	Obstacles Obstacles
}

// Obstacles weaken a signal between two positions. All partitions ask at once.
type Obstacles interface {
	// Gain returns the share of the power that passes, which is the same both ways.
	// It may return 0 in place of any share under least.
	Gain(a, b spatial.Point, aHeight, bHeight, least float64) float64
}

// Random reports whether the power at one distance varies by chance.
func (c *Config) Random() bool { return c.Sigma > 0 || c.M > 0 }

// Plain reports whether there is only two-ray ground loss.
func (c *Config) Plain() bool { return c.Model == TwoRay && !c.Random() && c.Obstacles == nil }
