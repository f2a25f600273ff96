package propagation

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Chance gives the random gains. A draw is a hash of what it belongs to, and never the next value of a
// stream, so any partition can work it out at any time, or skip it.
type Chance struct {
	shadowing, fading *quantiles // nil for none
	perMetre          float64
	// Strongest is the maximum gain, to which the tail is cut. It makes range and reach finite.
	Strongest float64
}

// NewChance tabulates the distributions, which takes a few milliseconds.
func NewChance(config *Config) Chance {
	c := Chance{Strongest: math.Inf(1)}
	if config.Sigma > 0 {
		c.shadowing, c.perMetre = logNormal(config.Sigma), 1/config.Patch
	}
	if config.M > 0 {
		c.fading = nakagami(config.M)
	}
	strongest := 1.0
	if config.Random() {
		strongest = lastTrue(1, 1e20, func(gain float64) bool { return c.AtLeast(gain) > config.Tail })
	}
	c.Strongest = strongest
	return c
}

// Shadowed reports whether Gain reads the ends of a link.
func (c *Chance) Shadowed() bool { return c.shadowing != nil }

// End identifies one end of a link for shadowing: the node, and the patch that it is in.
func (c *Chance) End(seed uint64, node kernel.NodeID, place spatial.Point, height float64) uint64 {
	patch := func(metres float64) uint64 { return uint64(uint32(int64(math.Floor(metres * c.perMetre)))) }
	return kernel.Mix(kernel.Mix(seed, uint64(node)<<32|patch(height)), patch(place.X)<<32|patch(place.Y))
}

// Gain returns the product of shadowing and fading. ends is the sum of End for the sender
// and the receiver, and arrival is a hash of the frame and the receiver.
func (c *Chance) Gain(ends, arrival uint64) float64 {
	gain := 1.0
	if c.fading != nil {
		gain = c.fading.draw(arrival)
	}
	if c.shadowing != nil {
		gain *= c.shadowing.draw(kernel.Mix(0, ends))
	}
	if gain > c.Strongest {
		return c.Strongest
	}
	return gain
}

// Shadow returns the gain of shadowing alone.
func (c *Chance) Shadow(ends uint64) float64 {
	if c.shadowing == nil {
		return 1
	}
	return min(c.Strongest, c.shadowing.draw(kernel.Mix(0, ends)))
}

// AtLeast returns the share of the draws that reach a gain.
func (c *Chance) AtLeast(gain float64) float64 {
	switch {
	case gain > c.Strongest:
		return 0
	case c.shadowing != nil && c.fading != nil:
		return c.shadowing.mean(func(shadow float64) float64 { return c.fading.above(gain / shadow) })
	case c.shadowing != nil:
		return c.shadowing.above(gain)
	case c.fading != nil:
		return c.fading.above(gain)
	}
	return 1
}
