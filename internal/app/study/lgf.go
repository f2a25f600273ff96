package study

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
)

func lgfStudy() Study {
	return Study{
		"lgf", "Landmark Guided Forwarding against GPSR, DSDV and AODV",
		`"Landmark Guided Forwarding", figures 8 to 14`, designLGF, judgeLGF,
	}
}

func designLGF(size Size) design {
	duration := bySize(size, 60, 300, 900)
	text := func(scenario, varied string, shortestHops bool) string {
		return fmt.Sprintf(`scenario: %s
set:
  duration: %ds
  traffic.start: [0s, %ds]
  output.shortest_hops: %t
vary:
  routing.protocol: [lgf, gpsr, dsdv, aodv]
  %s
seeds: %d
`, scenario, duration, duration/5, shortestHops, varied, bySize(size, 3, 5, 10))
	}
	d := design{parts: []part{
		{"pause", text("lgf-50", "mobility.pause: "+bySize(size, "[0s, 60s]", "[0s, 30s, 120s, 300s]", "[0s, 30s, 60s, 120s, 300s, 600s, 900s]"), true)},
		{"speed", text("lgf-100", "mobility.max_speed: "+bySize(size, "[1m/s, 15m/s]", "[1m/s, 5m/s, 10m/s, 15m/s]",
			"[1m/s, 2.5m/s, 5m/s, 7.5m/s, 10m/s, 12.5m/s, 15m/s]"), false)},
	}}
	d.departs(true, "Overhead is judged in control packets; the paper's text gives no unit. The figures show bytes too.")
	d.departs(size != Full, fmt.Sprintf("Runs last %d s, not 900 s, and flows start in the first fifth of that. At the longest pause no node moves, as in the paper.", duration))
	return d
}

func judgeLGF(q *inquiry) {
	const lgf, gpsr, dsdv, aodv = 0, 1, 2, 3
	curves := func(part string) []curve {
		return protocolCurves(part, [2]string{"LGF", "lgf"}, [2]string{"GPSR", "gpsr"}, [2]string{"DSDV", "dsdv"}, [2]string{"AODV", "aodv"})
	}
	speed := abscissa{"mobility.max_speed", chart.Axis{Label: "Greatest speed", Unit: "m/s", FromZero: true}}
	plot := func(name string, y metric) (of50, of100 []series) {
		return q.plot(name+"-50", "50 nodes, up to 15 m/s", pauseTime, y, curves("pause")...),
			q.plot(name+"-100", "100 nodes, no pause", speed, y, curves("speed")...)
	}
	_, delivered100 := plot("delivery", delivery)
	delay50, delay100 := plot("delay", delay)
	overhead50, overhead100 := plot("control-packets", controlPackets)
	plot("control-bytes", controlBytes)
	shortest := q.plot("shortest-paths", "50 nodes, up to 15 m/s", pauseTime, onShortestPath, curves("pause")...)

	quicker := below("each difference in mean delay, averaged along the curve,", 0, "ms")
	q.claim("With 50 nodes, LGF has the lowest delay.", quicker, against(delay50[lgf], delay50[gpsr:]...)...)
	q.claim("With 100 nodes, LGF has the lowest delay.", quicker, against(delay100[lgf], delay100[gpsr:]...)...)
	q.claim("LGF's delivery is steady as speed rises.",
		within("its delivery at 15 m/s less that at 1 m/s", 5, "points"), trial{"", delivered100[lgf].rise()})

	cheaper := below("each difference in control packets, averaged along the curve,", 0, "thousand")
	q.claim("With 50 nodes, LGF's overhead is under AODV's and over DSDV's and GPSR's.", cheaper, slices.Concat(
		against(overhead50[lgf], overhead50[aodv]), against(overhead50[dsdv], overhead50[lgf]), against(overhead50[gpsr], overhead50[lgf]))...)
	q.claim("With 100 nodes, LGF's overhead is the lowest.", cheaper, against(overhead100[lgf], overhead100[gpsr:]...)...)

	var offPaper []trial
	for i, published := range []float64{lgf: 83.5, gpsr: 79.0, dsdv: 77.4, aodv: 55.4} {
		shortest[i] = shortest[i].where(func(pause float64) bool { return pause == 0 })
		offPaper = append(offPaper, trial{fmt.Sprintf("%s − %.1f", shortest[i].name, published), shortest[i].first().shifted(-published)})
	}
	q.claim("Without pauses, 83.5 % of LGF's packets take a shortest path, 79.0 of GPSR's, 77.4 of DSDV's and 55.4 of AODV's.",
		within("each share less the paper's", 5, "points"), offPaper...)
	q.claim("LGF's share is the highest.", above("each difference in that share", 0, "points"), against(shortest[lgf], shortest[gpsr:]...)...)
}
