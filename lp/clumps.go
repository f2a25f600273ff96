package lp

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// crowd is how many nodes in range make it pay to merge them.
	crowd = 200
	// clumpsPerRange is how many clumps lie side by side within one range.
	clumpsPerRange = 4
)

// clumps are the discs by which a process draws its border. As a rule they are the nodes' own. In a crowd,
// or where one strong radio sets the range for all, a search from every node would take quadratic time.
// So nodes that are close together then share a larger disc, which bears the ID of the first, their leader.
type clumps struct {
	discs     []spatial.Disc
	grid      *spatial.Grid
	followers []follower
}

type follower struct{ node, leader kernel.NodeID }

// gather takes a process's discs and their grid.
func (c *clumps) gather(discs []spatial.Disc, grid *spatial.Grid, radioRange float64) {
	*c = clumps{discs: discs, grid: grid}
	if !crowded(discs, grid, radioRange) {
		return
	}
	type clump struct {
		leader int32
		bounds spatial.Rect
	}
	var merged []clump
	side, byCell := radioRange/clumpsPerRange, map[spatial.Point]int{}
	c.discs, c.grid = nil, new(spatial.Grid)
	for _, disc := range discs {
		if disc.Radius() > radioRange { // a node that jumps would swell its clump
			c.discs = append(c.discs, disc)
			continue
		}
		centre := disc.Centre()
		cell := spatial.Point{X: math.Floor(centre.X / side), Y: math.Floor(centre.Y / side)}
		bounds := spatial.Rect{Min: centre, Max: centre}.Grow(disc.Radius())
		if i, ok := byCell[cell]; ok {
			merged[i].bounds = merged[i].bounds.Include(bounds.Min).Include(bounds.Max)
			c.followers = append(c.followers, follower{kernel.NodeID(disc.ID), kernel.NodeID(merged[i].leader)})
		} else {
			byCell[cell], merged = len(merged), append(merged, clump{disc.ID, bounds})
		}
	}
	for _, m := range merged {
		c.discs = append(c.discs, spatial.DiscAround(m.leader, m.bounds))
	}
	c.grid.Build(c.discs, radioRange)
}

// crowded judges by a few of the nodes.
func crowded(discs []spatial.Disc, grid *spatial.Grid, radioRange float64) bool {
	const samples = 8
	if len(discs) < crowd {
		return false
	}
	var found []spatial.Disc
	for i := range samples {
		found = grid.Near(found, discs[i*len(discs)/samples].Centre(), radioRange)
	}
	return len(found) > samples*crowd
}
