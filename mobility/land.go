package mobility

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// The lie of the country's land.
const (
	townSpacing = 3000.0 // metres between neighbouring sites
	townScatter = 500.0  // how far a town lies from its site, along each axis
	lakeChance  = 0.08   // that a lake starts at a site
	largestLake = 5      // sites; six could enclose an island
	loopChance  = 0.13   // that neighbours already connected get a highway all the same
)

// land is a triangular lattice of sites, each a town or part of a lake. Sites are
// numbered row by row, every other row backwards, so that near numbers are near places.
type land struct {
	columns int
	sites   int
	lake    map[int]int // the lake that covers a site, named by its first site
	rand    kernel.Rand
}

// layOut returns the centres of a number of towns, and highways that connect them all.
func layOut(seed uint64, towns int) ([]spatial.Point, [][2]int) {
	l := &land{
		columns: int(math.Ceil(math.Sqrt(float64(towns)))),
		sites:   towns,
		lake:    map[int]int{},
		rand:    kernel.NewRand(seed, 0, "country"),
	}
	for site := 0; site < l.sites; site++ {
		if l.rand.Float64() < lakeChance {
			l.flood(site)
		}
	}
	var centres []spatial.Point
	var links [][2]int
	townAt := make([]int, l.sites)
	for site := range l.sites {
		if _, wet := l.lake[site]; wet {
			continue
		}
		townAt[site] = len(centres)
		centres = append(centres, l.centre(site))
		for _, other := range l.around(site) {
			if _, wet := l.lake[other]; !wet && other < site {
				links = append(links, [2]int{townAt[other], townAt[site]})
			}
		}
	}
	return centres, l.chooseHighways(towns, links)
}

func (l *land) place(site int) (row, column int) {
	row = site / l.columns
	return row, l.alongRow(row, site%l.columns)
}

// alongRow turns a column into a rank in its row, and back.
func (l *land) alongRow(row, column int) int {
	if row%2 == 1 {
		return l.columns - 1 - column
	}
	return column
}

func (l *land) centre(site int) spatial.Point {
	const (
		rowSpacing = townSpacing * 0.866
		margin     = 1400.0 // keeps the largest town clear of the axes
	)
	row, column := l.place(site)
	return spatial.Point{
		X: float64(float64(2*column+row%2)*(townSpacing/2)) + l.rand.Uniform(margin-townScatter, margin+townScatter),
		Y: float64(float64(row)*rowSpacing) + l.rand.Uniform(margin-townScatter, margin+townScatter),
	}
}

// around lists a site's neighbours: six, except on the border.
func (l *land) around(site int) []int {
	row, column := l.place(site)
	left := column - 1 + row%2 // odd rows are shifted to the right
	var sites []int
	for _, at := range [][2]int{{row, column - 1}, {row, column + 1}, {row - 1, left}, {row - 1, left + 1}, {row + 1, left}, {row + 1, left + 1}} {
		other := at[0]*l.columns + l.alongRow(at[0], at[1])
		if at[0] >= 0 && at[1] >= 0 && at[1] < l.columns && other < l.sites {
			sites = append(sites, other)
		}
	}
	return sites
}

// flood grows a lake from a site, and adds a site at the end for each that it covers.
// A lake keeps a shore of towns all round it, so the land stays in one piece.
func (l *land) flood(first int) {
	site := first
	for range 1 + l.rand.IntN(largestLake) {
		shore := l.around(site)
		if len(shore) < 6 {
			return
		}
		for _, near := range append(shore, site) {
			if lake, wet := l.lake[near]; wet && lake != first {
				return
			}
		}
		if _, wet := l.lake[site]; !wet {
			l.lake[site] = first
			l.sites++
		}
		site = shore[l.rand.IntN(len(shore))]
	}
}

// chooseHighways keeps a random spanning tree of the links, and a few more.
func (l *land) chooseHighways(towns int, links [][2]int) [][2]int {
	leader := make([]int, towns)
	for town := range leader {
		leader[town] = town
	}
	find := func(town int) int {
		for leader[town] != town {
			leader[town] = leader[leader[town]]
			town = leader[town]
		}
		return town
	}
	var highways [][2]int
	for i := range links {
		pick := i + l.rand.IntN(len(links)-i)
		links[i], links[pick] = links[pick], links[i]
		if a, b := find(links[i][0]), find(links[i][1]); a != b || l.rand.Float64() < loopChance {
			leader[a] = b
			highways = append(highways, links[i])
		}
	}
	return highways
}
