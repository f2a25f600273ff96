package study

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/app/chart"
)

const terminodePaper = `Blažević, Giordano and Le Boudec, "Self Organized Terminode Routing"`

func tlrStudy() Study {
	return Study{"tlr", "Does local routing make up for stale locations?", terminodePaper + ", figure 6", designTLR, bothWays(judgeTLR)}
}

func designTLR(size Size) design {
	duration := bySize(size, 75, 250, 1200)
	d := design{parts: []part{{"lifetime", fmt.Sprintf(`scenario: corridor
set:
  duration: %ds
  traffic.start: %s
  routing.terminode.discovery: none
vary:
  routing.as_published: [true, false]
  routing.terminode.tlr: [true, false]
  location.lifetime: %s
seeds: %d
`, duration, bySize(size, "[5s, 15s]", "[5s, 15s]", "[400s, 500s]"),
		bySize(size, "[5s, 30s, 60s]", "[5s, 15s, 30s, 60s, 120s]", "[1s, 5s, 10s, 15s, 20s, 30s, 45s, 60s, 90s, 120s]"),
		bySize(size, 3, 5, 10))}}}
	d.departs(true, "The number of flows (20) and the lifetimes are ours: our copy of the paper lacks them.")
	d.departs(size != Full, fmt.Sprintf("Runs last %d s, not 1200 s, and flows start after 5 to 15 s, before random waypoint has slowed down.", duration))
	return d
}

func judgeTLR(q *inquiry) {
	const stale = 20 // seconds
	lifetime := abscissa{"location.lifetime", chart.Axis{Label: "Location lifetime", Unit: "s", FromZero: true}}
	delivered := q.plot("delivery", "Corridor, 600 nodes", lifetime, delivery,
		curve{"with TLR", "lifetime", settings{"routing.terminode.tlr": "true"}},
		curve{"without TLR", "lifetime", settings{"routing.terminode.tlr": "false"}})
	gain := delivered[0].minus(delivered[1]).unnamed()

	const quantity = "delivery with TLR minus that without, at each such lifetime,"
	q.claim("While locations are under 20 s old, delivery is alike with and without TLR.",
		within(quantity, 5, "points"), atEachPoint(gain.where(func(x float64) bool { return x < stale }))...)
	q.claim("With older locations, TLR delivers more.",
		above(quantity, 0, "points"), atEachPoint(gain.where(func(x float64) bool { return x > stale }))...)
}
