package scene

import (
	"fmt"
	"math"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// shade is a value for each square cell of the map, row by row from the south.
type shade struct {
	Cell    float64   `json:"cell"`
	Columns int       `json:"columns"`
	Values  []float64 `json:"values"`
	Unit    string    `json:"unit"`
	// About says how the values came about.
	About string `json:"about"`

	origin spatial.Point
}

// newShade covers the map with about the given number of cells, of a round size.
func (b *builder) newShade(cells int) *shade {
	size := b.area.Size()
	side := chart.RoundUp(math.Sqrt(size.X * size.Y / float64(cells)))
	columns, lines := int(math.Ceil(size.X/side)), int(math.Ceil(size.Y/side))
	return &shade{Cell: side, Columns: columns, Values: make([]float64, columns*lines), origin: b.area.Min}
}

func (b *builder) cells() int { return min(max(3_000, 8*b.Movement.Nodes), 30_000) }

// index counts a place outside the map to the nearest cell.
func (s *shade) index(p spatial.Point) int {
	p = p.Sub(s.origin).Scale(1 / s.Cell)
	return min(max(int(p.Y), 0), len(s.Values)/s.Columns-1)*s.Columns + min(max(int(p.X), 0), s.Columns-1)
}

func (s *shade) cellsText() string { return "cells of " + chart.Number(s.Cell) + " m" }

func (b *builder) addDensity() error {
	const maxSamples, maxMoments = 1_000_000, 500
	total := b.Movement.Nodes
	if total == 0 {
		return nil
	}
	counted := min(total, maxNodes)
	moments := min(maxSamples/counted, maxMoments)
	density := b.newShade(b.cells())
	weight := float64(total) / float64(counted*moments) / (density.Cell * density.Cell / 1e6)
	for _, node := range shuffled(total)[:counted] {
		track := b.track(node)
		for moment := range moments {
			if p, on := track.At(kernel.Time(float64(b.Duration) * (float64(moment) + 0.5) / float64(moments))); on {
				density.Values[density.index(p)] += weight
			}
		}
	}
	for i, value := range density.Values {
		density.Values[i] = chart.Significant(value, 3)
	}
	density.Unit = "nodes/km²"
	density.About = fmt.Sprintf("Mean of %d moments, binned in %s.", moments, density.cellsText())
	if counted < total {
		density.About += fmt.Sprintf(" Scaled up from a sample of %s nodes.", chart.Count(counted))
	}
	b.scene.Density = density
	return nil
}

// addLoad prefers the hops table: a node that moves has done its forwarding elsewhere than where it ends.
func (b *builder) addLoad() error {
	load := b.newShade(b.cells())
	load.Unit = "packets"
	var sum float64
	add := func(row export.Row, packets float64) {
		load.Values[load.index(point(row, 0))] += packets
		sum += packets
	}
	var err error
	switch every := max(1, b.HopsEvery); {
	case b.Tables.Has("hops"):
		load.About = "Where relays sent data packets on, binned in " + load.cellsText() + "."
		if every > 1 {
			load.About += fmt.Sprintf(" Scaled up from a sample of one packet in %s.", chart.Count(every))
		}
		err = b.Tables.Scan("hops", []string{"from_x_m", "from_y_m", "hop"}, func(row export.Row) error {
			if row.Int(2) != 1 {
				add(row, float64(every))
			}
			return nil
		})
	case b.Tables.Has("nodes"):
		load.About = "What each node forwarded, shown at its last position and binned in " + load.cellsText() + "."
		err = b.Tables.Scan("nodes", []string{"x_m", "y_m", "forwarded"}, func(row export.Row) error {
			add(row, row.Float(2))
			return nil
		})
	}
	if sum > 0 {
		b.scene.Load = load
	}
	return err
}

func (b *builder) addDeaths() error {
	if !b.Tables.Has("packets") {
		return nil
	}
	const maxReasons = 16
	type spot struct {
		sum   spatial.Point
		count float64
	}
	grid := b.newShade(b.cells() / 8)
	spots := map[string][]spot{}
	err := b.Tables.Scan("packets", []string{"last_x_m", "last_y_m", "fate"}, func(row export.Row) error {
		reason := row.Text(2)
		if reason == rows.Delivered || reason == rows.InFlight {
			return nil
		}
		if spots[reason] == nil && len(spots) >= maxReasons {
			reason = "other"
		}
		if spots[reason] == nil {
			spots[reason] = make([]spot, len(grid.Values))
		}
		s := &spots[reason][grid.index(point(row, 0))]
		s.sum, s.count = s.sum.Add(point(row, 0)), s.count+1
		return nil
	})
	for reason, cells := range spots {
		for _, s := range cells {
			if s.count > 0 {
				at := b.place(s.sum.Scale(1 / s.count))
				b.scene.Deaths[reason] = append(b.scene.Deaths[reason], [3]float64{at[0], at[1], s.count})
			}
		}
	}
	if len(spots) > 0 {
		b.note("Dropped packets are binned by reason in " + grid.cellsText() + "; a circle stands at their mean position.")
	}
	return err
}
