package buildings

import (
	"math"
	"slices"

	"github.com/terminode-sim/terminode/spatial"
)

// index lists, for each square cell, the buildings whose bounds touch it. The outer cells reach to infinity.
type index struct {
	origin        spatial.Point
	side, perSide float64
	columns, rows int
	// The entries of cell i are those from starts[i] up to starts[i+1].
	starts  []uint32
	entries []uint32
}

// An entry is a building's number above these flags, which name the next cells that list it too.
// A straight path therefore needs no memory to meet each building once.
const (
	alsoWest uint32 = 1 << iota
	alsoSouth
	alsoNorth
	flagBits = iota
)

func newIndex(bounds []spatial.Rect, area spatial.Rect) index {
	const maxCells, maxAlongSide = 1 << 20, 1 << 16
	all, widths := bounds[0], make([]float64, len(bounds))
	for i, b := range bounds {
		all, widths[i] = all.Include(b.Min).Include(b.Max), max(b.Size().X, b.Size().Y)
	}
	slices.Sort(widths)
	// One stray building, far from the nodes, must not make the cells large.
	all = spatial.Rect{Min: nearestIn(area, all.Min), Max: nearestIn(area, all.Max)}
	size := all.Size()
	side := max(1.5*widths[len(widths)/2], 10, math.Sqrt(size.X*size.Y/maxCells), max(size.X, size.Y)/maxAlongSide)
	for ; ; side *= 2 {
		x := index{origin: all.Min, side: side, perSide: 1 / side, columns: int(size.X/side) + 1, rows: int(size.Y/side) + 1}
		if x.entriesFor(bounds) <= 16*len(bounds)+maxCells {
			x.fill(bounds)
			return x
		}
	}
}

func nearestIn(area spatial.Rect, p spatial.Point) spatial.Point {
	return spatial.Point{X: max(area.Min.X, min(p.X, area.Max.X)), Y: max(area.Min.Y, min(p.Y, area.Max.Y))}
}

func (x *index) entriesFor(bounds []spatial.Rect) (entries int) {
	for _, b := range bounds {
		west, south := x.cell(b.Min)
		east, north := x.cell(b.Max)
		entries += (east - west + 1) * (north - south + 1)
	}
	return entries
}

// fill is a counting sort.
func (x *index) fill(bounds []spatial.Rect) {
	x.starts = make([]uint32, x.columns*x.rows+1)
	x.eachEntry(bounds, func(cell int, _ uint32) { x.starts[cell]++ })
	for cell := range len(x.starts) - 1 {
		x.starts[cell+1] += x.starts[cell]
	}
	x.entries = make([]uint32, x.starts[len(x.starts)-1])
	x.eachEntry(bounds, func(cell int, entry uint32) {
		x.starts[cell]--
		x.entries[x.starts[cell]] = entry
	})
}

func (x *index) eachEntry(bounds []spatial.Rect, visit func(cell int, entry uint32)) {
	flag := func(flag uint32, set bool) uint32 {
		if set {
			return flag
		}
		return 0
	}
	for i, b := range bounds {
		west, south := x.cell(b.Min)
		east, north := x.cell(b.Max)
		for column := west; column <= east; column++ {
			for row := south; row <= north; row++ {
				flags := flag(alsoWest, column > west) | flag(alsoSouth, row > south) | flag(alsoNorth, row < north)
				visit(column*x.rows+row, uint32(i)<<flagBits|flags)
			}
		}
	}
}

func (x *index) cell(p spatial.Point) (column, row int) {
	return clamp((p.X-x.origin.X)*x.perSide, x.columns), x.row(p.Y)
}

func (x *index) row(y float64) int { return clamp((y-x.origin.Y)*x.perSide, x.rows) }

func clamp(cells float64, count int) int {
	switch {
	case cells >= float64(count):
		return count - 1
	case cells > 0:
		return int(cells)
	}
	return 0
}

func (x *index) eastEdge(column int) float64 { return x.origin.X + float64(float64(column+1)*x.side) }

func (x *index) entriesOf(column, row int) []uint32 {
	cell := column*x.rows + row
	return x.entries[x.starts[cell]:x.starts[cell+1]]
}
