package lp

import (
	"slices"

	"github.com/terminode-sim/terminode/kernel"
)

// emigrants are the nodes that move from one process to another, and their events.
type emigrants struct {
	nodes  []kernel.NodeID
	events []kernel.Event
}

// beginEpoch prepares the next epoch. Each meeting parts a step that writes from one in which others read.
func (p *Process[M]) beginEpoch() {
	w := p.world
	p.start, p.end = p.end, min(p.end+w.Epoch, w.Duration)
	p.now = p.start
	p.model.Advance(p.nodes, p.start, p.end)
	if w.parallel() {
		p.eraseBorder()
		p.carryOver()
		if w.recut {
			p.survey()
			p.meet(w.moveCuts)
		}
		p.emigrate()
		p.meet(nil)
		p.immigrate()
	}
	p.buildGrid()
	if w.parallel() {
		p.clumps.gather(p.discs, &p.grid, w.Range)
		p.meet(nil)
		p.drawBorder()
		p.hearAgain()
		p.updateLimit()
	}
	if p.start == 0 {
		p.model.Adopt(p.nodes)
		p.model.Start(p.nodes)
	}
	if w.parallel() {
		p.outlook.review = p.start
		p.promise(false)
	}
}

func (p *Process[M]) endEpoch() {
	w := p.world
	conclude := func() {
		if err := w.EpochEnded(p.end); err != nil {
			w.fail(err)
		}
		if w.stopped.Load() && p.end < w.Duration {
			panic(halted{})
		}
		w.recut = w.unbalanced()
	}
	if !w.parallel() {
		conclude()
		return
	}
	p.weigh()
	p.meet(conclude)
	p.readMail() // late promises, which must not be taken for the next epoch's
}

// emigrate sets aside the nodes that have left the rectangle. One whose radio stays off has no place, and stays.
func (p *Process[M]) emigrate() {
	w := p.world
	for i := range p.leaving {
		p.leaving[i] = emigrants{}
	}
	staying := p.nodes[:0]
	for _, node := range p.nodes {
		owner := p.index
		if disc := w.Discs[node]; !disc.Empty() {
			owner = w.cuts.owner(disc.Centre())
		}
		if w.placements[node].owner != owner { // writing only changes spares other cores' caches
			w.placements[node].owner = owner
		}
		if owner == p.index {
			staying = append(staying, node)
		} else {
			p.leaving[owner].nodes = append(p.leaving[owner].nodes, node)
		}
	}
	left := len(p.nodes) - len(staying)
	p.nodes = staying
	if left == 0 || p.start == 0 {
		return
	}
	p.migrations += int64(left)
	p.queue.Remove(func(e *kernel.Event) bool {
		owner := w.placements[e.Node].owner
		if owner != p.index {
			p.leaving[owner].events = append(p.leaving[owner].events, *e)
		}
		return owner != p.index
	})
}

func (p *Process[M]) immigrate() {
	var newcomers []kernel.NodeID
	for _, other := range p.world.processes {
		arriving := &other.leaving[p.index]
		newcomers = append(newcomers, arriving.nodes...)
		for i := range arriving.events {
			p.queue.Push(&arriving.events[i])
		}
	}
	p.model.Adopt(newcomers)
	slices.Sort(newcomers)
	p.nodes = merge(p.nodes, newcomers)
}

// merge adds more to sorted. Nodes are kept in order so that each epoch's passes read memory in order.
func merge(sorted, more []kernel.NodeID) []kernel.NodeID {
	old := len(sorted)
	sorted = append(sorted, more...)
	for rest := len(more); rest > 0; {
		if old > 0 && sorted[old-1] > more[rest-1] {
			sorted[old+rest-1] = sorted[old-1]
			old--
		} else {
			sorted[old+rest-1] = more[rest-1]
			rest--
		}
	}
	return sorted
}

func (p *Process[M]) buildGrid() {
	p.discs = slices.Grow(p.discs[:0], len(p.nodes))
	for _, node := range p.nodes {
		if disc := p.world.Discs[node]; !disc.Empty() {
			p.discs = append(p.discs, disc)
		}
	}
	p.grid.Build(p.discs, p.world.Range)
}
