package main

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"strconv"
)

// table is a table of docs/validation.md, with a row for each comparison that belongs to it.
type table[C comparison] struct {
	name    string
	columns []string
	holds   func(C) bool
	fill    func(*row, C)
}

// A comparison has a peer's recorded results, and can add terminode's.
type comparison interface {
	subject() string
	simulate(context.Context) error
}

var tables = []table[*setting]{
	{
		"saturation", []string{"Senders", "RTS/CTS", "ns-2", "ns-3", "Bianchi", "terminode", "Against Bianchi"},
		func(s *setting) bool { return s.layout == "saturation" }, saturationRow,
	},
	{
		"beacons", []string{"Case", "ns-2", "ns-3", "terminode"},
		func(s *setting) bool { return s.protocol == "beacons" }, beaconsRow,
	},
	{
		"chain", []string{"Protocol", "Nodes", "Bytes", "RTS/CTS", "Delivered: ns-2", "terminode", "Median delay (ms): ns-2", "terminode", "Control packets: ns-2", "terminode"},
		func(s *setting) bool { return s.layout == "chain" }, chainRow,
	},
	waypointTable("aodv", 4, 0.35),
	waypointTable("dsr", 4, 0.35),
	waypointTable("dsdv", 12, math.Inf(1)),
}

func (t table[C]) render(all []C) (text string, misses []string) {
	text = tableHead(t.columns...)
	for _, s := range all {
		if t.holds(s) {
			r := t.row(s)
			text += tableRow(r.cells...)
			misses = append(misses, r.misses...)
		}
	}
	return text, misses
}

func (t table[C]) row(s C) row {
	r := row{subject: s.subject()}
	t.fill(&r, s)
	return r
}

// row collects cells, and the figures among them that miss their tolerance.
type row struct {
	subject       string
	cells, misses []string
}

func (r *row) add(cells ...string) { r.cells = append(r.cells, cells...) }

// knownMiss matches the figures that the manual shows outside their tolerances, under "OLSR", "Small packets" and "Near capacity".
var knownMiss = regexp.MustCompile(`^((\w+ on chain --nodes 2|dsr on chain --nodes 14) --seconds 51 --bytes 64: median delay|` +
	`olsr on 40 nodes in 250 × 250 × 50 m at up to 5 m/s, 802.11g: delivery|` +
	`dsr on waypoint --nodes 50 --width 1500 --height 300 --speed 20 --pause 30 --flows 30 --seconds 150: (delivery|median delay))`)

// check adds a cell for a figure that should lie between low and high, in bold if it does not.
func (r *row) check(cell, what string, figure, low, high float64) {
	if !(low <= figure && figure <= high) {
		cell = "**" + cell + "**"
		r.misses = append(r.misses, fmt.Sprintf("%s: %s is %.6g, outside %.6g to %.6g", r.subject, what, figure, low, high))
	}
	r.add(cell)
}

// betweenPeers checks a count against the span from 4 % under the lower peer to 4 % over the higher.
func (r *row) betweenPeers(s *setting, what string) {
	ns2, ns3, ours := s.mean("ns2").delivered, s.mean("ns3").delivered, s.mean("terminode").delivered
	r.check(whole(ours), what, ours, 0.96*min(ns2, ns3), 1.04*max(ns2, ns3))
}

func (r *row) delay(ours, ns2 figures, tolerance float64) {
	r.add(fmt.Sprintf("%.2f", 1000*ns2.delayP50))
	r.check(fmt.Sprintf("%.2f", 1000*ours.delayP50), "median delay", ours.delayP50, (1-tolerance)*ns2.delayP50, (1+tolerance)*ns2.delayP50)
}

func (r *row) control(ours, ns2 figures) {
	r.add(whole(ns2.control))
	r.check(whole(ours.control), "control packets", ours.control, ns2.control/2, 2*ns2.control)
}

func handshake(rtsThreshold, bytes int) string {
	if rtsThreshold > bytes {
		return "off"
	}
	return "on"
}

func saturationRow(r *row, s *setting) {
	model := bianchi(s.nodes, s.bytes, s.rtsThreshold) * float64(s.seconds-1)
	r.add(strconv.Itoa(s.nodes), handshake(s.rtsThreshold, s.bytes), whole(s.mean("ns2").delivered), whole(s.mean("ns3").delivered), whole(model))
	r.betweenPeers(s, "packets delivered")
	gap := 100 * (s.mean("terminode").delivered/model - 1)
	r.check(fmt.Sprintf("%+.1f %%", gap), "the gap to Bianchi's model in per cent", gap, -5, 5)
}

func beaconsRow(r *row, s *setting) {
	r.add(s.describe(), whole(s.mean("ns2").delivered), whole(s.mean("ns3").delivered))
	r.betweenPeers(s, "receptions")
}

func chainRow(r *row, s *setting) {
	ours, ns2 := s.mean("terminode"), s.mean("ns2")
	r.add(s.protocol, strconv.Itoa(s.nodes), strconv.Itoa(s.bytes), handshake(s.rtsThreshold, s.bytes), whole(ns2.delivered))
	r.check(whole(ours.delivered), "packets delivered", ours.delivered, ns2.sent, ns2.sent)
	r.delay(ours, ns2, 0.10)
	r.control(ours, ns2)
}

func waypointTable(protocol string, deliveryPoints, delayShare float64) table[*setting] {
	return table[*setting]{
		protocol, []string{"Case", "Delivery (%): ns-2", "terminode", "Median delay (ms): ns-2", "terminode", "Control packets: ns-2", "terminode"},
		func(s *setting) bool { return s.layout == "waypoint" && s.protocol == protocol },
		func(r *row, s *setting) {
			ours, ns2 := s.mean("terminode"), s.mean("ns2")
			got, want := 100*ours.deliveryRatio(), 100*ns2.deliveryRatio()
			r.add(s.describe(), fmt.Sprintf("%.1f", want))
			r.check(fmt.Sprintf("%.1f", got), "delivery in per cent", got, want-deliveryPoints, want+deliveryPoints)
			r.delay(ours, ns2, delayShare)
			r.control(ours, ns2)
		},
	}
}

// describe names a waypoint case in a table.
func (c *testCase) describe() string {
	text := fmt.Sprintf("%s nodes, %d × %d m", whole(float64(c.nodes)), c.width, c.height)
	if c.speed == 0 {
		text += ", static"
	} else {
		text += fmt.Sprintf(", %v m/s, pause %v s", c.speed, c.pause)
	}
	if c.flowCount > 0 {
		text += fmt.Sprintf(", %d flows of %d B every %v s", c.flowCount, c.bytes, c.interval)
	}
	return fmt.Sprintf("%s, %d s", text, c.seconds)
}
