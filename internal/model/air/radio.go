// Package air is the radio channel in full: 802.11a, b, g and p, every model of loss, shadowing, fading, obstacles,
// and powers that differ between nodes. Package phy is the special case of 2003, which needs none of that and is faster.
//
// As in phy, radios keep no state. What a node sensed, locked on or decoded is a function of the recent signals
// and of hashes, so it is worked out only when someone asks, and by whichever partition.
package air

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/model/propagation"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// Config describes the radios of a run.
type Config struct {
	phy.Radio
	// Standard is 0 for the reception of 2003. Any other needs DataRate and BasicRate, which it must have.
	Standard            wifi.Standard
	DataRate, BasicRate int
	Propagation         propagation.Config
	// Powers, unless it is nil, holds each node's transmit power in place of Power. Few of them should differ.
	Powers []float64
	// Metered asks for a Medium even if the radio is plain, for the sake of its OnReceiving.
	Metered bool
}

// Plain reports whether package phy can simulate the radio.
func (c *Config) Plain() bool {
	return c.Standard == 0 && c.Propagation.Plain() && c.Powers == nil && !c.Metered
}

// UsualBytes is the size of the frame by which ranges are stated. It carries a payload of 512 bytes.
const UsualBytes = 512 + packet.IPAndUDPBytes + wifi.DataHeaderBytes

func (c *Config) loss() propagation.Loss {
	return propagation.NewLoss(&c.Propagation, c.Frequency, c.AntennaHeight)
}

// weakest returns the minimum power of any frame that is received.
func (c *Config) weakest() float64 { return max(c.ReceiveThreshold, c.CaptureRatio*c.Noise) }

// needs returns the power at which half of the usual frames arrive on a silent channel, at each of the rates.
func (c *Config) needs(bitRates ...int) float64 {
	power := c.weakest()
	for _, bitRate := range bitRates {
		if rate, ok := c.Standard.Rate(bitRate); ok {
			power = max(power, c.Noise*rate.Needs(UsualBytes, 0.5))
		}
	}
	return power
}

// RangeAt returns the stated range of a sender with the given power: how far half of its lone unicasts
// and broadcasts of the usual size arrive, without shadowing, fading and obstacles.
func (c *Config) RangeAt(power float64) float64 { return c.rangeAt(power, c.DataRate, c.BasicRate) }

func (c *Config) rangeAt(power float64, bitRates ...int) float64 {
	if c.Standard == 0 && c.Propagation.Model == propagation.TwoRay {
		plain := c.Radio
		plain.Power = power
		return plain.Range()
	}
	loss := c.loss()
	return loss.Distance(c.needs(bitRates...) / power)
}

// PowerFor returns the power that gives a stated range.
func (c *Config) PowerFor(metres float64) float64 {
	if c.Standard == 0 && c.Propagation.Model == propagation.TwoRay {
		return c.WithRange(metres).Power
	}
	// Rounding must not cut off a node that stands at exactly this distance.
	const margin = 1 + 1e-12
	loss := c.loss()
	return margin * c.needs(c.DataRate, c.BasicRate) / loss.Gain(metres*metres)
}

// Radio is a Config with the tables that follow from it. It is read-only, and shared by all partitions.
type Radio struct {
	Config
	// stated is the range at Power, and needed the power that arrives there.
	stated, needed float64

	loss   propagation.Loss
	chance propagation.Chance
	modes  [wifi.Kinds]*mode // nil for the radios of 2003
	// strengths lists the powers that occur, from the weakest, and strengthOf gives each node's index in it.
	strengths  []strength
	strengthOf []uint16
}

// mode is a rate with its errors.
type mode struct {
	wifi.Rate
	header, payload *wifi.Errors
	// clear is the SINR from which neither has errors, and the preamble is locked on.
	clear float64
}

// strength is a transmit power with its stated range.
type strength struct {
	power, stated float64
	// The strongest draw can be decoded up to one distance, and have an effect up to another.
	decoded, reach float64
	reach2         float64
}

// Plain returns a radio of 2003 with nothing added.
func Plain(radio phy.Radio) Radio { return NewRadio(Config{Radio: radio}) }

// NewRadio makes the tables, which takes a few milliseconds.
func NewRadio(c Config) Radio {
	r := Radio{Config: c, stated: c.RangeAt(c.Power), loss: c.loss(), chance: propagation.NewChance(&c.Propagation)}
	r.needed = c.needs(c.DataRate, c.BasicRate)
	if c.Standard != 0 {
		r.tabulateErrors()
	}
	powers := []float64{c.Power}
	if c.Powers != nil {
		powers = slices.Compact(slices.Sorted(slices.Values(c.Powers)))
		r.strengthOf = make([]uint16, len(c.Powers))
		for node, power := range c.Powers {
			index, _ := slices.BinarySearch(powers, power)
			r.strengthOf[node] = uint16(index)
		}
	}
	for _, power := range powers {
		farthest := func(arriving float64) float64 {
			return r.loss.Bound(arriving / (power * r.chance.Strongest))
		}
		decoded, reach := farthest(c.weakest()), farthest(c.InterferenceFloor)
		r.strengths = append(r.strengths, strength{power, c.RangeAt(power), decoded, reach, reach * reach})
	}
	return r
}

func (r *Radio) tabulateErrors() {
	tables := map[int]*wifi.Errors{}
	errorsAt := func(rate wifi.Rate) *wifi.Errors {
		if tables[rate.BitRate] == nil {
			tables[rate.BitRate] = wifi.NewErrors(rate)
		}
		return tables[rate.BitRate]
	}
	for kind, rate := range r.Standard.RatesByKind(r.DataRate, r.BasicRate) {
		header, payload := errorsAt(rate.HeaderRate()), errorsAt(rate)
		r.modes[kind] = &mode{rate, header, payload, max(header.Clear, payload.Clear, r.CaptureRatio)}
	}
}

// Range returns the stated range at Power, which is what protocols are told.
func (r *Radio) Range() float64 { return r.stated }

// RangeOf returns the stated range of one node's frames.
func (r *Radio) RangeOf(node kernel.NodeID) float64 {
	if r.strengthOf == nil {
		return r.stated
	}
	return r.strengths[r.strengthOf[node]].stated
}

// LongestRange returns the maximum of RangeOf.
func (r *Radio) LongestRange() float64 { return r.strengths[len(r.strengths)-1].stated }

// Bounds are distances that hold for every draw of shadowing and fading.
type Bounds struct {
	// Range is how far any frame can be decoded, and Reach how far it can have any effect.
	Range, Reach float64
	// UsualRange is Range for the power that most nodes have.
	UsualRange float64
}

// Bounds returns those of the strongest sender.
func (r *Radio) Bounds() Bounds {
	if r.Plain() {
		return Bounds{r.stated, r.Radio.Reach(), r.stated}
	}
	nodes := make([]int, len(r.strengths))
	for _, index := range r.strengthOf {
		nodes[index]++
	}
	strongest, usual := r.strengths[len(r.strengths)-1], r.strengths[slices.Index(nodes, slices.Max(nodes))]
	return Bounds{strongest.decoded, strongest.reach, usual.decoded}
}

// Reach returns how far any frame can have an effect.
func (r *Radio) Reach() float64 { return r.Bounds().Reach }
