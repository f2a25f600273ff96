package study

import (
	"fmt"
	"slices"
)

func psfStudy() Study {
	return Study{
		"psf", "Position-based Selective Flooding (PSF) against LPAR, LAR1 and AODV",
		`Abolhasan and Wysocki, "GPS-Based Route Discovery Algorithms for On-Demand Routing Protocols in MANETs", figures 3 to 12`,
		designPSF, judgePSF,
	}
}

// A psfCase is a network size and a load.
type psfCase struct{ nodes, flows int }

func (c psfCase) part() string   { return fmt.Sprintf("%d-nodes-%d-flows", c.nodes, c.flows) }
func (c psfCase) String() string { return fmt.Sprintf("%d nodes, %d flows", c.nodes, c.flows) }

// psfCases begins with the five that the paper's figures show.
func psfCases(size Size) []psfCase {
	cases := []psfCase{{100, 10}, {100, 20}, {500, 10}, {500, 20}, {200, 10}}
	if size == Full {
		cases = append(cases, psfCase{200, 20}, psfCase{300, 10}, psfCase{300, 20}, psfCase{400, 10}, psfCase{400, 20})
	}
	return cases
}

// hasRings reports whether the rings that the paper only proposes are run too: in the lightest case and the heaviest.
func (c psfCase) hasRings() bool { return c == psfCase{100, 10} || c == psfCase{500, 20} }

const ringKey, meanDistanceKey = "routing.lpar-psf.psf.ring", "routing.lpar-psf.psf.mean_distance"

// ringCurves begins with the fixed ring.
func ringCurves(c psfCase) []curve {
	ring := func(name, ring, method string) curve {
		return curve{name, c.part(), settings{"routing.protocol": "lpar-psf", publishedKey: "true", ringKey: ring, meanDistanceKey: method}}
	}
	return []curve{
		ring("fixed ring", "fixed", "neighbours"),
		ring("source ring, method 1", "source", "area"),
		ring("source ring, method 2", "source", "neighbours"),
		ring("source ring, method 3", "source", "two-hop"),
		ring("density ring", "density", "neighbours"),
		ring("deviation ring", "deviation", "neighbours"),
		ring("directional ring", "directional", "neighbours"),
	}
}

// psfCurves has AODV only as published, since it has no mechanism of ours.
func psfCurves(c psfCase) []curve {
	curves := protocolCurves(c.part(), [2]string{"LPAR-PSF", "lpar-psf"}, [2]string{"LPAR-S", "lpar-s"},
		[2]string{"LPAR", "lpar"}, [2]string{"LAR1", "lar1"}, [2]string{"AODV", "aodv"})
	curves[psfAODV].settings[publishedKey] = "true"
	if c.hasRings() {
		curves[lparPSF].settings[ringKey] = "fixed"
	}
	return curves
}

// Positions in psfCurves.
const lparPSF, lparS, lpar, lar1, psfAODV = 0, 1, 2, 3, 4

func designPSF(size Size) design {
	var d design
	duration := bySize(size, 20, 100, 900)
	for _, c := range psfCases(size) {
		points := "  - {routing.protocol: aodv}\n"
		for _, name := range []string{"lpar-psf", "lpar-s", "lpar", "lar1"} {
			points += fmt.Sprintf("  - {routing.protocol: %s}\n  - {routing.protocol: %[1]s, %s: false}\n", name, publishedKey)
		}
		for _, ring := range ringCurves(c)[1:] {
			if c.hasRings() {
				points += fmt.Sprintf("  - {routing.protocol: lpar-psf, %s: %s, %s: %s}\n",
					ringKey, ring.settings[ringKey], meanDistanceKey, ring.settings[meanDistanceKey])
			}
		}
		d.parts = append(d.parts, part{c.part(), fmt.Sprintf(`scenario: psf
# The paper's AODV searches in expanding rings.
set: {nodes: %d, traffic.flows: %d, duration: %ds, %s: true, routing.aodv.ttl_start: 1}
points:
%svary:
  mobility.pause: %s
seeds: %d
`, c.nodes, c.flows, duration, publishedKey, points,
			bySize(size, "[0s, 20s]", "[0s, 20s, 50s, 100s]", "[0s, 20s, 50s, 100s, 200s, 300s, 400s, 500s, 700s, 900s]"), bySize(size, 3, 5, 8))})
	}
	d.departs(true, "LPAR is our reconstruction, since the paper describes it only in passing. The pause times between 0 and the run's length are ours.")
	d.departs(true, "The paper ran GloMoSim's AODV and LAR1. This AODV has ns-2's constants, with an expanding ring that starts at one hop.")
	d.departs(true, "The paper runs only the fixed ring, and proposes the others. Their beacons count as control packets.")
	d.departs(size != Full, fmt.Sprintf("Runs last %d s, not 900 s, so first discoveries weigh more. Of the paper's ten networks and loads, the five in its figures are run.", duration))
	return d
}

// psfResults has a series for each curve of a case.
type psfResults struct {
	psfCase
	delivery, control, delay []series
}

func plotPSF(q *inquiry, c psfCase, prefix, title string, curves []curve) psfResults {
	plot := func(name string, y metric) []series {
		return q.plot(prefix+name+"-"+c.part(), title, pauseTime, y, curves...)
	}
	r := psfResults{c, plot("delivery", delivery), plot("control-packets", controlPackets), plot("delay", delay)}
	q.tabulate(title+", averaged over the pause times", series.mean,
		column{delivery.axis.Title(), r.delivery}, column{controlPackets.axis.Title(), r.control}, column{delay.axis.Title(), r.delay})
	return r
}

// inEachCase names each trial after its case.
func inEachCase(cases []psfResults, trials func(psfResults) []trial) (all []trial) {
	for _, r := range cases {
		for _, t := range trials(r) {
			all = append(all, trial{fmt.Sprintf("%s (%v)", t.name, r.psfCase), t.samples})
		}
	}
	return all
}

func judgePSF(q *inquiry) {
	q.under(func() {
		var all []psfResults
		for _, c := range psfCases(q.options.Size) {
			all = append(all, plotPSF(q, c, "", c.String(), psfCurves(c)))
		}
		judgePSFDelivery(q, all[0], all[1], all[2], all[3])
		judgePSFOverhead(q, all[:4])
		judgePSFDelay(q, all[0], all[4])
	}, asPublished, ourDefaults)

	var rings []psfResults
	for _, c := range psfCases(q.options.Size) {
		if c.hasRings() {
			rings = append(rings, plotPSF(q, c, "rings-", "LPAR-PSF, "+c.String(), ringCurves(c)))
		}
	}
	for i, ring := range ringCurves(psfCase{})[1:] {
		q.claim("Not run in the paper: the fixed ring sends more control packets than the "+ring.name+".", below(controlDifference, 0, "thousand"),
			inEachCase(rings, func(r psfResults) []trial { return against(r.control[1+i], r.control[0]) })...)
	}
}

// judgePSFDelivery judges section 4.1.
func judgePSFDelivery(q *inquiry, small, smallBusy, dense, denseBusy psfResults) {
	over := func(percent float64) rule { return above("each one's delivery at each pause time", percent, "%") }
	moving := func(all ...series) (kept []series) {
		for _, s := range all {
			kept = append(kept, s.where(func(pause float64) bool { return pause == 0 }))
		}
		return kept
	}
	behindTheOthers := func(r psfResults) []trial {
		s := moving(r.delivery...)
		return against(s[lar1], s[lparPSF], s[lparS], s[lpar], s[psfAODV])
	}
	lessDelivered := below("each difference in delivery without pauses", 0, "points")

	q.claim("With 100 nodes and 10 flows, all five protocols deliver over 95 %.", over(95), atEachPoint(small.delivery...)...)
	q.claim("With 100 nodes and 20 flows, all five deliver over 90 %.", over(90), atEachPoint(smallBusy.delivery...)...)
	q.claim("With 100 nodes and 20 flows, the three LPAR protocols deliver over 97 %.", over(97), atEachPoint(smallBusy.delivery[:lar1]...)...)
	q.claim("With 500 nodes under high mobility, LAR1 delivers the least.", lessDelivered, inEachCase([]psfResults{dense, denseBusy}, behindTheOthers)...)
	q.claim("With 500 nodes and 20 flows, LPAR-PSF keeps over 98 %.",
		above("its delivery at each pause time", 98, "%"), atEachPoint(denseBusy.delivery[lparPSF].unnamed())...)
	q.claim("There, LPAR and LPAR-S keep over 95 %.", over(95), atEachPoint(denseBusy.delivery[lparS:lar1]...)...)
	q.claim("There, LPAR-PSF delivers the most.", above("each difference in delivery, averaged over the pause times,", 0, "points"),
		against(denseBusy.delivery[lparPSF], denseBusy.delivery[lparS:]...)...)
	q.claim("There, AODV delivers less under high mobility than with 100 nodes.", lessDelivered,
		trial{"500 nodes − 100 nodes", denseBusy.delivery[psfAODV].minus(smallBusy.delivery[psfAODV]).first()})
	q.claim("There, LAR1 falls to 80–85 % under high mobility.",
		rule{"its delivery without pauses", "%", 77.5, 87.5}, trial{"", denseBusy.delivery[lar1].first()})
}

const controlDifference = "each difference in control packets, averaged over the pause times,"

// judgePSFOverhead judges section 4.2, on 100 and 500 nodes with 10 and 20 flows.
func judgePSFOverhead(q *inquiry, cases []psfResults) {
	fewer := func(text string, one int, rivals ...int) {
		q.claim(text, below(controlDifference, 0, "thousand"), inEachCase(cases, func(r psfResults) (trials []trial) {
			for _, rival := range rivals {
				trials = slices.Concat(trials, against(r.control[one], r.control[rival]))
			}
			return trials
		})...)
	}
	fewer("LPAR-PSF sends the fewest control packets.", lparPSF, lparS, lpar, lar1, psfAODV)
	fewer("LPAR-S sends fewer than LPAR.", lparS, lpar)
	fewer("LPAR sends fewer than LAR1.", lpar, lar1)
	q.claim("AODV sends the most.", above(controlDifference, 0, "thousand"),
		inEachCase(cases, func(r psfResults) []trial { return against(r.control[psfAODV], r.control[:psfAODV]...) })...)

	var growth []trial
	for _, rival := range []int{lparS, psfAODV} {
		saving := func(r psfResults) samples { return r.control[rival].minus(r.control[lparPSF]).mean() }
		name := cases[0].control[rival].name
		growth = append(growth, trial{name + ", 500 − 100 nodes", saving(cases[2]).minus(saving(cases[0]))},
			trial{name + ", 20 − 10 flows", saving(cases[3]).minus(saving(cases[2]))})
	}
	q.claim("LPAR-PSF's saving over LPAR-S and AODV grows with the nodes, and with the flows.",
		above("each rise in the control packets saved", 0, "thousand"), growth...)
}

// judgePSFDelay judges section 4.3, on 100 and 200 nodes.
func judgePSFDelay(q *inquiry, small, medium psfResults) {
	const delayDifference = "each difference in mean delay, averaged over the pause times,"
	q.claim("With 100 nodes, AODV has the lowest delay.", below(delayDifference, 0, "ms"), against(small.delay[psfAODV], small.delay[:psfAODV]...)...)
	q.claim("With 100 and 200 nodes, LPAR-PSF's delay is like AODV's.", within(delayDifference, 10, "ms"),
		inEachCase([]psfResults{small, medium}, func(r psfResults) []trial { return against(r.delay[lparPSF], r.delay[psfAODV]) })...)
}
