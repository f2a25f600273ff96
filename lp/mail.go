package lp

import (
	"time"

	"github.com/terminode-sim/terminode/kernel"
)

type messageKind uint8

const (
	transmissionMessage messageKind = iota
	promiseMessage
	releaseMessage // from a barrier
)

type message[M any] struct {
	from     int32
	kind     messageKind
	provokes bool
	provoked uint32
	promise  kernel.Time
	sent     sent[M]
}

// post carries messages, in order between any two processes. A call that waits panics with halted if the run stops.
type post[M any] interface {
	// send delivers m. While it waits for room it gives meanwhile the sender's own mail, so that it cannot deadlock.
	send(to int32, m *message[M], meanwhile func(*message[M]))
	poll(process int32, m *message[M]) bool
	await(process int32, m *message[M]) time.Duration
	// counting says whether the process is now running events, whose effort is counted.
	counting(process int32, on bool)
}

type mailbox[M any] struct {
	in, out message[M]
	// backlog holds mail that came at a moment when it could not be acted on.
	backlog  []message[M]
	postpone func(*message[M])
}

func (b *mailbox[M]) hold(m *message[M]) { b.backlog = append(b.backlog, *m) }

func (p *Process[M]) send(to int32, m *message[M]) {
	box := &p.mail
	box.out = *m
	box.out.from = p.index
	p.world.post.send(to, &box.out, box.postpone)
}

func (p *Process[M]) readMail() {
	box := &p.mail
	for i := range box.backlog {
		p.accept(&box.backlog[i])
	}
	box.backlog = box.backlog[:0]
	for p.world.post.poll(p.index, &box.in) {
		p.accept(&box.in)
	}
}

// awaitMail acts on at least one message.
func (p *Process[M]) awaitMail() {
	if len(p.mail.backlog) == 0 {
		p.stats.Waiting += p.world.post.await(p.index, &p.mail.in)
		p.accept(&p.mail.in)
	}
	p.readMail()
}

// meet waits for all processes. The last to come runs alone, if that is not nil. Mail goes to the backlog.
func (p *Process[M]) meet(alone func()) {
	w, box := p.world, &p.mail
	for w.post.poll(p.index, &box.in) {
		box.hold(&box.in)
	}
	if int(w.arrived.Add(1)) < w.Processes {
		for {
			if p.stats.Waiting += w.post.await(p.index, &box.in); box.in.kind == releaseMessage {
				return
			}
			box.hold(&box.in)
		}
	}
	w.arrived.Store(0)
	if alone != nil {
		alone()
	}
	for _, other := range w.processes {
		if other != p {
			p.send(other.index, &message[M]{kind: releaseMessage})
		}
	}
}
