// Package torus maps the unbounded plane onto a bounded table of cells by
// wrapping around. Distant places may share a cell, which costs a user only a
// distance check, so memory can follow the number of nodes and not the area.
package torus

// Axis wraps one coordinate.
type Axis struct {
	origin, perMetre float64
	// Cells is a power of two.
	Cells int
}

// New returns axes whose cells have the given size and which cover a rectangle, if that takes at most maxCells.
func New(left, bottom, width, height, cellWidth, cellHeight float64, maxCells int) (x, y Axis) {
	x, y = Axis{left, 1 / cellWidth, 1}, Axis{bottom, 1 / cellHeight, 1}
	for 2*x.Cells*y.Cells <= maxCells {
		shortX, shortY := width*x.perMetre/float64(x.Cells), height*y.perMetre/float64(y.Cells)
		switch {
		case shortX < 1 && shortY < 1:
			return x, y
		case shortX > shortY:
			x.Cells *= 2
		default:
			y.Cells *= 2
		}
	}
	return x, y
}

func (a *Axis) unwrapped(v float64) int { return int((v - a.origin) * a.perMetre) }

// Cell returns the cell that holds v.
func (a *Axis) Cell(v float64) int { return a.Wrap(a.unwrapped(v)) }

// Wrap brings a cell number into the table.
func (a *Axis) Wrap(cell int) int { return cell & (a.Cells - 1) }

// Span returns the cells within radius of v, each once: first up to but not
// including end, to be wrapped. first is already in the table.
func (a *Axis) Span(v, radius float64) (first, end int) {
	low := a.unwrapped(v - radius)
	first = a.Wrap(low)
	return first, first + min(a.unwrapped(v+radius)-low+1, a.Cells)
}
