package lp

import (
	"runtime"
	"time"
)

const (
	inboxLength = 256
	// A parked goroutine takes tens of microseconds to wake, and most waits are far shorter.
	pollsBetweenYields = 1000
	patience           = 300 * time.Microsecond
)

// channels is the post of a real run: one inbox a process.
type channels[M any] struct {
	inboxes []chan message[M]
	done    <-chan struct{}
	// crowded says that processes outnumber cores, so that polling would only keep another from running.
	crowded bool
}

func newChannels[M any](processes int, done <-chan struct{}) *channels[M] {
	c := &channels[M]{done: done, crowded: processes > runtime.GOMAXPROCS(0)}
	for range processes {
		c.inboxes = append(c.inboxes, make(chan message[M], inboxLength))
	}
	return c
}

func (c *channels[M]) send(to int32, m *message[M], meanwhile func(*message[M])) {
	select {
	case c.inboxes[to] <- *m:
		return
	default:
	}
	for {
		select {
		case c.inboxes[to] <- *m:
			return
		case own := <-c.inboxes[m.from]:
			meanwhile(&own)
		case <-c.done:
			panic(halted{})
		}
	}
}

func (c *channels[M]) poll(process int32, m *message[M]) bool {
	if len(c.inboxes[process]) == 0 {
		return false
	}
	*m = <-c.inboxes[process]
	return true
}

func (c *channels[M]) await(process int32, m *message[M]) time.Duration {
	began := time.Now()
	for !c.crowded && time.Since(began) < patience {
		for range pollsBetweenYields {
			if c.poll(process, m) {
				return time.Since(began)
			}
		}
		runtime.Gosched()
	}
	select {
	case *m = <-c.inboxes[process]:
		return time.Since(began)
	case <-c.done:
		panic(halted{})
	}
}

func (*channels[M]) counting(int32, bool) {}
