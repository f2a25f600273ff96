package study

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/app/chart"
)

func wideAreaStudy() Study {
	return Study{
		"wide-area", "Does Terminode routing scale to a country?",
		"Ours; the expectations are from " + terminodePaper + ", section 4.2", designWideArea, bothWays(judgeWideArea),
	}
}

const discoveryKey, pathsKey = "routing.terminode.discovery", "routing.terminode.max_paths"

func designWideArea(size Size) design {
	duration, warmUp := bySize(size, 30, 90, 300), bySize(size, 15, 60, 120)
	text := func(seeds int, varied, sizes string) string {
		return fmt.Sprintf(`scenario: country
set: {duration: %ds, traffic.stop: %ds, measure.from: %ds, output.shortest_hops: true}
seeds: %d
vary:
  %s
  nodes: %s
`, duration, duration-5, warmUp, seeds, varied, sizes)
	}
	terminode := func(discoveries string) string {
		return fmt.Sprintf("%s: [true, false]\n  %s: [%s]", publishedKey, discoveryKey, discoveries)
	}
	seeds, sizes := bySize(size, 3, 5, 10), bySize(size, "[500, 1500]", "[500, 1000, 2000, 5000]", "[1000, 2000, 5000, 10000, 20000]")
	d := design{parts: []part{
		{"one-path", text(seeds, terminode("none, map, friends, directional"), sizes)},
		{"three-paths", text(seeds, terminode("map")+"\n  "+pathsKey+": [3]", sizes)},
		{"gpsr", text(seeds, publishedKey+": [true]\n  routing.protocol: [gpsr]", sizes)},
		{largest, text(bySize(size, 3, 3, 10), terminode(bySize(size, "none, map", "none, map", "none, map, friends, directional")), bySize(size, "[500, 3000]", "[500, 50000]", "[1000, 50000]"))},
	}}
	d.departs(true, "Nine flows in ten end within 4 km, and the tenth anywhere. So only that tenth gets longer as the country grows.")
	d.departs(true, fmt.Sprintf("Runs last %d s, and the first %d s are not measured, so that paths and friends have settled.", duration, warmUp))
	d.departs(true, "Flows stop 5 s before the run does, so that long paths are not charged with packets still under way.")
	d.departs(size == Default, "The largest country has 3 seeds, and only plain GPF and the map. --full runs every method there.")
	return d
}

// largest is the part that compares the smallest country with the largest.
const largest = "largest"

func discoveryCurves(part string, discoveries ...string) (curves []curve) {
	for _, discovery := range discoveries {
		name := discovery
		if discovery == "none" {
			name = "plain GPF"
		}
		curves = append(curves, curve{name, part, settings{discoveryKey: discovery}})
	}
	return curves
}

// wideAreaColumns draws the metrics of some curves, and tabulates them at the largest size.
func wideAreaColumns(q *inquiry, suffix string, curves ...curve) (delivered, bytes []series, nodes string) {
	controlRate := perNodeSecond(chart.Axis{Label: "Control bytes", Unit: "per node and second", FromZero: true}, "control_bytes")
	plot := func(name string, y metric) column {
		return column{y.axis.Title(), q.plot(name+suffix, "Towns and highways", networkSize, y, curves...)}
	}
	columns := []column{plot("delivery", delivery), plot("far-delivery", farDelivery), plot("stretch", stretch), plot("control-bytes", controlRate)}
	sizes := columns[0].rows[0].x
	nodes = fmt.Sprintf("%g nodes", sizes[len(sizes)-1])
	q.tabulate(nodes, series.last, columns...)
	return columns[0].rows, columns[3].rows, nodes
}

func judgeWideArea(q *inquiry) {
	const plain, byMap, byFriends, byDirection, several = 0, 1, 2, 3, 4
	gainAt := func(nodes string) rule { return above("delivery minus that of plain GPF, at "+nodes+",", 0, "points") }
	growth := func(nodes string) rule {
		return above("the gain at "+nodes+" minus that at the smallest size", 0, "points")
	}

	wide := discoveryCurves(largest, "none", "map")
	if q.options.Size == Full {
		wide = discoveryCurves(largest, "none", "map", "friends", "directional")
	}
	delivered, bytes, nodes := wideAreaColumns(q, "-largest", wide...)
	gain := delivered[byMap].minus(delivered[plain])
	q.claim("In a wide area, anchors from a map deliver more than plain GPF.", gainAt(nodes), trial{"", gain.last()})
	q.claim("The gain from a map's anchors grows with size.", growth(nodes), trial{"", gain.rise()})
	q.claim("Plain GPF's overhead for each node does not grow with size.",
		below("the rise in control bytes per node from the smallest size to "+nodes, 25, "%"), trial{"", bytes[plain].last().with(bytes[plain].first(), excess)})

	delivered, bytes, nodes = wideAreaColumns(q, "", append(discoveryCurves("one-path", "none", "map", "friends", "directional"),
		curve{"map, 3 paths", "three-paths", nil}, curve{"GPSR", "gpsr", asPublished.settings})...)
	var gains, rises []trial
	for _, s := range delivered[byFriends : byDirection+1] {
		gain := s.minus(delivered[plain])
		gains, rises = append(gains, trial{s.name, gain.last()}), append(rises, trial{s.name, gain.rise()})
	}
	q.claim("Anchors that are discovered without a map deliver more than plain GPF.", gainAt(nodes), gains...)
	q.claim("The gain from discovered anchors grows with size.", growth(nodes), rises...)
	q.claim("Several paths deliver more than one.", above("delivery with up to three of the map's paths minus that with one, at "+nodes+",", 0, "points"),
		trial{"", delivered[several].minus(delivered[byMap]).last()})
	q.claim("Left open in the paper: friend-assisted discovery costs less than the HELLOs do.",
		below("what it adds to plain GPF's control bytes, at each size,", 100, "%"), atEachPoint(bytes[byFriends].with(bytes[plain], excess).unnamed())...)
}
