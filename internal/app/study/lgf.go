package study

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
)

func lgfStudy() Study {
	return Study{
		"lgf", "Landmark Guided Forwarding (LGF) against GPSR, DSDV and AODV",
		`"Landmark Guided Forwarding", figures 8 to 14`, designLGF, judgeLGF,
	}
}

// The paper does not give the rate of broadcasts, nor say what use LGF makes of the velocities that it advertises.
const basicRateKey, skipKey = "mac.basic_rate", "routing.lgf.skip_out_of_range"

// lgfReadings returns the readings of LGF. Its rivals are always as the paper ran them, at the reading's rate.
func lgfReadings() []reading {
	with := func(published, rate, skip string) settings {
		return settings{publishedKey: published, basicRateKey: rate, skipKey: skip}
	}
	return []reading{
		{asPublished.name, asPublished.suffix, with("true", "1Mb/s", "false")},
		{"with broadcasts at 2 Mb/s", "-2mbps", with("true", "2Mb/s", "false")},
		{"at 2 Mb/s and skipping departed next hops", "-2mbps-skip", with("true", "2Mb/s", "true")},
		{ourDefaults.name, ourDefaults.suffix, with("false", "1Mb/s", "true")},
	}
}

func designLGF(size Size) design {
	var points string
	for _, r := range lgfReadings() {
		names := []string{"lgf"}
		if r.settings[skipKey] == "false" {
			names = append(names, "gpsr", "dsdv", "aodv")
		}
		for _, name := range names {
			points += fmt.Sprintf("  - {routing.protocol: %s, %s: %s, %s: %s, %s: %s}\n", name,
				publishedKey, r.settings[publishedKey], basicRateKey, r.settings[basicRateKey], skipKey, r.settings[skipKey])
		}
	}
	duration, warmUp := bySize(size, 60, 300, 900), bySize(size, 12, 60, 0)
	text := func(scenario, varied string, shortestHops bool) string {
		return fmt.Sprintf(`scenario: %s
set:
  duration: %ds
  traffic.start: [0s, %ds]
  measure.from: %ds
  output.shortest_hops: %t
  # The paper ran ns-2's DSDV, and says in section 6.1 that it keeps a packet whose link fails.
  routing.dsdv: {link_layer_detection: true, trigger: shorter, answer_unreachable: true}
points:
%svary:
  %s
seeds: %d
`, scenario, duration, duration/5, warmUp, shortestHops, points, varied, bySize(size, 3, 5, 10))
	}
	d := design{parts: []part{
		{"pause", text("lgf-50", "mobility.pause: "+bySize(size, "[0s, 60s]", "[0s, 30s, 120s, 300s]", "[0s, 30s, 60s, 120s, 300s, 600s, 900s]"), true)},
		{"speed", text("lgf-100", "mobility.max_speed: "+bySize(size, "[1m/s, 15m/s]", "[1m/s, 5m/s, 10m/s, 15m/s]",
			"[1m/s, 2.5m/s, 5m/s, 7.5m/s, 10m/s, 12.5m/s, 15m/s]"), false)},
	}}
	d.departs(true, "The paper gives no formula for the rate of LGF's advertisements, and not their size. Both are our reconstruction.")
	d.departs(true, "The paper gives no rate for broadcasts and control frames. The verdicts are for 1 Mb/s, and those for 2 Mb/s stand beside them.")
	d.departs(true, "Overhead is judged in control packets, since the paper's text gives no unit. The figures show bytes too.")
	d.departs(size != Full, fmt.Sprintf("Runs last %d s, not 900 s. Flows start in the first %d s, which are not measured.", duration, warmUp))
	return d
}

// Positions in a list of the study's curves.
const lgf, gpsr, dsdv, aodv = 0, 1, 2, 3

func lgfCurves(part string) []curve {
	curves := protocolCurves(part, [2]string{"LGF", "lgf"}, [2]string{"GPSR", "gpsr"}, [2]string{"DSDV", "dsdv"}, [2]string{"AODV", "aodv"})
	for _, rival := range curves[gpsr:] {
		rival.settings[publishedKey], rival.settings[skipKey] = "true", "false"
	}
	return curves
}

func judgeLGF(q *inquiry) {
	q.under(func() {
		judgeLGFByPause(q)
		judgeLGFBySpeed(q)
	}, lgfReadings()...)
}

// lgfResults has a series for each protocol.
type lgfResults struct{ delivery, delay, control []series }

func plotLGF(q *inquiry, nodes int, title string, x abscissa, part string) lgfResults {
	plot := func(name string, y metric) []series {
		return q.plot(fmt.Sprint(name, "-", nodes), title, x, y, lgfCurves(part)...)
	}
	r := lgfResults{plot("delivery", delivery), plot("delay", delay), plot("control-packets", controlPackets)}
	q.tabulate(title+", averaged along the curve", series.mean, column{delivery.axis.Title(), r.delivery}, column{delay.axis.Title(), r.delay},
		column{controlPackets.axis.Title(), r.control}, column{controlBytes.axis.Title(), plot("control-bytes", controlBytes)})
	return r
}

func lessDelay() rule {
	return below("each difference in mean delay, averaged along the curve,", 0, "ms")
}

func lessOverhead() rule {
	return below("each difference in control packets, averaged along the curve,", 0, "thousand")
}

// judgeLGFByPause judges figures 8 to 10, and 14.
func judgeLGFByPause(q *inquiry) {
	const title = "50 nodes at up to 15 m/s"
	r := plotLGF(q, 50, title, pauseTime, "pause")
	var rises, moving, still []trial
	for _, rival := range r.delivery[gpsr:] {
		lead := r.delivery[lgf].minus(rival)
		rises = append(rises, trial{rival.name, rival.rise()})
		moving, still = append(moving, trial{"LGF − " + rival.name, lead.first()}), append(still, trial{"LGF − " + rival.name, lead.last()})
	}
	q.claim("With 50 nodes, GPSR, DSDV and AODV deliver more as pauses grow.",
		above("each one's delivery at the longest pause minus that without pauses", 0, "points"), rises...)
	q.claim("Without pauses, LGF delivers the most.", above("each difference in delivery", 0, "points"), moving...)
	q.claim("At the longest pause, LGF delivers the least.", below("each difference in delivery", 0, "points"), still...)

	q.claim("With 50 nodes, LGF has the lowest delay.", lessDelay(), against(r.delay[lgf], r.delay[gpsr:]...)...)
	q.claim("With 50 nodes, LGF's overhead is under AODV's and over DSDV's and GPSR's.", lessOverhead(), slices.Concat(
		against(r.control[lgf], r.control[aodv]), against(r.control[dsdv], r.control[lgf]), against(r.control[gpsr], r.control[lgf]))...)

	shortest := q.plot("shortest-paths", title, pauseTime, onShortestPath, lgfCurves("pause")...)
	var offPaper []trial
	for i, published := range []float64{lgf: 83.5, gpsr: 79.0, dsdv: 77.4, aodv: 55.4} {
		shortest[i] = shortest[i].where(func(pause float64) bool { return pause == 0 })
		offPaper = append(offPaper, trial{fmt.Sprintf("%s − %.1f", shortest[i].name, published), shortest[i].first().shifted(-published)})
	}
	q.claim("Without pauses, 83.5 % of LGF's packets take a shortest path, 79.0 of GPSR's, 77.4 of DSDV's and 55.4 of AODV's.",
		within("each share minus the paper's", 5, "points"), offPaper...)
	q.claim("LGF's share of shortest paths is the highest.", above("each difference in that share", 0, "points"), against(shortest[lgf], shortest[gpsr:]...)...)
}

// judgeLGFBySpeed judges figures 11 to 13.
func judgeLGFBySpeed(q *inquiry) {
	speed := abscissa{"mobility.max_speed", chart.Axis{Label: "Maximum speed", Unit: "m/s", FromZero: true}}
	r := plotLGF(q, 100, "100 nodes without pauses", speed, "speed")
	q.claim("With 100 nodes, LGF's delivery is steady as speed rises.",
		within("its delivery at 15 m/s minus that at 1 m/s", 5, "points"), trial{"", r.delivery[lgf].rise()})
	q.claim("With 100 nodes, LGF delivers the most.",
		above("each difference in delivery, averaged along the curve,", 0, "points"), against(r.delivery[lgf], r.delivery[gpsr:]...)...)
	q.claim("With 100 nodes, LGF has the lowest delay.", lessDelay(), against(r.delay[lgf], r.delay[gpsr:]...)...)
	q.claim("With 100 nodes, AODV has a lower delay than DSDV.", lessDelay(), against(r.delay[aodv], r.delay[dsdv])...)
	q.claim("With 100 nodes, LGF's overhead is the lowest.", lessOverhead(), against(r.control[lgf], r.control[gpsr:]...)...)
}
