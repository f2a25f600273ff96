// Package mac shares the channel among nodes: by the 802.11 DCF, or ideally.
package mac

import (
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
)

// Config describes every node's MAC.
type Config struct {
	// Ideal selects range and airtime without contention or interference, in place of the DCF.
	Ideal bool
	// DataRate is for unicast packets and BasicRate for RTS, CTS, ACK and broadcasts, in bits a second.
	DataRate, BasicRate int
	// RTSThreshold is the largest frame, in bytes, that is sent without RTS and CTS.
	RTSThreshold int
	// QueueLength is how many packets may wait behind the one being sent.
	QueueLength int
	// QueueLifetime is how long a packet may stay in the queue, its retries included: at most an hour, or 0 for ever.
	QueueLifetime kernel.Time
	// Standard is 0 for the MAC of 2003. Any other brings its own timing, the rates of CTS and ACK,
	// and a queue in which control packets do not go ahead. It must have both rates.
	Standard wifi.Standard
}

// NS2 returns the MAC that goes with phy.NS2.
func NS2() Config { return Config{DataRate: 2e6, BasicRate: 1e6, QueueLength: 50} }

// GloMoSim returns the MAC that goes with phy.GloMoSim.
func GloMoSim() Config { return Config{DataRate: 2e6, BasicRate: 2e6, QueueLength: 100} }
