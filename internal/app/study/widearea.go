package study

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
)

func wideAreaStudy() Study {
	return Study{
		"wide-area", "Does Terminode routing scale to a country?",
		"Ours; the expectations are from " + terminodePaper + ", section 4.2", designWideArea, judgeWideArea,
	}
}

const discoveryKey, pathsKey = "routing.terminode.discovery", "routing.terminode.max_paths"

func designWideArea(size Size) design {
	duration := bySize(size, 20, 30, 300)
	common := fmt.Sprintf(`scenario: country
set: {duration: %ds, traffic.stop: %ds, output.shortest_hops: true}
seeds: %d
`, duration, duration-3, bySize(size, 3, 5, 10))
	sizes := bySize(size, "[1000, 3000]", "[1000, 3000, 10000, 50000]", "[1000, 2000, 5000, 10000, 20000, 50000]")
	d := design{parts: []part{
		{"one-path", common + fmt.Sprintf(`points:
  - {routing.protocol: gpsr}
  - {%[1]s: none}
  - {%[1]s: map, %[2]s: 1}
  - {%[1]s: friends, %[2]s: 1}
  - {%[1]s: directional, %[2]s: 1}
vary:
  nodes: %s
`, discoveryKey, pathsKey, sizes)},
		{"three-paths", common + fmt.Sprintf(`vary:
  %s: [map, friends, directional]
  %s: [3]
  nodes: %s
`, discoveryKey, pathsKey, bySize(size, sizes, "[1000, 2000, 3000, 10000]", sizes))},
		{"aodv", common + fmt.Sprintf(`vary:
  routing.protocol: [aodv]
  nodes: %s
`, bySize(size, "[1000, 3000]", "[1000, 2000, 3000, 10000]", "[1000, 2000, 5000, 10000, 20000]"))},
	}}
	d.departs(true, "Nine flows in ten end within 4 km, and the tenth anywhere. So only that tenth gets longer as the country grows.")
	d.departs(true, "Flows stop 3 s before the run does, so that long paths are not charged with packets still under way.")
	d.departs(size != Full, fmt.Sprintf("Runs last %d s, so the first path discoveries and the search for friends weigh more than in a settled network.", duration))
	d.departs(size == Default, "Three paths and AODV are run up to 10,000 nodes; --full takes them to 50,000 and 20,000.")
	d.departs(true, "Terminode routing has our defaults. With own_place announced, plain GPF loops less than GPSR, which leaves less for anchors to gain.")
	return d
}

func judgeWideArea(q *inquiry) {
	const gpsr, plain, byMap, byFriends, byDirection, aodv, several = 0, 1, 2, 3, 4, 5, 6
	terminode := func(name, discovery string) curve {
		return curve{name, "one-path", settings{"routing.protocol": "terminode", discoveryKey: discovery}}
	}
	single := []curve{
		gpsr:        {"GPSR", "one-path", settings{"routing.protocol": "gpsr"}},
		plain:       terminode("plain GPF", "none"),
		byMap:       terminode("map", "map"),
		byFriends:   terminode("friends", "friends"),
		byDirection: terminode("directional", "directional"),
		aodv:        {"AODV", "aodv", nil},
	}
	var multiple []curve
	for _, c := range single[byMap:aodv] {
		multiple = append(multiple, curve{c.name + ", 3 paths", "three-paths", settings{discoveryKey: c.name}})
	}
	plot := func(name string, y metric) column {
		return column{y.axis.Title(), append(q.plot(name, "One path", networkSize, y, single...),
			q.plot(name+"-3-paths", "Up to three paths", networkSize, y, multiple...)...)}
	}
	delivered, stretched := plot("delivery", delivery), plot("stretch", stretch)
	far := plot("far-delivery", farDelivery)
	packets := plot("control-packets", perNodeSecond(chart.Axis{Label: "Control packets", Unit: "a node a second", FromZero: true}, "control_packets"))
	bytes := plot("control-bytes", perNodeSecond(chart.Axis{Label: "Control bytes", Unit: "a node a second", FromZero: true}, "control_bytes"))
	reach := func(s series) string { return fmt.Sprintf("%g nodes", s.x[len(s.x)-1]) }
	smallest, largest := fmt.Sprintf("%g nodes", delivered.rows[plain].x[0]), reach(delivered.rows[plain])
	last := func(row int) float64 { return slices.Max(delivered.rows[row].x) }
	for _, nodes := range slices.Compact([]float64{delivered.rows[plain].x[0], min(last(aodv), last(several)), last(plain)}) {
		q.tabulate(fmt.Sprintf("%g nodes", nodes), series.first, delivered.at(nodes), far.at(nodes), stretched.at(nodes), packets.at(nodes), bytes.at(nodes))
	}

	var gains, growth, spread []trial
	for i, s := range delivered.rows[byMap:aodv] {
		gain := s.minus(delivered.rows[plain])
		gains, growth = append(gains, trial{s.name, gain.last()}), append(growth, trial{s.name, gain.rise()})
		spread = append(spread, trial{s.name, delivered.rows[several+i].minus(s).last()})
	}
	gain := above("delivery less that of plain GPF, at "+largest+",", 0, "points")
	q.claim("In a wide area, anchors from a map deliver more than plain GPF.", gain, gains[0])
	q.claim("So do anchors that are discovered without a map.", gain, gains[1:]...)
	q.claim("The gain from a map's anchors grows with size.", above("the gain at "+largest+" less that at "+smallest, 0, "points"), growth[0])
	q.claim("So does the gain from discovered anchors.", above("the gain at "+largest+" less that at "+smallest, 0, "points"), growth[1:]...)
	q.claim("Several paths deliver more than one.", above("delivery with up to three less that with one, at "+reach(delivered.rows[several])+",", 0, "points"), spread...)

	growthOf := func(s series) trial { return trial{"", s.last().with(s.first(), excess)} }
	q.claim("Plain GPF's overhead for each node does not grow with size.",
		below("the rise in control bytes a node from "+smallest+" to "+largest, 25, "%"), growthOf(bytes.rows[plain]))
	q.claim("Left open in the paper: friend-assisted discovery costs less than the HELLOs do.",
		below("what it adds to plain GPF's control bytes, at each size,", 100, "%"), atEachPoint(bytes.rows[byFriends].with(bytes.rows[plain], excess).named(""))...)
}
