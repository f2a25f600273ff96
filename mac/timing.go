package mac

import (
	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// IEEE 802.11, DSSS PHY with the long preamble.
const (
	slot     = 20 * kernel.Microsecond
	sifs     = 10 * kernel.Microsecond
	difs     = sifs + 2*slot
	preamble = 192 * kernel.Microsecond

	minWindow    = 31
	maxWidenings = 5
	maxWindow    = (minWindow+1)<<maxWidenings - 1

	shortRetryLimit = 7 // attempts at an RTS, or at a frame sent without one
	longRetryLimit  = 4 // attempts at a frame that follows a CTS

	dataHeaderBytes = 28
	rtsBytes        = 20
	replyBytes      = 14 // CTS and ACK
)

func airtime(bytes, rate int) kernel.Time {
	return preamble + kernel.Time(bytes)*8*kernel.Second/kernel.Time(rate)
}

func frameBytes(p *packet.Packet) int { return p.Bytes() + dataHeaderBytes }

func (c Config) packetAirtime(bytes int, to kernel.NodeID) kernel.Time {
	if to == Broadcast {
		return airtime(bytes, c.BasicRate)
	}
	return airtime(bytes, c.DataRate)
}

// HopTime returns the least time from one node's decision to send until a node that decodes the
// frame can decide anything because of it.
func (c Config) HopTime() kernel.Time {
	emptyPacket := airtime(dataHeaderBytes+packet.IPAndUDPBytes, max(c.DataRate, c.BasicRate))
	if c.Ideal {
		return phy.Delay + emptyPacket
	}
	return phy.Delay + min(emptyPacket, airtime(replyBytes, c.BasicRate))
}

// Memory returns how far back the MAC may ask about signals and positions. A station sleeps
// for a whole backoff at most, then asks whether it decoded a frame that reserved the channel
// until that began, which depends on the frames that overlapped that one.
func (c Config) Memory() kernel.Time {
	longestFrame := airtime(packet.MaxBytes+dataHeaderBytes, min(c.DataRate, c.BasicRate))
	handshakesAndSpaces := 5*airtime(rtsBytes, c.BasicRate) + 4*difs
	return maxWindow*slot + 2*longestFrame + handshakesAndSpaces
}

// Foresight is how far ahead the MAC may ask about positions: it commits to a reply when the frame that calls for it ends.
const Foresight = sifs - phy.Delay
