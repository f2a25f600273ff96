package lp

import (
	"sync"
	"sync/atomic"

	"github.com/terminode-sim/terminode/kernel"
)

// idleRounds is how often a process's limit may rise without freeing an event before it reports to the board.
const idleRounds = 3

// board lets idle processes leap to the next event anywhere. Promises alone rise by a few hop
// times a round where neighbours form a ring, since each must allow for what the others may relay.
//
// Each process reports its first pending event, and how many transmissions it has exchanged with each other.
// If every pair's counts agree, none is on its way between the reports, however far apart in time those
// were made. Every later transmission then descends from an event that some report covers.
type board struct {
	// floor is a time before which no transmission starts that has yet to be read.
	floor atomic.Int64
	_     [128]byte

	lock    sync.Mutex
	reports []standing // by process
	// disagreements counts the ordered pairs whose counts differ.
	disagreements int
}

type standing struct {
	first     kernel.Time
	exchanged []exchanged // by process
}

type exchanged struct{ sent, received uint32 }

func newStandings(processes int) []standing {
	standings := make([]standing, processes)
	for i := range standings {
		standings[i].exchanged = make([]exchanged, processes)
	}
	return standings
}

// report replaces a process's standing, and raises the floor to delay after the first event if all counts agree.
func (b *board) report(process int32, now standing, delay kernel.Time) {
	b.lock.Lock()
	defer b.lock.Unlock()
	own := &b.reports[process]
	own.first = now.first
	first := now.first
	for i := range b.reports {
		theirs := b.reports[i].exchanged[process]
		b.disagreements += now.exchanged[i].differences(theirs) - own.exchanged[i].differences(theirs)
		own.exchanged[i], first = now.exchanged[i], min(first, b.reports[i].first)
	}
	if b.disagreements == 0 {
		b.floor.Store(max(b.floor.Load(), int64(first+delay)))
	}
}

func (e exchanged) differences(theirs exchanged) (n int) {
	if e.sent != theirs.received {
		n++
	}
	if e.received != theirs.sent {
		n++
	}
	return n
}

// report tells the board of the process's standing, unless that is as it was.
func (p *Process[M]) report() {
	if p.outlook.reported {
		return
	}
	first := p.end
	unseen := p.queue.Walk(func(e *kernel.Event) kernel.Time {
		if p.effort.visits++; e.Kind != QuietKind {
			first = min(first, e.Time)
		}
		return first
	})
	p.effort.visits += int64(p.world.Processes)
	// What the walk could not see yet may be seen next time.
	p.outlook.reported = first <= unseen
	p.world.board.report(p.index, standing{min(first, unseen), p.exchanged}, p.world.Delay)
}

// leap raises the promises held to the board's floor, and reports whether that freed anything.
func (p *Process[M]) leap() bool {
	floor := kernel.Time(p.world.board.floor.Load())
	if floor <= p.limit {
		return false
	}
	for i := range p.border.links {
		l := &p.border.links[i]
		l.bound = max(l.bound, floor)
	}
	p.outlook.news = true
	p.updateLimit()
	return true
}
