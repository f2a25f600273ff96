package lp

import (
	"sync/atomic"
	"time"
)

const inboxLength = 256

// channels is the post of a real run: one inbox a process. A process is a coroutine, which
// hands its thread back whenever it must wait, so one thread can take several in turn.
type channels[M any] struct {
	seats []seat[M]
	// recalled asks every process to hand its thread back soon.
	recalled atomic.Bool
	stopped  *atomic.Bool
}

type seat[M any] struct {
	inbox  chan message[M]
	thread *thread

	_ [128]byte // senders read what is above, and only the seat's thread touches what is below

	yield  func(struct{}) bool
	resume func() (struct{}, bool)
	// waiting says that the process can do nothing without mail.
	waiting, ended bool

	_ [128]byte
}

func (c *channels[M]) send(to int32, m *message[M], meanwhile func(*message[M])) {
	for receiver := &c.seats[to]; ; c.pause(m.from) {
		select {
		case receiver.inbox <- *m:
			receiver.thread.wake()
			return
		default:
		}
		for own := c.seats[m.from].inbox; len(own) > 0; {
			held := <-own
			meanwhile(&held)
		}
	}
}

func (c *channels[M]) poll(process int32, m *message[M]) bool {
	if c.recalled.Load() {
		c.pause(process)
	}
	inbox := c.seats[process].inbox
	if len(inbox) == 0 {
		return false
	}
	*m = <-inbox
	return true
}

func (c *channels[M]) await(process int32, m *message[M]) time.Duration {
	s, began := &c.seats[process], time.Now()
	for s.waiting = true; len(s.inbox) == 0; {
		c.pause(process)
	}
	s.waiting, *m = false, <-s.inbox
	return time.Since(began)
}

func (c *channels[M]) pause(process int32) {
	if !c.seats[process].yield(struct{}{}) || c.stopped.Load() {
		panic(halted{})
	}
}

func (*channels[M]) counting(int32, bool) {}
