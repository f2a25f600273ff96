package lp

import (
	"iter"
	"slices"
	"time"
)

// Handing a message to another core costs the two sides more than it does on one core, and takes a while.
const (
	handoverCost    = 100 * time.Nanosecond
	handoverLatency = 200 * time.Nanosecond
	asleep          = time.Duration(1<<63 - 1)
)

// rehearsal is a post that runs the processes as coroutines. Each has a clock, which advances by the
// wall time that it computes and jumps ahead while it waits. The one whose clock is earliest always
// goes next, so each sees the mail that it would see on a core of its own, and the latest clock
// at the end is the critical path.
type rehearsal[M any] struct {
	actors  []actor[M]
	resumed time.Time
}

type actor[M any] struct {
	clock time.Duration
	// ready is when it can go on.
	ready   time.Duration
	waiting bool
	inbox   []letter[M] // by time of delivery
	yield   func(struct{}) bool
	resume  func() (struct{}, bool)
}

type letter[M any] struct {
	delivered time.Duration
	message   message[M]
}

func rehearse[M any](w *world[M]) (criticalPath time.Duration) {
	r := &rehearsal[M]{actors: make([]actor[M], w.Processes)}
	w.post = r
	for i, p := range w.processes {
		a := &r.actors[i]
		var stop func()
		a.resume, stop = iter.Pull(func(yield func(struct{}) bool) {
			a.yield, r.resumed = yield, time.Now()
			p.run()
			a.clock, a.ready = r.clockOf(a), asleep
		})
		defer stop()
	}
	for {
		next := &r.actors[0]
		for i := range r.actors {
			if a := &r.actors[i]; a.ready < next.ready {
				next = a
			}
		}
		if next.ready == asleep {
			break
		}
		next.clock = next.ready
		next.resume()
	}
	for i := range r.actors {
		criticalPath = max(criticalPath, r.actors[i].clock)
	}
	return criticalPath
}

func (r *rehearsal[M]) clockOf(running *actor[M]) time.Duration {
	return running.clock + time.Since(r.resumed)
}

func (r *rehearsal[M]) suspend(a *actor[M], until time.Duration) {
	a.ready = until
	if !a.yield(struct{}{}) {
		panic(halted{})
	}
	r.resumed = time.Now()
}

func (r *rehearsal[M]) send(to int32, m *message[M], _ func(*message[M])) {
	sender, receiver := &r.actors[m.from], &r.actors[to]
	sender.clock += handoverCost
	delivered := r.clockOf(sender) + handoverLatency
	at := len(receiver.inbox)
	for at > 0 && receiver.inbox[at-1].delivered > delivered {
		at--
	}
	receiver.inbox = slices.Insert(receiver.inbox, at, letter[M]{delivered, *m})
	if receiver.waiting {
		receiver.ready = max(receiver.clock, receiver.inbox[0].delivered)
	}
}

func (r *rehearsal[M]) poll(process int32, m *message[M]) bool {
	a := &r.actors[process]
	a.clock = r.clockOf(a)
	r.suspend(a, a.clock)
	return a.take(m)
}

func (r *rehearsal[M]) await(process int32, m *message[M]) time.Duration {
	a := &r.actors[process]
	began, until := r.clockOf(a), asleep
	if len(a.inbox) > 0 {
		until = max(began, a.inbox[0].delivered)
	}
	a.clock, a.waiting = began, true
	r.suspend(a, until)
	waited := a.clock - began
	a.waiting = false
	a.take(m)
	return waited
}

func (a *actor[M]) take(m *message[M]) bool {
	if len(a.inbox) == 0 || a.inbox[0].delivered > a.clock {
		return false
	}
	*m = a.inbox[0].message
	a.inbox = slices.Delete(a.inbox, 0, 1)
	a.clock += handoverCost
	return true
}
