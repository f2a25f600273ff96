package lp

import (
	"iter"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// A parked goroutine takes tens of microseconds to wake, and most waits are far shorter.
	pollsBetweenYields = 1000
	patience           = 300 * time.Microsecond
	// shift is how long the processes keep their threads. It spans several of the system's time slices.
	shift = 40 * time.Millisecond
)

// thread is a goroutine that runs some of the processes in turn.
type thread struct {
	asleep atomic.Bool
	bell   chan struct{}
	_      [128]byte
}

func (t *thread) wake() {
	if t.asleep.Load() {
		select {
		case t.bell <- struct{}{}:
		default:
		}
	}
}

// perform runs the processes to their end, shift by shift, on as many threads as prove fastest.
func perform[M any](w *world[M]) {
	c := &channels[M]{seats: make([]seat[M], w.Processes), stopped: &w.stopped}
	w.post = c
	if !w.parallel() {
		var alone sync.WaitGroup
		alone.Go(w.processes[0].run)
		alone.Wait()
		return
	}
	for i, p := range w.processes {
		s := &c.seats[i]
		s.inbox = make(chan message[M], inboxLength)
		var stop func()
		s.resume, stop = iter.Pull(func(yield func(struct{}) bool) {
			s.yield = yield
			p.run()
		})
		defer stop()
	}
	crew, done := newStaffing(min(w.Processes, runtime.GOMAXPROCS(0))), int64(0)
	for !w.stopped.Load() && slices.ContainsFunc(w.processes, func(p *Process[M]) bool { return !p.finished }) {
		began, before := time.Now(), done
		idle := c.workShift(crew.threads())
		done = 0
		for _, p := range w.processes {
			done += p.effort.work
		}
		elapsed := time.Since(began).Seconds()
		crew.review(float64(done-before)/elapsed, idle.Seconds()/elapsed)
	}
}

// workShift gives each thread a run of neighbouring processes, and returns the longest that any had nothing to do.
func (c *channels[M]) workShift(count int) (idle time.Duration) {
	threads, idled := make([]thread, count), make([]time.Duration, count)
	share := func(i int) []seat[M] { return c.seats[i*len(c.seats)/count : (i+1)*len(c.seats)/count] }
	for i := range threads {
		threads[i].bell = make(chan struct{}, 1)
		for j := range share(i) {
			share(i)[j].thread = &threads[i]
		}
	}
	c.recalled.Store(false)
	over := make(chan struct{})
	var working sync.WaitGroup
	for i := range threads {
		working.Go(func() { idled[i] = c.work(&threads[i], share(i), over) })
	}
	timer := time.AfterFunc(shift, func() {
		c.recalled.Store(true)
		close(over)
	})
	working.Wait()
	if !timer.Stop() {
		<-over
	}
	return slices.Max(idled)
}

// work resumes whichever of the seats can go on, until all have ended or the shift is over.
func (c *channels[M]) work(t *thread, seats []seat[M], over <-chan struct{}) (idle time.Duration) {
	for open := true; open && !c.recalled.Load(); {
		open = false
		for i := range seats {
			if s := &seats[i]; s.ready() {
				_, more := s.resume()
				s.ended = !more
			}
			open = open || !seats[i].ended
		}
		if open && !anyReady(seats) {
			began := time.Now()
			rest(t, seats, began, over)
			idle += time.Since(began)
		}
	}
	return idle
}

// rest polls, then yields, then blocks, until a seat has mail or the shift is over.
func rest[M any](t *thread, seats []seat[M], began time.Time, over <-chan struct{}) {
	for ; time.Since(began) < patience; runtime.Gosched() {
		for range pollsBetweenYields {
			if anyReady(seats) {
				return
			}
		}
	}
	// A sender reads asleep after it has sent, so either it rings or its mail is seen here.
	t.asleep.Store(true)
	if !anyReady(seats) {
		select {
		case <-t.bell:
		case <-over:
		}
	}
	t.asleep.Store(false)
}

func (s *seat[M]) ready() bool { return !s.ended && (!s.waiting || len(s.inbox) > 0) }

func anyReady[M any](seats []seat[M]) bool {
	for i := range seats {
		if seats[i].ready() {
			return true
		}
	}
	return false
}
