package lp

import (
	"math"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// tolerance is how far the busiest process may be above the mean before the cuts move.
const tolerance = 1.03

// The work that partitions are balanced by, in units of about one reception.
const (
	eventWork  = 6
	upkeepWork = 2 // for each node and epoch
)

// Counting every event's work would cost a cache miss each.
const sampleEvery = 7

type sample struct {
	node kernel.NodeID
	work uint32
}

// weigh sums the work of the process's nodes, and lets it fade so that the cuts follow the last few epochs.
func (p *Process[M]) weigh() {
	for _, s := range p.samples {
		if placed := &p.world.placements[s.node]; placed.owner == p.index {
			placed.work += sampleEvery * s.work
		}
	}
	p.load, p.samples = 0, p.samples[:0]
	for _, node := range p.nodes {
		work := &p.world.placements[node].work
		*work = *work - *work/4 + upkeepWork
		p.load += int64(*work)
	}
}

func (w *world[M]) unbalanced() bool {
	var total, most int64
	for _, p := range w.processes {
		total, most = total+p.load, max(most, p.load)
	}
	return float64(most)*float64(w.Processes) > tolerance*float64(total)
}

// survey sums the work into patches, so that the serial step of moving the cuts does not grow with the nodes.
func (p *Process[M]) survey() {
	w := p.world
	side := max(8, int(64/math.Sqrt(float64(w.Processes))))
	var extent patch
	for _, node := range p.nodes {
		if disc := w.Discs[node]; !disc.Empty() {
			extent.add(disc.Centre(), 1)
		}
	}
	size := extent.Size()
	perX, perY := float64(side)/(size.X+1), float64(side)/(size.Y+1)
	p.patches = append(p.patches[:0], make([]patch, side*side)...)
	for _, node := range p.nodes {
		if disc := w.Discs[node]; !disc.Empty() {
			offset := disc.Centre().Sub(extent.Min)
			cell := min(side-1, int(offset.Y*perY))*side + min(side-1, int(offset.X*perX))
			p.patches[cell].add(disc.Centre(), float64(w.placements[node].work)+1)
		}
	}
}

func (w *world[M]) moveCuts() {
	var patches []patch
	for _, p := range w.processes {
		for _, patch := range p.patches {
			if patch.work > 0 {
				patches = append(patches, patch)
			}
		}
	}
	w.cuts.divide(patches, 0, w.Processes)
}

// patch is work that is taken to be spread evenly over a rectangle.
type patch struct {
	spatial.Rect
	work float64
}

func (p *patch) add(place spatial.Point, work float64) {
	if p.work == 0 {
		p.Rect = spatial.Rect{Min: place, Max: place}
	} else if !p.Contains(place) {
		p.Rect = p.Include(place)
	}
	p.work += work
}
