package study

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

const radioRange, meanNeighbours = 250.0, 10

// squareFor returns the side of the square in which a node away from the edges has meanNeighbours.
func squareFor(nodes int) float64 {
	return math.Round(radioRange * math.Sqrt(math.Pi*float64(nodes)/meanNeighbours))
}

// A friendGraph joins each node to those in radio range and, one way, to its remote friends.
type friendGraph struct {
	places  []spatial.Point
	friends [][]int32
}

func newFriendGraph(places []spatial.Point) *friendGraph {
	g := &friendGraph{places, make([][]int32, len(places))}
	discs := make([]spatial.Disc, len(places))
	for node, place := range places {
		discs[node] = spatial.DiscAround(int32(node), spatial.Rect{Min: place, Max: place})
	}
	var grid spatial.Grid
	grid.Build(discs, radioRange)
	var near []spatial.Disc
	for node, place := range places {
		near = grid.Near(near[:0], place, radioRange)
		for _, disc := range near {
			if int(disc.ID) != node && g.inRange(node, int(disc.ID)) {
				g.friends[node] = append(g.friends[node], disc.ID)
			}
		}
	}
	return g
}

func scatter(nodes int, rand *kernel.Rand) []spatial.Point {
	places, side := make([]spatial.Point, nodes), squareFor(nodes)
	for i := range places {
		places[i] = spatial.Point{X: rand.Uniform(0, side), Y: rand.Uniform(0, side)}
	}
	return places
}

func (g *friendGraph) inRange(a, b int) bool {
	return g.places[a].Dist2(g.places[b]) <= radioRange*radioRange
}

// drawShortcuts picks some different nodes out of a node's range, each with a probability in proportion to 1/d².
// weights is scratch space with a place for each node.
func (g *friendGraph) drawShortcuts(node int, shortcuts []int32, weights []float64, rand *kernel.Rand) {
	total := 0.0
	for other, place := range g.places {
		if !g.inRange(node, other) {
			total += 1 / place.Dist2(g.places[node])
		}
		weights[other] = total
	}
	for drawn := 0; drawn < len(shortcuts); {
		target := rand.Uniform(0, total)
		shortcuts[drawn] = int32(sort.Search(len(weights)-1, func(i int) bool { return weights[i] > target }))
		if !slices.Contains(shortcuts[:drawn], shortcuts[drawn]) {
			drawn++
		}
	}
}

// pathLengths describes a graph by its connected pairs.
type pathLengths struct {
	// shortest is the characteristic path length: the median over the nodes of the mean of their shortest paths.
	shortest float64
	// greedy is the same over the paths that greedy forwarding finds.
	greedy float64
	// detour is by how many per cent those are longer than the shortest for the same pairs.
	detour float64
	// failures is the percentage of pairs for which it finds none.
	failures float64
}

// measure follows the paths from every node to the first few nodes. Their places are random, so they are a fair sample.
func (g *friendGraph) measure(destinations int) pathLengths {
	type total struct{ hops, paths float64 }
	nodes := len(g.places)
	shortestFrom, greedyFrom := make([]total, nodes), make([]total, nodes)
	var connected, found, shortestHops, greedyHops float64
	admirers := g.reversed()
	for dst := range min(destinations, nodes) {
		shortest, greedy := hopsTo(dst, admirers), g.greedyHopsTo(dst)
		for src, hops := range shortest {
			if hops > 0 {
				shortestFrom[src] = total{shortestFrom[src].hops + float64(hops), shortestFrom[src].paths + 1}
				connected++
			}
			if greedy[src] > 0 {
				greedyFrom[src] = total{greedyFrom[src].hops + float64(greedy[src]), greedyFrom[src].paths + 1}
				found, shortestHops, greedyHops = found+1, shortestHops+float64(hops), greedyHops+float64(greedy[src])
			}
		}
	}
	median := func(totals []total) float64 {
		var means []float64
		for _, t := range totals {
			if t.paths > 0 {
				means = append(means, t.hops/t.paths)
			}
		}
		if slices.Sort(means); len(means) == 0 {
			return math.NaN()
		}
		return stat.Quantile(0.5, stat.Empirical, means, nil)
	}
	return pathLengths{median(shortestFrom), median(greedyFrom), excess(greedyHops, shortestHops), 100 * (connected - found) / connected}
}

func (g *friendGraph) reversed() [][]int32 {
	admirers := make([][]int32, len(g.friends))
	for node, friends := range g.friends {
		for _, friend := range friends {
			admirers[friend] = append(admirers[friend], int32(node))
		}
	}
	return admirers
}

const noPath = -1

// hopsTo gives each node's shortest path to dst, from the edges that lead into each node.
func hopsTo(dst int, into [][]int32) []int32 {
	hops := slices.Repeat([]int32{noPath}, len(into))
	hops[dst] = 0
	for queue := append(make([]int32, 0, len(into)), int32(dst)); len(queue) > 0; queue = queue[1:] {
		for _, node := range into[queue[0]] {
			if hops[node] == noPath {
				hops[node], queue = hops[queue[0]]+1, append(queue, node)
			}
		}
	}
	return hops
}

// greedyHopsTo gives the length of each node's path if every node hands on to its friend nearest dst, and only to one nearer than itself.
func (g *friendGraph) greedyHopsTo(dst int) []int32 {
	const unknown = -2
	hops := slices.Repeat([]int32{unknown}, len(g.places))
	hops[dst] = 0
	var from func(node int32) int32
	from = func(node int32) int32 {
		if hops[node] != unknown {
			return hops[node]
		}
		next, least := node, g.places[node].Dist2(g.places[dst])
		for _, friend := range g.friends[node] {
			if distance := g.places[friend].Dist2(g.places[dst]); distance < least {
				next, least = friend, distance
			}
		}
		if hops[node] = noPath; next != node && from(next) != noPath {
			hops[node] = hops[next] + 1
		}
		return hops[node]
	}
	for node := range hops {
		from(int32(node))
	}
	return hops
}
