package lp

import (
	"time"

	"github.com/terminode-sim/terminode/internal/base/prefetch"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// At one instant, transmissions end before the model's events run.
const (
	arriveKind uint8 = iota
	spreadKind
	// QuietKind is for a model's events that lead to no transmission, and so hold no promise back.
	QuietKind
	// FirstKind is the lowest of the other kinds that a model may use.
	FirstKind
)

// cachedNodes is about how many nodes fit in a core's own cache.
const cachedNodes = 1500

// Process is one logical process. Its model may call it only from that process's goroutine.
type Process[M any] struct {
	world  *world[M]
	model  Model[M]
	warmer warmer[M]
	index  int32
	nodes  []kernel.NodeID // in order

	now, start, end kernel.Time
	// limit is the earliest of the epoch's end and the promises held.
	limit kernel.Time
	event kernel.Event
	air   air[M]
	soon  func(*kernel.Event)

	discs []spatial.Disc
	grid  spatial.Grid

	clumps  clumps
	border  border
	outlook outlook
	mail    mailbox[M]
	// exchanged counts the transmissions to and from each process.
	exchanged []exchanged
	// recent holds the transmissions that outlast this epoch, and carried those that outlasted the last.
	recent, carried recent[M]
	leaving         []emigrants // by new owner
	patches         []patch
	samples         []sample
	load            int64 // the work of its nodes

	stats      Stats
	effort     effort
	migrations int64
	finished   bool

	queue kernel.Queue
}

// Schedule adds an event at the node that is acting now.
func (p *Process[M]) Schedule(e *kernel.Event) {
	if e.Time < p.world.Duration {
		p.queue.Push(e)
	}
}

// Grid holds this process's nodes.
func (p *Process[M]) Grid() *spatial.Grid { return &p.grid }

// Near is spatial.Grid.Near over the nodes of all processes.
func (p *Process[M]) Near(found []spatial.Disc, place spatial.Point, radius float64) []spatial.Disc {
	for _, other := range p.world.processes {
		if other.grid.Extent().Grow(radius).Contains(place) {
			found = other.grid.Near(found, place, radius)
		}
	}
	return found
}

func (p *Process[M]) run() {
	defer func() {
		recovered := recover()
		if recovered == nil && !p.finished {
			recovered = "runtime.Goexit was called, as t.Fatal does"
		}
		if recovered != nil && recovered != (halted{}) {
			p.world.stop(p.model.Blame(recovered))
			p.world.stopped.Store(true)
		}
	}()
	for p.end < p.world.Duration {
		p.beginEpoch()
		p.runEpoch()
		p.endEpoch()
	}
	p.finished = true
}

func (p *Process[M]) runEpoch() {
	began := time.Now()
	p.world.post.counting(p.index, true)
	if p.world.parallel() {
		p.runBesideNeighbours()
	} else {
		p.runAlone()
	}
	p.world.post.counting(p.index, false)
	p.effort.time += time.Since(began)
}

func (p *Process[M]) runAlone() {
	for p.queue.PopBefore(p.end, &p.event) {
		p.dispatch()
	}
}

func (p *Process[M]) runBesideNeighbours() {
	p.readMail()
	p.outlook.reported = false
	for idle, limit := 0, p.limit; ; limit = p.limit {
		events := p.stats.Events
		blocked := p.runBatch()
		p.promise(blocked)
		if p.stats.Events > events {
			idle, p.outlook.reported = 0, false
		}
		if !blocked {
			p.readMail()
			continue
		}
		if p.limit == p.end {
			p.report()
			return
		}
		if idle >= idleRounds {
			p.report()
		}
		if !p.leap() {
			p.awaitMail()
		}
		if p.limit > limit {
			idle++
		}
	}
}

// runBatch runs events until it is time to look at the mail or the promises, and reports whether none was left to run.
func (p *Process[M]) runBatch() (blocked bool) {
	const eventsBetweenPolls = 16
	for range eventsBetweenPolls {
		// Nothing that the neighbours have yet to send can end, and so make a node act, before this.
		undisturbed := min(p.end, p.limit+p.world.HopTime-p.world.Delay)
		if !p.queue.PopBefore(undisturbed, &p.event) {
			return true
		}
		if p.event.Time >= p.limit && !p.outOfEarshot(&p.event) {
			p.queue.Push(&p.event)
			return true
		}
		if work := p.dispatch(); p.stats.Events%sampleEvery == 0 {
			p.samples = append(p.samples, sample{p.event.Node, uint32(work)})
		}
		p.outlook.stale = true
		if p.now >= p.outlook.review {
			break
		}
	}
	return false
}

func (p *Process[M]) dispatch() (work int) {
	if p.stats.Events++; p.stats.Events%256 == 0 && p.world.stopped.Load() {
		panic(halted{})
	}
	e := &p.event
	p.now = e.Time
	if len(p.nodes) > cachedNodes && p.warmer != nil {
		p.warm()
	}
	switch e.Kind {
	case arriveKind:
		p.model.Arrive(p.air.bodies[e.Arg])
		p.air.release(e.Arg)
	case spreadKind:
		work = p.model.Spread(p.air.bodies[e.Arg])
		p.air.release(e.Arg)
	default:
		p.model.Handle(e)
	}
	p.effort.work += int64(work + eventWork)
	return work + eventWork
}

// warm overlaps the next events' waits for memory with the work of this one.
func (p *Process[M]) warm() {
	switch next := p.queue.Preview(p.soon); {
	case next == nil:
	case next.Kind == spreadKind:
		p.warmer.WarmSpread(p.bodyOf(next))
	default:
		p.warmer.Warm(next.Node, next.Kind, p.bodyOf(next), true)
	}
}

func (p *Process[M]) warmSoon(e *kernel.Event) {
	body := p.bodyOf(e)
	if body != nil {
		prefetch.Value(body)
	}
	if e.Kind != spreadKind {
		p.warmer.Warm(e.Node, e.Kind, body, false)
	}
}

func (p *Process[M]) bodyOf(e *kernel.Event) *M {
	if e.Kind >= QuietKind {
		return nil
	}
	return p.air.bodies[e.Arg]
}
