package main

import (
	"context"
	"errors"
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
	{
		"wifi-energy", []string{"Protocol", "Case", "Joules above idling: ns-3", "terminode", "Gap"},
		func(p *wifiPair) bool { return p.energy > 0 }, energyRow,
	},
}

var olsrTables = []table[*olsrRuns]{{
	"wifi-olsr", []string{"Case", "Runs", "Delivery (%): ns-3", "terminode", "Median delay (µs): ns-3", "terminode", "Control packets: ns-3", "terminode"},
	func(*olsrRuns) bool { return true }, olsrRow,
}}

func energyRow(r *row, p *wifiPair) {
	const idleWatts = 0.819
	idle := idleWatts * float64(p.nodes*p.seconds)
	ns3, ours := p.ns3.Energy-idle, p.ours.Energy-idle
	r.add(p.protocol, p.describe(), fmt.Sprintf("%.2f", ns3), fmt.Sprintf("%.2f", ours))
	gap := 100 * (ours - ns3) / ns3
	r.check(fmt.Sprintf("%+.1f %%", gap), "the gap in energy in per cent", gap, -15, 15)
}

// olsrRuns are the runs of a case that differ only in their seed. One run alone says little.
type olsrRuns struct {
	name  string
	pairs []wifiPair
}

// olsrCases ends with all the runs together.
func olsrCases(pairs []*wifiPair) (cases []*olsrRuns) {
	all := &olsrRuns{name: "All runs"}
	for _, p := range pairs {
		if p.protocol != "olsr" {
			continue
		}
		if name := p.describe() + ", 802.11" + p.standard; len(cases) == 0 || cases[len(cases)-1].name != name {
			cases = append(cases, &olsrRuns{name: name})
		}
		last := cases[len(cases)-1]
		last.pairs, all.pairs = append(last.pairs, *p), append(all.pairs, *p)
	}
	return append(cases, all)
}

func (o *olsrRuns) subject() string { return "olsr on " + o.name }

func (o *olsrRuns) simulate(ctx context.Context) (err error) {
	for i := range o.pairs {
		err = errors.Join(err, o.pairs[i].simulate(ctx))
	}
	return err
}

func olsrRow(r *row, o *olsrRuns) {
	means := func(metric func(wifiFigures) float64) (ns3, ours float64) {
		for _, p := range o.pairs {
			ns3, ours = ns3+metric(p.ns3)/float64(len(o.pairs)), ours+metric(p.ours)/float64(len(o.pairs))
		}
		return ns3, ours
	}
	ns3, ours := means(func(f wifiFigures) float64 { return 100 * f.Delivered / f.Sent })
	r.add(o.name, strconv.Itoa(len(o.pairs)), fmt.Sprintf("%.1f", ns3))
	r.check(fmt.Sprintf("%.1f", ours), "delivery", ours, ns3-5, ns3+5)
	ns3, ours = means(func(f wifiFigures) float64 { return 1e6 * f.DelayP50 })
	r.add(whole(ns3))
	r.check(whole(ours), "median delay", ours, 0.7*ns3, 1.3*ns3)
	ns3, ours = means(func(f wifiFigures) float64 { return f.Control })
	r.add(whole(ns3), whole(ours))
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
	if c.speed == 0 {
		return fmt.Sprintf("%s still nodes in %v × %v × %v m", whole(float64(c.nodes)), c.width, c.height, c.depth)
	}
	return fmt.Sprintf("%s nodes in %v × %v × %v m at up to %v m/s", whole(float64(c.nodes)), c.width, c.height, c.depth, c.speed)
}
