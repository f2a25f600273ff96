package mac

import (
	"math/bits"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// The radios of 2003 have the timing of DSSS with the long preamble, at any rate.
const (
	slot     = 20 * kernel.Microsecond
	sifs     = 10 * kernel.Microsecond
	difs     = sifs + 2*slot
	preamble = 192 * kernel.Microsecond

	minWindow       = 31
	dataHeaderBytes = 28
)

// What all standards share.
const (
	maxWindow = 1023

	shortRetryLimit = 7 // attempts at an RTS, or at a frame sent without one
	longRetryLimit  = 4 // attempts at a frame that follows a CTS

	rtsBytes   = 20
	replyBytes = 14 // CTS and ACK
)

// timing is all that follows from a configuration's standard and rates.
type timing struct {
	slot, sifs, difs, eifs kernel.Time
	minWindow, headerBytes int
	maxWidenings           uint8
	// rates is nil for the radios of 2003.
	rates               *[wifi.Kinds]wifi.Rate
	dataRate, basicRate int

	rtsTime, ctsTime, ackTime kernel.Time
	// ctsWait and ackWait are how long after its frame a station waits for the answer.
	ctsWait, ackWait kernel.Time
}

func (c Config) timing() timing {
	t := timing{
		slot: slot, sifs: sifs, difs: difs, minWindow: minWindow, headerBytes: dataHeaderBytes,
		dataRate: c.DataRate, basicRate: c.BasicRate,
	}
	if c.Standard != 0 {
		rates := c.Standard.RatesByKind(c.DataRate, c.BasicRate)
		t.rates, t.headerBytes = &rates, wifi.DataHeaderBytes
	}
	t.rtsTime, t.ctsTime, t.ackTime = t.airtime(wifi.RTS, rtsBytes), t.airtime(wifi.CTS, replyBytes), t.airtime(wifi.ACK, replyBytes)
	if c.Standard == 0 {
		t.eifs, t.ctsWait, t.ackWait = sifs+t.ackTime+difs, sifs+t.ctsTime, sifs+t.ackTime
	} else {
		s := c.Standard.Timing()
		t.slot, t.sifs, t.difs, t.eifs, t.minWindow = s.Slot, s.SIFS, s.DIFS, s.EIFS, s.MinWindow
		t.ctsWait, t.ackWait = t.sifs+t.slot+t.rates[wifi.CTS].Lead(), t.sifs+t.slot+t.rates[wifi.ACK].Lead()
	}
	t.maxWidenings = uint8(bits.Len(maxWindow) - bits.Len(uint(t.minWindow)))
	return t
}

func (t *timing) airtime(kind wifi.Kind, bytes int) kernel.Time {
	if t.rates != nil {
		return t.rates[kind].Airtime(bytes)
	}
	rate := t.basicRate
	if kind == wifi.Unicast {
		rate = t.dataRate
	}
	return preamble + kernel.Time(bytes)*8*kernel.Second/kernel.Time(rate)
}

func (t *timing) frameBytes(p *packet.Packet) int { return p.Bytes() + t.headerBytes }

func (t *timing) packetAirtime(bytes int, to kernel.NodeID) kernel.Time {
	if to == Broadcast {
		return t.airtime(wifi.Broadcast, bytes)
	}
	return t.airtime(wifi.Unicast, bytes)
}

// HopTime returns the least time from one node's decision to send until a node that decodes the
// frame can decide anything because of it.
func (c Config) HopTime() kernel.Time {
	t := c.timing()
	empty := t.headerBytes + packet.IPAndUDPBytes
	shortest := min(t.airtime(wifi.Unicast, empty), t.airtime(wifi.Broadcast, empty))
	if !c.Ideal {
		shortest = min(shortest, t.rtsTime, t.ctsTime, t.ackTime)
	}
	return phy.Delay + shortest
}

// Memory returns how far back the MAC may ask about signals and positions. A station sleeps
// for a whole backoff at most, then asks whether it decoded a frame that reserved the channel
// until that began, which depends on the frames that overlapped that one.
func (c Config) Memory() kernel.Time {
	t := c.timing()
	full := t.headerBytes + packet.MaxBytes
	longestFrame := max(t.airtime(wifi.Unicast, full), t.airtime(wifi.Broadcast, full))
	handshakesAndSpaces := 5*max(t.rtsTime, t.ctsTime, t.ackTime) + 4*t.difs
	if c.Standard == 0 {
		return maxWindow*slot + 2*longestFrame + handshakesAndSpaces
	}
	// That also depends on what the radio was locked on, and a NAV on the headers that followed its RTS.
	return maxWindow*t.slot + (3+air.LookBack)*longestFrame + handshakesAndSpaces + 2*t.eifs
}

// Foresight is how far ahead the MAC may ask about positions: it commits to a reply when the frame that calls for it ends.
// It holds for the radios of 2003. A Standard's is its SIFS.
const Foresight = sifs - phy.Delay
