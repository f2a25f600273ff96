package lp

import (
	"iter"
	"slices"
	"time"
)

// What a run on several cores costs beyond the work of one.
const (
	handoverCost    = 100 * time.Nanosecond // at each end of a message
	handoverLatency = 200 * time.Nanosecond
	visitCost       = 20 * time.Nanosecond
)

const asleep = time.Duration(1<<63 - 1)

// effort is what a process has done within its epochs.
type effort struct {
	work int64
	// visits counts the events and the pairs of links looked at for promises.
	visits int64
	time   time.Duration
}

func (e effort) pace() float64 { return float64(max(1, e.time)) / float64(max(1, e.work)) }

// rehearsal is a post that runs the processes as coroutines. Each has a clock, which advances while it
// computes and jumps ahead while it waits. The one whose clock is earliest always goes next, so each sees
// the mail that it would see on a core of its own, and the latest clock at the end is the critical path.
//
// Work between epochs is timed. Events are counted and priced: timing them would measure the
// processes' fight for the one core's cache, and put every interruption of that core on the critical path.
type rehearsal[M any] struct {
	actors  []actor[M]
	pace    float64
	resumed time.Time
}

type actor[M any] struct {
	clock time.Duration
	// effort is the process's, and charged the part of it that is on the clock.
	effort   *effort
	charged  effort
	counting bool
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
	r := &rehearsal[M]{actors: make([]actor[M], w.Processes), pace: w.Pace}
	w.post = r
	for i, p := range w.processes {
		a := &r.actors[i]
		a.effort = &p.effort
		var stop func()
		a.resume, stop = iter.Pull(func(yield func(struct{}) bool) {
			a.yield, r.resumed = yield, time.Now()
			p.run()
			r.charge(a)
			a.ready = asleep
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

// charge brings the running actor's clock up to date, and returns it.
func (r *rehearsal[M]) charge(a *actor[M]) time.Duration {
	if a.counting {
		a.clock += time.Duration(float64(a.effort.work-a.charged.work)*r.pace) + time.Duration(a.effort.visits-a.charged.visits)*visitCost
	} else {
		now := time.Now()
		a.clock, r.resumed = a.clock+now.Sub(r.resumed), now
	}
	a.charged = *a.effort
	return a.clock
}

func (r *rehearsal[M]) counting(process int32, on bool) {
	a := &r.actors[process]
	r.charge(a)
	a.counting, r.resumed = on, time.Now()
}

func (r *rehearsal[M]) suspend(a *actor[M], until time.Duration) {
	a.ready = until
	if !a.yield(struct{}{}) {
		panic(halted{})
	}
	if !a.counting {
		r.resumed = time.Now()
	}
}

func (r *rehearsal[M]) send(to int32, m *message[M], _ func(*message[M])) {
	sender, receiver := &r.actors[m.from], &r.actors[to]
	sender.clock += handoverCost
	delivered := r.charge(sender) + handoverLatency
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
	r.suspend(a, r.charge(a))
	return a.take(m)
}

func (r *rehearsal[M]) await(process int32, m *message[M]) time.Duration {
	a := &r.actors[process]
	began, until := r.charge(a), asleep
	if len(a.inbox) > 0 {
		until = max(began, a.inbox[0].delivered)
	}
	a.waiting = true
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
