package spatial

import (
	"cmp"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/internal/base/torus"
)

// Disc bounds where something can be for a while. It is small, so that many fit in a cache line.
type Disc struct {
	x, y, radius float32
	ID           int32
}

// DiscAround returns a disc that holds all of r.
func DiscAround(id int32, r Rect) Disc {
	middle := r.Centre()
	d := Disc{x: float32(middle.X), y: float32(middle.Y), ID: id}
	// The margins cover rounding, here and in every test against the radius.
	rounding := math.Abs(middle.X-float64(d.x)) + math.Abs(middle.Y-float64(d.y)) + 1e-3
	d.radius = float32(float64((middle.Dist(r.Max) + rounding) * (1 + 1e-6)))
	return d
}

// Empty reports whether d is the zero Disc, which is nowhere.
func (d Disc) Empty() bool { return d.radius == 0 }

// Centre returns the middle of d.
func (d Disc) Centre() Point { return Point{float64(d.x), float64(d.y)} }

// Radius returns the radius of d.
func (d Disc) Radius() float64 { return float64(d.radius) }

// Grid finds the discs near a point. Its memory follows the number of discs,
// not the area. Once built it may be searched from several goroutines.
type Grid struct {
	x, y torus.Axis
	// sorted holds the narrow discs row by row, so that a search reads a few runs of memory.
	sorted []Disc
	starts []int32 // where each cell begins in sorted
	widest float64 // the largest radius in sorted
	// wide holds the few discs, such as those of nodes that jump, which every search checks.
	wide []Disc
	// coarser holds the wide discs instead, if they are many.
	coarser *Grid
	extent  Rect
}

// cachedDiscs is about how many stay in the cache from one search to the next.
const cachedDiscs = 4000

// fewDiscs is about how many can be checked in the time of one search.
const fewDiscs = 48

// Build replaces the grid's contents, and suits it to searches of about the given radius.
func (g *Grid) Build(discs []Disc, radius float64) {
	g.wide = g.wide[:0]
	g.extent = Rect{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}}
	narrow := float32(radius / 2)
	var widest float32
	for _, d := range discs {
		if d.radius > narrow {
			g.wide = append(g.wide, d)
		} else if d.radius > widest {
			widest = d.radius
		}
		// Plain comparisons: min and max on floats are several times slower.
		if box := (Rect{d.Centre(), d.Centre()}).Grow(d.Radius()); !g.extent.Contains(box.Min) || !g.extent.Contains(box.Max) {
			g.extent = g.extent.Include(box.Min).Include(box.Max)
		}
	}
	g.widest = float64(widest)
	if len(g.wide) > fewDiscs && radius > 0 {
		g.coarser = cmp.Or(g.coarser, new(Grid))
		g.coarser.Build(g.wide, 3*radius)
		g.wide = g.wide[:0]
	} else {
		g.coarser = nil
	}

	size := g.extent.Size()
	g.x, g.y = torus.New(g.extent.Min.X, g.extent.Min.Y, size.X, size.Y, radius/2, radius, 6*len(discs))
	// Counts are kept two places up, so that filling the cells leaves each start in its place.
	g.starts = append(g.starts[:0], make([]int32, g.x.Cells*g.y.Cells+2)...)
	for _, d := range discs {
		if d.radius <= narrow {
			g.starts[g.cell(d)+2]++
		}
	}
	total := int32(0)
	for i, count := range g.starts {
		total += count
		g.starts[i] = total
	}
	g.sorted = slices.Grow(g.sorted[:0], int(total))[:total]
	for _, d := range discs {
		if d.radius <= narrow {
			next := &g.starts[g.cell(d)+1]
			g.sorted[*next] = d
			*next++
		}
	}
}

func (g *Grid) cell(d Disc) int { return g.y.Cell(float64(d.y))*g.x.Cells + g.x.Cell(float64(d.x)) }

// Extent returns a rectangle that holds every disc. Without discs it overlaps nothing.
func (g *Grid) Extent() Rect { return g.extent }

// Near appends to found the discs that come within radius of p, in no particular order.
func (g *Grid) Near(found []Disc, p Point, radius float64) []Disc {
	if len(g.wide) > 0 {
		found = appendNear(found, g.wide, p, radius)
	}
	if g.coarser != nil {
		found = g.coarser.Near(found, p, radius)
	}
	if len(g.sorted) == 0 {
		return found
	}
	left, right := g.x.Span(p.X, radius+g.widest)
	bottom, top := g.y.Span(p.Y, radius+g.widest)
	for row := bottom + 1; row < top && len(g.sorted) > cachedDiscs; row++ {
		starts := g.starts[g.y.Wrap(row)*g.x.Cells:]
		prefetch.Slice(g.sorted[starts[left]:starts[min(right, g.x.Cells)]])
	}
	for row := bottom; row < top; row++ {
		starts := g.starts[g.y.Wrap(row)*g.x.Cells:]
		found = appendNear(found, g.sorted[starts[left]:starts[min(right, g.x.Cells)]], p, radius)
		if right > g.x.Cells {
			found = appendNear(found, g.sorted[starts[0]:starts[right-g.x.Cells]], p, radius)
		}
	}
	return found
}

// appendNear writes every disc and keeps only the near ones, since a branch here would be a coin toss.
func appendNear(found, discs []Disc, p Point, radius float64) []Disc {
	n := len(found)
	found = slices.Grow(found, len(discs))[:n+len(discs)]
	for i := range discs {
		d := &discs[i]
		found[n] = *d
		limit := radius + float64(d.radius)
		near := 0
		if p.Dist2(Point{float64(d.x), float64(d.y)}) <= limit*limit {
			near = 1
		}
		n += near
	}
	return found[:n]
}
