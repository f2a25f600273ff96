package lp

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// farHops is where counting hops from the border stops. Further gives longer promises, and costs more each epoch.
const farHops = 12

// border tells how soon each of a process's nodes can be heard by each neighbour during an epoch.
//
// Its table has a column for each link. Row 0 stands for all far nodes, then comes a row for each
// link, which stands for whichever nodes can decode that neighbour, and then one for each near clump.
type border struct {
	links   []link
	columns []int32 // by process, counted from 1; 0 if it is no neighbour
	table   []exposure
	near    []nearClump // by row
	// inland has a bit for each node that is the process's own and has no row. Unlike placements it stays in the cache.
	inland []uint64

	touching  []contact
	adjacency []int32
	frontier  []int32
	found     []spatial.Disc
}

type exposure struct {
	// hops is at most the number of hops to a node that the neighbour can hear.
	hops uint8
	// decodable says that the node may be in range of one of the neighbour's.
	decodable bool
}

type nearClump struct {
	disc spatial.Disc
	// first and last delimit, in adjacency, the rows of the clumps in range, once last is not 0.
	first, last int32
}

type contact struct {
	disc      spatial.Disc
	column    int
	decodable bool
}

func (b *border) linkTo(process int32) *link {
	if column := b.columns[process]; column > 0 {
		return &b.links[column-1]
	}
	return nil
}

func (b *border) isInland(node kernel.NodeID) bool { return b.inland[node>>6]&(1<<(node&63)) != 0 }

func (b *border) row(row int32) []exposure {
	return b.table[int(row)*len(b.links):][:len(b.links)]
}

func (b *border) addRow(disc spatial.Disc) int32 {
	for range b.links {
		b.table = append(b.table, exposure{hops: farHops})
	}
	b.near = append(b.near, nearClump{disc: disc})
	return int32(len(b.near) - 1)
}

// eraseBorder clears the nodes' rows, before some of them change owner.
func (p *Process[M]) eraseBorder() {
	b := &p.border
	for _, near := range b.near {
		if !near.disc.Empty() {
			p.world.placements[near.disc.ID].row = 0
		}
	}
	for _, f := range p.clumps.followers {
		p.world.placements[f.node].row = 0
	}
	b.links, b.table, b.near, b.touching, b.adjacency = b.links[:0], b.table[:0], b.near[:0], b.touching[:0], b.adjacency[:0]
	b.columns = append(b.columns[:0], make([]int32, p.world.Processes)...)
}

func (p *Process[M]) drawBorder() {
	b := &p.border
	b.inland = append(b.inland[:0], make([]uint64, len(p.world.Discs)/64+1)...)
	for _, node := range p.nodes {
		b.inland[node>>6] |= 1 << (node & 63)
	}
	for _, other := range p.world.processes {
		if before := len(b.touching); other != p && p.findContacts(other.clumps.grid) > before {
			b.links = append(b.links, link{process: other.index, bound: p.start, promised: p.start})
			b.columns[other.index] = int32(len(b.links))
		}
	}
	for range 1 + len(b.links) {
		b.addRow(spatial.Disc{})
	}
	contacts := b.touching
	for column := range b.links {
		b.frontier = b.frontier[:0]
		for ; len(contacts) > 0 && contacts[0].column == column; contacts = contacts[1:] {
			row := p.rowOf(contacts[0].disc)
			b.row(row)[column] = exposure{decodable: contacts[0].decodable}
			b.frontier = append(b.frontier, row)
		}
		p.countHops(column)
	}
	for _, c := range b.touching {
		if c.decodable {
			b.links[c.column].decodable = true
			entry := b.row(int32(1 + c.column))
			for column, e := range b.row(p.world.placements[c.disc.ID].row) {
				entry[column].hops = min(entry[column].hops, e.hops)
			}
		}
	}
	for _, f := range p.clumps.followers {
		if row := p.world.placements[f.leader].row; row != 0 {
			p.seat(f.node, row)
		}
	}
}

// findContacts lists the clumps that can come within reach of another process's, and returns the list's new length.
func (p *Process[M]) findContacts(other *spatial.Grid) int {
	const slack = 1 // metres: the searches only narrow the field for within, which decides
	b, reach := &p.border, p.world.Reach
	field := other.Extent().Grow(reach + slack)
	if !field.Overlaps(p.clumps.grid.Extent()) {
		return len(b.touching)
	}
	for _, mine := range p.clumps.discs {
		if !field.Grow(mine.Radius()).Contains(mine.Centre()) {
			continue
		}
		heard, decodable := false, false
		b.found = other.Near(b.found[:0], mine.Centre(), reach+slack+mine.Radius())
		for i := 0; i < len(b.found) && !decodable; i++ {
			heard = heard || within(mine, b.found[i], reach)
			decodable = within(mine, b.found[i], p.world.Range)
		}
		if heard {
			b.touching = append(b.touching, contact{mine, len(b.links), decodable})
		}
	}
	return len(b.touching)
}

// within is symmetric to the last bit, so two processes always agree on whether they are neighbours.
func within(a, b spatial.Disc, distance float64) bool {
	limit := distance + (a.Radius() + b.Radius())
	return a.Centre().Dist2(b.Centre()) <= limit*limit
}

func (p *Process[M]) rowOf(clump spatial.Disc) int32 {
	if p.world.placements[clump.ID].row == 0 {
		p.seat(kernel.NodeID(clump.ID), p.border.addRow(clump))
	}
	return p.world.placements[clump.ID].row
}

func (p *Process[M]) seat(node kernel.NodeID, row int32) {
	p.world.placements[node].row = row
	p.border.inland[node>>6] &^= 1 << (node & 63)
}

// countHops searches breadth-first from the frontier, over the clumps that can come within range of each other.
func (p *Process[M]) countHops(column int) {
	b := &p.border
	for i := 0; i < len(b.frontier); i++ {
		hops := b.row(b.frontier[i])[column].hops + 1
		if hops == farHops {
			return
		}
		for _, row := range p.inRangeOf(b.frontier[i]) {
			if e := &b.table[int(row)*len(b.links)+column]; e.hops == farHops {
				e.hops = hops
				b.frontier = append(b.frontier, row)
			}
		}
	}
}

func (p *Process[M]) inRangeOf(row int32) []int32 {
	b := &p.border
	if b.near[row].last == 0 {
		disc, first := b.near[row].disc, len(b.adjacency)
		b.found = p.clumps.grid.Near(b.found[:0], disc.Centre(), p.world.Range+disc.Radius())
		for _, other := range b.found {
			b.adjacency = append(b.adjacency, p.rowOf(other))
		}
		b.near[row].first, b.near[row].last = int32(first), int32(len(b.adjacency))
	}
	return b.adjacency[b.near[row].first:b.near[row].last]
}
