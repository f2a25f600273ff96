package study

import "fmt"

func anchorsStudy() Study {
	return Study{"anchors", "Do anchored paths beat plain geodesic forwarding between towns?", terminodePaper + ", figures 9 to 11", designAnchors, bothWays(judgeAnchors)}
}

func designAnchors(size Size) design {
	duration, start := bySize(size, 150, 600, 1200), bySize(size, "[100s, 110s]", "[400s, 500s]", "[400s, 500s]")
	d := design{parts: []part{{"towns", fmt.Sprintf(`scenario: towns
set:
  duration: %ds
  traffic.start: %s
  routing.terminode.max_paths: 1
points:
  - {traffic.flows: 40, mobility.stay_in_town: 10}
  - {traffic.flows: 50, mobility.stay_in_town: 10}
  - {traffic.flows: 50, mobility.stay_in_town: 2}
vary:
  routing.as_published: [true, false]
  routing.terminode.discovery: [map, none]
  mobility.pause: %s
seeds: %d
`, duration, start, bySize(size, "[0s, 100s]", "[0s, 50s, 100s, 200s]", "[0s, 25s, 50s, 100s, 150s, 200s, 300s]"), bySize(size, 3, 5, 10))}}}
	d.departs(true, "The pause times are ours: our copy of the paper lacks the figures' axes.")
	d.departs(true, "Each seed draws its own flows as well as its own movement; the paper keeps one set of flows.")
	d.departs(size != Full, fmt.Sprintf("Runs last %d s, not 1200 s.", duration))
	d.departs(size == Quick, "Flows start after 100 to 110 s, too early for stay_in_town to matter.")
	return d
}

func judgeAnchors(q *inquiry) {
	compare := func(flows, stay string) (anchored, plain series) {
		with := func(name, discovery string) curve {
			return curve{name, "towns", settings{"traffic.flows": flows, "mobility.stay_in_town": stay, discoveryKey: discovery}}
		}
		name, title := "delivery-"+flows+"-sources-stay-"+stay, flows+" sources, stay_in_town "+stay
		both := q.plot(name, title, pauseTime, delivery, with("with anchors", "map"), with("plain GPF", "none"))
		return both[0], both[1]
	}
	anchored40, plain40 := compare("40", "10")
	anchored50, plain50 := compare("50", "10")
	anchoredRestless, plainRestless := compare("50", "2")
	gain40, gain50 := anchored40.minus(plain40), anchored50.minus(plain50)

	const gain = "delivery with anchors minus that without, averaged over the pause times,"
	q.claim("With 40 sources, anchors deliver more than plain GPF.", above(gain, 0, "points"), trial{"", gain40.mean()})
	q.claim("They deliver about 20 % more.",
		rule{"the gain as a share of what plain GPF delivers", "%", 10, 30}, trial{"", anchored40.mean().with(plain40.mean(), excess)})
	q.claim("With 50 sources, anchors still win.", above(gain, 0, "points"),
		trial{"stay_in_town 10", gain50.mean()}, trial{"stay_in_town 2", anchoredRestless.minus(plainRestless).mean()})
	q.claim("They win by less than with 40.",
		below("the gain with 50 sources minus that with 40", 0, "points"), trial{"", gain50.minus(gain40).mean()})
	q.claim("With stay_in_town 2, plain GPF does better than with 10.",
		above("its delivery with 2 minus that with 10, for 50 sources,", 0, "points"), trial{"", plainRestless.minus(plain50).mean()})
}
