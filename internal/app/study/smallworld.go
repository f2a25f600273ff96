package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

func smallWorldStudy() Study {
	return Study{
		"small-world", "Do a few remote friends make a small world?",
		`Blažević, Giordano and Le Boudec, "Anchored Path Discovery in Terminode Routing", figure 5`, designSmallWorld, judgeSmallWorld,
	}
}

const mostShortcuts, sampledDestinations = 2, 200

// graphSizes doubles from 250 nodes. Their number is odd, so that one lies in the middle.
func graphSizes(size Size) []float64 {
	sizes := make([]float64, bySize(size, 5, 7, 9))
	for i := range sizes {
		sizes[i] = float64(int(250) << i)
	}
	return sizes
}

func designSmallWorld(size Size) design {
	duration := bySize(size, 60, 120, 600)
	text := fmt.Sprintf(`set:
  duration: %ds
  mobility.model: static
  traffic.flows: 0
  routing.terminode.discovery: friends
  output.tables: [nodes, friends]
seeds: %d
points:
`, duration, bySize(size, 3, 10, 10))
	for _, nodes := range graphSizes(size)[:bySize(size, 3, 5, 7)] {
		for _, published := range []bool{true, false} {
			text += fmt.Sprintf("  - {%s: %t, nodes: %g, area: {width: %[4]gm, height: %[4]gm}}\n", publishedKey, published, nodes, squareFor(int(nodes)))
		}
	}
	d := design{parts: []part{{"protocol", text}}}
	d.departs(true, "The sizes are ours: our copy of the paper lacks the figure's axes. The area is a square, so nodes near its edges have fewer than 10 neighbours.")
	d.departs(true, fmt.Sprintf("Paths run from every node to %d random ones, not to all. Pairs that no path joins are left out.", sampledDestinations))
	d.departs(true, fmt.Sprintf("The paper has no running protocol. Ours manages its friends for %d s on nodes that stand still.", duration))
	return d
}

// graphCurves has a series for each kind of friend graph.
type graphCurves struct{ shortest, greedy, detour, failures []series }

// add takes the measurements of one kind of graph, by size and then by draw.
func (c *graphCurves) add(name string, sizes []float64, measured [][]pathLengths) {
	of := func(field func(pathLengths) float64) series {
		s := series{name: name, xUnit: "nodes", x: sizes, y: make([]samples, len(sizes))}
		for i, draws := range measured {
			for _, draw := range draws {
				s.y[i] = append(s.y[i], field(draw))
			}
		}
		return s
	}
	c.shortest = append(c.shortest, of(func(p pathLengths) float64 { return p.shortest }))
	c.greedy = append(c.greedy, of(func(p pathLengths) float64 { return p.greedy }))
	c.detour = append(c.detour, of(func(p pathLengths) float64 { return p.detour }))
	c.failures = append(c.failures, of(func(p pathLengths) float64 { return p.failures }))
}

func judgeSmallWorld(q *inquiry) {
	const none, one, running = 0, 1, mostShortcuts + 1
	var c graphCurves
	if q.err = cmp.Or(c.addDrawn(q), c.addRunning(q, asPublished), c.addRunning(q, ourDefaults)); q.err != nil {
		return
	}
	plot := func(name string, y chart.Axis, all []series) column {
		y.FromZero = true
		q.draw(name, "", networkSize.axis, y, all...)
		return column{y.Title(), all}
	}
	common := len(c.shortest[running].x) - 1
	q.tabulate(fmt.Sprintf("%g nodes", c.shortest[running].x[common]), func(s series) samples { return s.y[common] },
		plot("path-length", chart.Axis{Label: "Characteristic path length", Unit: "hops"}, c.shortest),
		plot("greedy-path-length", chart.Axis{Label: "Greedy path length", Unit: "hops"}, c.greedy),
		plot("greedy-detour", chart.Axis{Label: "Greedy detour", Unit: "%"}, c.detour),
		plot("greedy-failures", chart.Axis{Label: "Greedy failures", Unit: "%", Ceiling: 100}, c.failures))

	change := func(s series) series { return s.with(c.shortest[none], excess) }
	shorter := below("the change from the graph without shortcuts, at each size,", -25, "%")
	q.claim("One or two shortcuts a node cut the characteristic path length.", shorter, atEachPoint(change(c.shortest[one]), change(c.shortest[mostShortcuts]))...)
	q.claim("It then grows as the logarithm of size.",
		below("the exponent of its growth, which is 0 for a logarithm and 0.5 for a square root,", 0.125, ""),
		growthExponent(c.shortest[one]), growthExponent(c.shortest[mostShortcuts]))
	q.claim("Greedy paths are near the shortest.", below("their extra length, at each size,", 25, "%"), atEachPoint(c.detour[one:running]...)...)
	q.claim("Greedy search fails for under 5 % of pairs.", below("that share, at each size,", 5, "%"), atEachPoint(c.failures[one:running]...)...)
	protocol := c.shortest[running:]
	q.under(func() {
		q.claim("Not run in the paper: the friends that the running protocol finds cut the path length too.", shorter, atEachPoint(change(protocol[0]).unnamed())...)
		protocol = protocol[1:]
	}, asPublished, ourDefaults)
}

// growthExponent finds p in a + b·nᵖ from the first, middle and last size. A logarithm rises as much in the second half as in the first.
func growthExponent(s series) trial {
	middle := len(s.x) / 2
	return trial{s.name, s.last().minus(s.y[middle]).with(s.y[middle].minus(s.first()), func(late, early float64) float64 {
		return math.Log(late/early) / math.Log(s.x[middle]/s.x[0])
	})}
}

// addDrawn measures the paper's graphs, in which every node knows all others.
func (c *graphCurves) addDrawn(q *inquiry) error {
	sizes, draws := graphSizes(q.options.Size), bySize(q.options.Size, 3, 10, 10)
	var measured [mostShortcuts + 1][][]pathLengths
	for shortcuts := range measured {
		for range sizes {
			measured[shortcuts] = append(measured[shortcuts], make([]pathLengths, draws))
		}
	}
	var group errgroup.Group
	group.SetLimit(cmp.Or(q.options.Jobs, runtime.GOMAXPROCS(0)))
	for i, nodes := range sizes {
		for draw := range draws {
			group.Go(func() error {
				for shortcuts, lengths := range measureDrawn(q.ctx, int(nodes), uint64(draw)+1) {
					measured[shortcuts][i][draw] = lengths
				}
				return q.ctx.Err()
			})
		}
	}
	err := group.Wait()
	for shortcuts, name := range []string{"no shortcut", "1 shortcut", "2 shortcuts"} {
		c.add(name, sizes, measured[shortcuts])
	}
	return err
}

// measureDrawn measures one placement with no shortcut, one and two.
func measureDrawn(ctx context.Context, nodes int, seed uint64) (measured []pathLengths) {
	rand := kernel.NewRand(seed, kernel.NodeID(nodes), "friend graph")
	g := newFriendGraph(scatter(nodes, &rand))
	shortcuts, weights := make([][mostShortcuts]int32, nodes), make([]float64, nodes)
	for node := 0; node < nodes && ctx.Err() == nil; node++ {
		g.drawShortcuts(node, shortcuts[node][:], weights, &rand)
	}
	for count := 0; count <= mostShortcuts && ctx.Err() == nil; count++ {
		for node := 0; node < nodes && count > 0; node++ {
			g.friends[node] = append(g.friends[node], shortcuts[node][count-1])
		}
		measured = append(measured, g.measure(sampledDestinations))
	}
	return measured
}

// addRunning measures the graphs that the protocol had built when its runs ended.
func (c *graphCurves) addRunning(q *inquiry, r reading) error {
	stored := q.sweeps["protocol"]
	var sizes []float64
	var measured [][]pathLengths
	for _, point := range stored.Points {
		if stored.Value(&point, publishedKey).Text != r.settings[publishedKey] {
			continue
		}
		var draws []pathLengths
		for _, run := range point.Runs {
			g, err := readFriendGraph(&run)
			if err := cmp.Or(err, q.ctx.Err()); err != nil {
				return err
			}
			draws = append(draws, g.measure(sampledDestinations))
		}
		sizes, measured = append(sizes, stored.Value(&point, networkSize.key).Number), append(measured, draws)
	}
	c.add(r.title("protocol"), sizes, measured)
	return nil
}

func readFriendGraph(run *sweep.Run) (*friendGraph, error) {
	places := make([]spatial.Point, run.Summary.Nodes)
	if err := scan(run, "nodes", []string{"node", "x_m", "y_m"}, func(row export.Row) {
		places[row.Int(0)] = spatial.Point{X: row.Float(1), Y: row.Float(2)}
	}); err != nil {
		return nil, err
	}
	g := newFriendGraph(places)
	return g, scan(run, "friends", []string{"node", "friend"}, func(row export.Row) {
		g.friends[row.Int(0)] = append(g.friends[row.Int(0)], int32(row.Int(1)))
	})
}
