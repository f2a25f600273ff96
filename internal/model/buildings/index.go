package buildings

import (
	"cmp"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/spatial"
)

// index cuts the plane into strips that run northwards, and lists each strip's blocks from south to north. The blocks near a
// path are then a few runs of memory, one for each strip, which a search reads faster than it could walk square cells.
type index struct {
	origin spatial.Point
	width  float64 // of a strip
	// Rows divide each strip. The outer strips and rows reach to infinity.
	stripsPerMetre, rowsPerMetre float64
	strips, rows                 int
	runs                         []run // by strip and row
	// blocks lists one again for each strip that it touches.
	blocks []block
}

// run holds, with others, all the blocks that touch a row.
type run struct{ first, end uint32 }

// block is a Building as a search reads it, two to a cache line.
type block struct {
	// Its bounds, from the index's origin. They are wide enough to make up for the rounding.
	x, y, halfWidth, halfDepth float32
	firstWall, endWall         uint32
	roof                       float64
}

const rowsPerWidth = 4

// newIndex takes blocks whose bounds are yet to be filled in.
func newIndex(blocks []block, bounds []spatial.Rect, area spatial.Rect) index {
	const maxRuns = 1 << 20
	all, widths := bounds[0], make([]float64, len(bounds))
	for i, b := range bounds {
		all, widths[i] = all.Include(b.Min).Include(b.Max), max(b.Size().X, b.Size().Y)
	}
	slices.Sort(widths)
	// One stray building, far from the nodes, must not make the strips wide.
	all = spatial.Rect{Min: nearestIn(area, all.Min), Max: nearestIn(area, all.Max)}
	size, usual := all.Size(), widths[len(widths)/2]
	spacing := math.Sqrt(size.X * size.Y / float64(len(bounds)))
	for width := max(10, 2*usual, min(2*spacing, 16*usual)); ; width *= 2 {
		x := index{
			origin: all.Min, width: width, stripsPerMetre: 1 / width, rowsPerMetre: rowsPerWidth / width,
			strips: int(size.X/width) + 1, rows: int(rowsPerWidth*size.Y/width) + 1,
		}
		listed := 0
		for _, b := range bounds {
			listed += x.strip(b.Max.X-x.origin.X) - x.strip(b.Min.X-x.origin.X) + 1
		}
		if x.strips*x.rows <= maxRuns && listed <= 4*len(bounds) {
			x.fill(blocks, bounds)
			return x
		}
	}
}

func nearestIn(area spatial.Rect, p spatial.Point) spatial.Point {
	return spatial.Point{X: max(area.Min.X, min(p.X, area.Max.X)), Y: max(area.Min.Y, min(p.Y, area.Max.Y))}
}

func (x *index) fill(blocks []block, bounds []spatial.Rect) {
	byStrip := make([][]block, x.strips)
	for i, b := range blocks {
		centre, half := bounds[i].Centre().Sub(x.origin), bounds[i].Size().Scale(0.5)
		rounding := float64(1e-6 * (1 + math.Abs(centre.X) + math.Abs(centre.Y) + half.X + half.Y))
		b.x, b.y, b.halfWidth, b.halfDepth = float32(centre.X), float32(centre.Y), float32(half.X+rounding), float32(half.Y+rounding)
		for strip := x.strip(float64(b.x - b.halfWidth)); strip <= x.strip(float64(b.x+b.halfWidth)); strip++ {
			byStrip[strip] = append(byStrip[strip], b)
		}
	}
	x.runs = make([]run, x.strips*x.rows)
	for strip, listed := range byStrip {
		slices.SortStableFunc(listed, func(a, b block) int { return cmp.Compare(a.south(), b.south()) })
		first, end := 0, 0
		for row := range x.rows {
			for first < len(listed) && x.row(listed[first].north()) < row {
				first++
			}
			for end < len(listed) && x.row(listed[end].south()) <= row {
				end++
			}
			x.runs[strip*x.rows+row] = run{uint32(len(x.blocks) + first), uint32(len(x.blocks) + end)}
		}
		x.blocks = append(x.blocks, listed...)
	}
}

func (b *block) south() float64 { return float64(b.y - b.halfDepth) }

func (b *block) north() float64 { return float64(b.y + b.halfDepth) }

// strip and row take metres from the origin.
func (x *index) strip(east float64) int { return clamp(east*x.stripsPerMetre, x.strips) }

func (x *index) row(north float64) int { return clamp(north*x.rowsPerMetre, x.rows) }

func clamp(value float64, count int) int {
	switch {
	case value >= float64(count):
		return count - 1
	case value > 0:
		return int(value)
	}
	return 0
}

// between returns a strip's blocks that touch two rows or those between them, and perhaps some others.
func (x *index) between(strip, row, otherRow int) []block {
	runs := x.runs[strip*x.rows:]
	return x.blocks[runs[min(row, otherRow)].first:runs[max(row, otherRow)].end]
}
