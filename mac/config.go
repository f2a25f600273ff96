// Package mac shares the channel among nodes: by the 802.11 DCF, or ideally.
package mac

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
}

// NS2 returns the MAC that goes with phy.NS2.
func NS2() Config { return Config{DataRate: 2e6, BasicRate: 1e6, QueueLength: 50} }

// GloMoSim returns the MAC that goes with phy.GloMoSim.
func GloMoSim() Config { return Config{DataRate: 2e6, BasicRate: 2e6, QueueLength: 100} }
