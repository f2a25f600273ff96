package main

import "math"

// bianchi returns the packets a second that n saturated stations deliver in Bianchi's model of the
// DCF. It takes its constants from the standard and not from package mac, which it is to check.
func bianchi(n, payloadBytes, rtsThreshold int) float64 {
	const (
		window, doublings = 32, 5
		// Times are in microseconds, with data at 2 Mb/s and the rest at 1 Mb/s.
		slot, sifs, difs, preamble = 20, 10, 50, 192
		rts, cts, ack              = preamble + 20*8, preamble + 14*8, preamble + 14*8
		eifs                       = sifs + ack + difs
		headerBytes                = 28 + 28 // IP and UDP, and the MAC's
	)
	data := float64(preamble + (payloadBytes+headerBytes)*8/2)
	success, collision := data+sifs+ack+difs, data+eifs
	if payloadBytes+headerBytes > rtsThreshold {
		success, collision = rts+sifs+cts+sifs+success, rts+eifs
	}

	// tau is the chance that a station sends in a slot, and p that its frame then collides.
	// Each gives the other, and bisection finds where they agree.
	stations := float64(n)
	var tau float64
	for low, high := 0.0, 1.0; high-low > 1e-12; {
		tau = (low + high) / 2
		p, stages := 1-math.Pow(1-tau, stations-1), 0.0
		for i := range doublings {
			stages += math.Pow(2*p, float64(i))
		}
		if tau < 2/(1+window+p*window*stages) {
			low = tau
		} else {
			high = tau
		}
	}
	idle, alone := math.Pow(1-tau, stations), stations*tau*math.Pow(1-tau, stations-1)
	return 1e6 * alone / (idle*slot + alone*success + (1-idle-alone)*collision)
}
