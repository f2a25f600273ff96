// Package wifi holds the facts of IEEE 802.11a, b, g and p: timing, rates, airtime, and how likely bits are to survive noise.
package wifi

import (
	"slices"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// Standard names a physical layer by its letter. The zero value stands for the radios of 2003.
type Standard uint8

// The standards.
const (
	A Standard = 'a'
	B Standard = 'b'
	G Standard = 'g'
	P Standard = 'p'
)

// Named returns the standard with a name such as "802.11a", or 0.
func Named(name string) Standard {
	for _, s := range []Standard{A, B, G, P} {
		if s.String() == name {
			return s
		}
	}
	return 0
}

func (s Standard) String() string { return "802.11" + string(rune(s)) }

const us = kernel.Microsecond

const (
	// LongestSIFS is that of 802.11p.
	LongestSIFS = 32 * us
	// Detection is how long a radio listens to a preamble before it locks on it.
	Detection = 4 * us
	// DataHeaderBytes is what a frame adds to a packet: the MAC's header and checksum, and the LLC/SNAP header.
	DataHeaderBytes = 24 + 4 + 8
)

// Timing is the part of the distributed coordination function (DCF) that differs between standards.
type Timing struct {
	Slot, SIFS, DIFS, EIFS kernel.Time
	MinWindow              int
}

// Timing returns the standard's timing. An ad hoc network of 802.11g keeps the long slot.
func (s Standard) Timing() Timing {
	t := Timing{Slot: 20 * us, SIFS: 10 * us, MinWindow: 15}
	switch s {
	case A:
		t.Slot, t.SIFS = 9*us, 16*us
	case B:
		t.MinWindow = 31
	case P:
		t.Slot, t.SIFS = 13*us, LongestSIFS
	}
	const ackBytes = 14
	t.DIFS = t.SIFS + 2*t.Slot
	t.EIFS = t.SIFS + s.Rates()[0].Airtime(ackBytes) + t.DIFS
	return t
}

// Radio returns the default radio, which is that of ns-3. Its CaptureRatio is what a preamble needs to be locked on.
func (s Standard) Radio() phy.Radio {
	// The noise is thermal noise at 290 K in 20 MHz, or 10 MHz for 802.11p, and a noise figure of 7 dB.
	frequency, noise, sense, sensitivity := 2412e6, -93.97, -82.0, -101.0
	switch s {
	case A:
		frequency = 5180e6
	case B:
		sensitivity = -100.59
	case P:
		frequency, noise, sense, sensitivity = 5860e6, -96.98, -85.01, -104.01
	}
	return phy.Radio{
		Power: 0.04, ReceiveThreshold: phy.Watts(-82), SenseThreshold: phy.Watts(sense), InterferenceFloor: phy.Watts(sensitivity),
		Noise: phy.Watts(noise), CaptureRatio: portable.Watts(4 + 30), Frequency: frequency, AntennaHeight: 1.5,
	}
}

// DefaultRate returns the lowest rate of the standard's own modulation, in bits a second.
func (s Standard) DefaultRate() int {
	if s == G {
		return 6e6
	}
	return s.Rates()[0].BitRate
}

// Rates lists the standard's rates from the lowest. 802.11g includes those of 802.11b.
func (s Standard) Rates() []Rate {
	switch s {
	case 0:
		return nil
	case A:
		return ofdmRates(4*us, 0)
	case B:
		return dsssRates()
	case P:
		return ofdmRates(8*us, 0)
	}
	rates := append(dsssRates(), ofdmRates(4*us, 6*us)...)
	slices.SortFunc(rates, func(a, b Rate) int { return a.BitRate - b.BitRate })
	return rates
}

// Rate looks up a rate by its bits a second.
func (s Standard) Rate(bitRate int) (Rate, bool) {
	for _, r := range s.Rates() {
		if r.BitRate == bitRate {
			return r, true
		}
	}
	return Rate{}, false
}

// OnlyOFDM reports whether a rate belongs to OFDM alone, and so to no radio of 2003.
func OnlyOFDM(bitRate int) bool {
	_, inA := A.Rate(bitRate)
	_, inP := P.Rate(bitRate)
	return inA || inP
}

// Answer returns the rate of the ACK or CTS to a frame: the fastest mandatory one of its kind that is no faster.
func (s Standard) Answer(to Rate) (answer Rate) {
	for _, r := range s.Rates() {
		if r.mandatory && r.OFDM() == to.OFDM() && r.BitRate <= to.BitRate {
			answer = r
		}
	}
	return answer
}

// Kind is the kind of a frame, as far as it matters on the air.
type Kind uint8

// The kinds of frame.
const (
	Unicast Kind = iota
	RTS
	CTS
	ACK
	Broadcast
	Kinds
)

// RatesByKind returns the rate of each kind of frame, given two rates that the standard has.
func (s Standard) RatesByKind(dataRate, basicRate int) [Kinds]Rate {
	data, _ := s.Rate(dataRate)
	basic, _ := s.Rate(basicRate)
	return [Kinds]Rate{Unicast: data, RTS: basic, CTS: s.Answer(basic), ACK: s.Answer(data), Broadcast: basic}
}
