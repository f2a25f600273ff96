package mobility

import (
	"runtime"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// census describes a network of 250 m radios at an instant.
type census struct {
	neighbours, speed float64 // means
	connected, paused float64 // shares of the nodes: in the largest part, and standing
	covered           float64 // share of the area's 250 m squares that hold a node
}

func takeCensus(movement Movement, t kernel.Time) (c census) {
	const reach = 250
	legs, squares := legsAt(movement, t), map[[2]int][]int{}
	squareOf := func(node int) [2]int { return [2]int{int(legs[node].From.X / reach), int(legs[node].From.Y / reach)} }
	share := 1 / float64(len(legs))
	for node, leg := range legs {
		squares[squareOf(node)] = append(squares[squareOf(node)], node)
		if c.speed += share * speedOf(leg); speedOf(leg) == 0 {
			c.paused += share
		}
	}
	reached := make([]bool, len(legs))
	for first := range legs {
		if reached[first] {
			continue
		}
		part := []int{first}
		reached[first] = true
		for i := 0; i < len(part); i++ {
			node, square := part[i], squareOf(part[i])
			for near := range 9 {
				for _, other := range squares[[2]int{square[0] + near/3 - 1, square[1] + near%3 - 1}] {
					if other == node || legs[node].From.Dist(legs[other].From) > reach {
						continue
					}
					if c.neighbours += share; !reached[other] {
						reached[other], part = true, append(part, other)
					}
				}
			}
		}
		c.connected = max(c.connected, share*float64(len(part)))
	}
	size := movement.Area.Size()
	c.covered = float64(len(squares)) * reach * reach / (size.X * size.Y)
	return c
}

// A single town has no highways, and about 25 neighbours to a node.
func TestCountryIsConnectedAtOneDensity(t *testing.T) {
	for _, nodes := range []int{1000, 10_000, 50_000} {
		for seed := range uint64(3) {
			movement := defaultCountry(seed, nodes)
			c := takeCensus(movement, kernel.Time(seed)*100*kernel.Second)
			t.Logf("%d nodes, seed %d: %d towns in %.0f m, %.3g", nodes, seed, len(movement.Towns), movement.Area.Size(), c)
			within(t, "the number of nodes to a town", float64(nodes)/float64(len(movement.Towns)), 200, 200)
			within(t, "the mean number of neighbours", c.neighbours, 15, 25)
			within(t, "the connected share", c.connected, 0.99, 1.001)
			if size := movement.Area.Size(); nodes >= 10_000 {
				within(t, "the number of nodes to a square kilometre", float64(nodes)/(size.X*size.Y/1e6), 17, 26)
				within(t, "the share of land that is not void", c.covered, 0.15, 0.5)
			}
		}
	}
}

func TestCountryStartsInItsSteadyState(t *testing.T) {
	movement := defaultCountry(1, 30_000)
	late := takeCensus(movement, 3000*kernel.Second)
	for _, at := range []kernel.Time{0, 30 * kernel.Second, 120 * kernel.Second} {
		early := takeCensus(movement, at)
		within(t, "the early neighbours over the late", early.neighbours/late.neighbours, 0.98, 1.02)
		within(t, "the early speed over the late", early.speed/late.speed, 0.98, 1.02)
		within(t, "the early paused share less the late", early.paused-late.paused, -0.01, 0.01)
	}
}

func TestCountryHighwaysJoinAllTownsAndLeaveLoops(t *testing.T) {
	for seed := range uint64(20) {
		towns := defaultCountry(seed, 40_000).Towns
		reached, ends := []int{0}, 0
		for i := 0; i < len(reached); i++ {
			for _, next := range towns[reached[i]].Highways {
				if ends++; !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
		}
		if len(reached) != len(towns) || ends/2 < len(towns) {
			t.Errorf("seed %d: %d highways reach %d of %d towns", seed, ends/2, len(reached), len(towns))
		}
	}
}

func TestCountryWorksForAnyNumberOfNodes(t *testing.T) {
	for nodes := 1; nodes < 2500; nodes += 1 + nodes/20 {
		movement := defaultCountry(uint64(nodes), nodes)
		residents := 0
		for node, leg := range legsAt(movement, 0) {
			if !movement.Area.Contains(leg.From) {
				t.Fatalf("node %d of %d is at %v, outside %v", node, nodes, leg.From, movement.Area)
			}
			if !movement.Commuter(kernel.NodeID(node)) {
				residents++
			}
		}
		within(t, "the share of residents", float64(residents)/float64(nodes), 0.4, 1)
	}
}

func TestCountryKeepsNearNumbersNear(t *testing.T) {
	legs := legsAt(defaultCountry(1, 50_000), 0)
	var gaps []float64
	for node := range len(legs) - 100 {
		gaps = append(gaps, legs[node].From.Dist(legs[node+100].From))
	}
	slices.Sort(gaps)
	within(t, "the median distance to the node 100 further on", gaps[len(gaps)/2], 0, townSpacing)
	within(t, "the greatest such distance", gaps[len(gaps)-1], 0, 6*townSpacing)
}

func TestAMillionNodesTakeLittleMemory(t *testing.T) {
	const nodes = 1_000_000
	var before, laidOut, opened runtime.MemStats
	runtime.ReadMemStats(&before)
	movement := defaultCountry(1, nodes)
	runtime.ReadMemStats(&laidOut)
	for node := range kernel.NodeID(nodes) {
		if leg, _ := movement.Track(node).Next(); leg.From == (spatial.Point{}) {
			t.Fatalf("node %d has no place", node)
		}
	}
	runtime.ReadMemStats(&opened)
	within(t, "the map's bytes to a node", float64(laidOut.TotalAlloc-before.TotalAlloc)/nodes, 0, 10)
	within(t, "a track's bytes", float64(opened.TotalAlloc-laidOut.TotalAlloc)/nodes, 0, 100)
}

func BenchmarkCountry(b *testing.B) {
	for _, size := range []struct {
		name  string
		nodes int
	}{{"100k", 100_000}, {"1M", 1_000_000}} {
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				legsAt(defaultCountry(1, size.nodes), 0)
			}
		})
	}
}

func defaultCountry(seed uint64, nodes int) Movement { return country(seed, nodes, countryPace()) }
