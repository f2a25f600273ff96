package main

import (
	"fmt"
	"strconv"
)

var wifiTables = []table[*wifiPair]{
	{
		"wifi-links", []string{"Radio", "Longest link (m)", "Sent", "Delivered: ns-3", "terminode", "Gap (% of sent)", "Median delay (µs): ns-3", "terminode"},
		func(p *wifiPair) bool { return p.layout == "links" }, linksRow,
	},
	{
		"wifi-saturation", []string{"Radio", "Senders", "Bytes", "RTS/CTS", "Delivered: ns-3", "terminode", "Gap", "Median delay (ms): ns-3", "terminode"},
		func(p *wifiPair) bool { return p.layout == "saturation" }, wifiSaturationRow,
	},
	{
		"wifi-beacons", []string{"Radio", "Case", "Received: ns-3", "terminode", "Gap"},
		func(p *wifiPair) bool { return p.protocol == "beacons" }, wifiBeaconsRow,
	},
}

// radio names the case's radio in a table.
func (c *wifiCase) radio() string {
	rate := c.rate
	if c.protocol == "beacons" {
		rate = c.basicRate
	}
	text := fmt.Sprintf("802.11%s, %v Mb/s", c.standard, rate)
	if c.power != 16 || c.exponent != 3 {
		text += fmt.Sprintf(", %v dBm, exponent %v", c.power, c.exponent)
	}
	if c.nakagami > 0 {
		text += fmt.Sprintf(", fading m = %v", c.nakagami)
	}
	return text
}

// gap adds both simulators' counts, and checks their difference as a percentage of base.
func (r *row) gap(what string, ns3, ours, base, tolerance float64) {
	gap := 100 * (ours - ns3) / base
	r.add(whole(ns3), whole(ours))
	r.check(fmt.Sprintf("%+.1f %%", gap), "the gap in "+what+" in per cent", gap, -tolerance, tolerance)
}

func linksRow(r *row, p *wifiPair) {
	r.add(p.radio(), whole(p.width), whole(p.ns3.Sent))
	r.gap("packets delivered", p.ns3.Delivered, p.ours.Delivered, p.ns3.Sent, 6)
	r.add(whole(1e6*p.ns3.DelayP50), whole(1e6*p.ours.DelayP50))
}

func wifiSaturationRow(r *row, p *wifiPair) {
	r.add(p.radio(), strconv.Itoa(p.nodes), whole(float64(p.bytes)), handshake(p.rtsThreshold, p.bytes))
	r.gap("packets delivered", p.ns3.Delivered, p.ours.Delivered, p.ns3.Delivered, 5)
	r.add(whole(1e3*p.ns3.DelayP50), whole(1e3*p.ours.DelayP50))
}

func wifiBeaconsRow(r *row, p *wifiPair) {
	r.add(p.radio(), fmt.Sprintf("%s, %d B every %v s", p.describe(), p.bytes, p.interval))
	r.gap("receptions", p.ns3.Broadcasts, p.ours.Broadcasts, p.ns3.Broadcasts, 5)
}

// describe names the nodes and their movement in a table.
func (c *wifiCase) describe() string {
	if c.layout == "highway" {
		return fmt.Sprintf("%s vehicles on %s m of highway", whole(float64(c.nodes)), whole(c.width))
	}
	return fmt.Sprintf("%s nodes in %v × %v × %v m at up to %v m/s", whole(float64(c.nodes)), c.width, c.height, c.depth, c.speed)
}
