package study

import (
	"fmt"
	"slices"
)

func psfStudy() Study {
	return Study{
		"psf", "Position-based Selective Flooding against LPAR, LAR1 and AODV",
		`Abolhasan and Wysocki, "GPS-Based Route Discovery Algorithms for On-Demand Routing Protocols in MANETs", figures 3 to 12`,
		designPSF, judgePSF,
	}
}

const ringKey = "routing.lpar-psf.psf.ring"

// A psfCase is a network size and a load.
type psfCase struct{ nodes, flows int }

func (c psfCase) part() string   { return fmt.Sprintf("%d-nodes-%d-flows", c.nodes, c.flows) }
func (c psfCase) String() string { return fmt.Sprintf("%d nodes, %d flows", c.nodes, c.flows) }

// psfCases begins with the two that the claims speak of.
func psfCases(size Size) []psfCase {
	cases := []psfCase{{100, 10}, {500, 20}}
	if size == Full {
		cases = append(cases, psfCase{100, 20}, psfCase{200, 10}, psfCase{200, 20}, psfCase{300, 10},
			psfCase{300, 20}, psfCase{400, 10}, psfCase{400, 20}, psfCase{500, 10})
	}
	return cases
}

func designPSF(size Size) design {
	var d design
	duration := bySize(size, 20, 100, 900)
	for _, c := range psfCases(size) {
		d.parts = append(d.parts, part{c.part(), fmt.Sprintf(`scenario: psf
set: {nodes: %d, traffic.flows: %d, duration: %ds}
points:
  - {routing.protocol: lpar-psf}
  - {routing.protocol: lpar-s}
  - {routing.protocol: lpar}
  - {routing.protocol: lar1}
  - {routing.protocol: aodv}
  - {routing.protocol: lpar-psf, %[4]s: source}
  - {routing.protocol: lpar-psf, %[4]s: density}
  - {routing.protocol: lpar-psf, %[4]s: directional}
vary:
  mobility.pause: %s
seeds: %d
`, c.nodes, c.flows, duration, ringKey,
			bySize(size, "[0s, 20s]", "[0s, 20s, 50s, 100s]", "[0s, 20s, 50s, 100s, 200s, 300s, 400s, 500s, 700s, 900s]"), bySize(size, 3, 5, 8))})
	}
	d.departs(true, "LPAR is our reconstruction: the paper describes it only in passing. The pause times between 0 and the run's length are ours.")
	d.departs(true, "The paper proposes the source, density and directional rings and does not run them. Their beacons count as control packets.")
	d.departs(size != Full, fmt.Sprintf("Runs last %d s, not 900 s, so first discoveries weigh more. Of the paper's ten networks and loads, two are run.", duration))
	return d
}

// psfResults has a series for each of the paper's protocols, and then for each further ring.
type psfResults struct{ delivery, control, delay []series }

// Places in psfResults.
const lparPSF, lparS, lar1, psfAODV, firstRing = 0, 1, 3, 4, 5

func plotPSF(q *inquiry, c psfCase) psfResults {
	protocols := protocolCurves(c.part(), [2]string{"LPAR-PSF", "lpar-psf"}, [2]string{"LPAR-S", "lpar-s"},
		[2]string{"LPAR", "lpar"}, [2]string{"LAR1", "lar1"}, [2]string{"AODV", "aodv"})
	protocols[lparPSF].settings[ringKey] = "fixed"
	var rings []curve
	for _, ring := range []string{"fixed", "source", "density", "directional"} {
		rings = append(rings, curve{ring + " ring", c.part(), settings{"routing.protocol": "lpar-psf", ringKey: ring}})
	}
	plot := func(name string, y metric) []series {
		return append(q.plot(name+"-"+c.part(), c.String(), pauseTime, y, protocols...),
			q.plot("rings-"+name+"-"+c.part(), "LPAR-PSF, "+c.String(), pauseTime, y, rings...)[1:]...)
	}
	r := psfResults{plot("delivery", delivery), plot("control-packets", controlPackets), plot("delay", delay)}
	q.tabulate(c.String()+", averaged over the pause times", series.mean,
		column{delivery.axis.Title(), r.delivery}, column{controlPackets.axis.Title(), r.control}, column{delay.axis.Title(), r.delay})
	return r
}

func judgePSF(q *inquiry) {
	cases := psfCases(q.options.Size)
	var all []psfResults
	for _, c := range cases {
		all = append(all, plotPSF(q, c))
	}
	small, dense := all[0], all[1]
	inBoth := func(trials func(psfResults) []trial) (both []trial) {
		for i, r := range all[:2] {
			for _, t := range trials(r) {
				both = append(both, trial{fmt.Sprintf("%s, %d nodes", t.name, cases[i].nodes), t.samples})
			}
		}
		return both
	}

	q.claim("With 100 nodes and 10 flows, all five protocols deliver over 95 %.",
		above("each one's delivery at each pause time", 95, "%"), atEachPoint(small.delivery[:firstRing]...)...)
	q.claim("With 500 nodes and 20 flows, LPAR-PSF keeps over 98 %.",
		above("its delivery at each pause time", 98, "%"), atEachPoint(dense.delivery[lparPSF].named(""))...)
	q.claim("There, LAR1 falls to 80–85 % under high mobility.",
		rule{"its delivery without pauses", "%", 77.5, 87.5}, trial{"", dense.delivery[lar1].first()})

	const control = "each difference in control packets, averaged over the pause times,"
	q.claim("LPAR-PSF sends the fewest control packets.", below(control, 0, "thousand"),
		inBoth(func(r psfResults) []trial { return against(r.control[lparPSF], r.control[lparS:firstRing]...) })...)
	q.claim("AODV sends the most.", above(control, 0, "thousand"),
		inBoth(func(r psfResults) []trial { return against(r.control[psfAODV], r.control[:psfAODV]...) })...)
	q.claim("With 100 nodes, LPAR-PSF's delay is like AODV's.",
		within("the difference in mean delay, averaged over the pause times,", 10, "ms"), against(small.delay[lparPSF], small.delay[psfAODV])...)

	q.claim("Not run in the paper: a ring that adapts to density saves control packets over the fixed one.", below(control, 0, "thousand"),
		inBoth(func(r psfResults) (trials []trial) {
			for _, ring := range r.control[firstRing:] {
				trials = slices.Concat(trials, against(ring, r.control[lparPSF].named("fixed")))
			}
			return trials
		})...)
}
