package lp

import (
	"fmt"

	"github.com/terminode-sim/terminode/kernel"
)

// link is one process's side of the exchange with a neighbour.
//
// A promise says: "none of my further transmissions starts before T, unless it answers one of yours
// beyond the first n". The neighbour knows when those end, and so when they can be answered. Without
// the condition two idle processes could only leapfrog each other, one hop time a message.
// Only provoking transmissions are counted: those that can make a node on the other side act.
type link struct {
	process int32
	// decodable says that some node of the neighbour can be decoded here.
	decodable bool

	// bound is the time before which no further transmission from the neighbour starts.
	bound kernel.Time
	// answerable holds, for each provoking transmission beyond the first acknowledged, when an answer could start.
	answerable   []kernel.Time
	acknowledged uint32

	// soonest is the earliest event at a node heard by the neighbour that the pending events can lead to.
	soonest kernel.Time
	// cause is the time of the pending event that sets soonest.
	cause kernel.Time
	// next is the promise being worked out, and promised the last one sent.
	next, promised         kernel.Time
	provoked, provokedThen uint32
}

// outlook says when the promises need attention.
type outlook struct {
	// review is when walking the queue again is likely to pay.
	review kernel.Time
	// stale says that events have run since the last walk, and news that mail has come since the last promise.
	stale, news bool
	// reported says that the board has the process's present standing.
	reported bool
	// horizon is the latest soonest of any link.
	horizon kernel.Time
	visit   func(*kernel.Event) kernel.Time
}

// forward sends a transmission to the neighbours that can hear its sender.
func (p *Process[M]) forward(t *Transmission, body *M, row int32) {
	for column, e := range p.border.row(row) {
		if e.hops > 0 {
			continue
		}
		l := &p.border.links[column]
		provokes := e.decodable && t.End < p.end && (t.Spreads || t.To >= 0 && p.world.placements[t.To].owner == l.process)
		if provokes {
			answer := t.End + p.world.Delay
			l.answerable = append(l.answerable, answer)
			l.bound, p.limit = min(l.bound, answer), min(p.limit, answer)
		}
		p.stats.Transmissions++
		p.exchanged[l.process].sent++
		p.send(l.process, &message[M]{kind: transmissionMessage, provokes: provokes, sent: sent[M]{*t, *body}})
	}
}

func (p *Process[M]) accept(m *message[M]) {
	l := p.border.linkTo(m.from)
	if m.kind == promiseMessage {
		p.acceptPromise(l, m.promise, m.provoked)
		return
	}
	t := &m.sent.Transmission
	if t.Start < l.bound {
		p.world.fail(fmt.Errorf("partition %d promised partition %d nothing before %v, yet node %d transmits at %v; "+
			"this is a fault in the simulator, which one worker avoids", m.from, p.index, l.bound, t.From, t.Start))
	}
	p.exchanged[m.from].received++
	p.outlook.reported = false
	p.model.Hear(&m.sent.body)
	if m.provokes {
		p.expect(t, &m.sent.body, p.addressed(t), t.Spreads)
		p.foresee(t.End, p.border.columns[m.from], 0)
		l.provoked++
		p.outlook.review, p.outlook.news = min(p.outlook.review, t.End), true
	}
}

func (p *Process[M]) acceptPromise(l *link, promise kernel.Time, provoked uint32) {
	l.answerable = append(l.answerable[:0], l.answerable[provoked-l.acknowledged:]...)
	l.acknowledged = provoked
	for _, answer := range l.answerable {
		promise = min(promise, answer)
	}
	l.bound = max(l.bound, promise)
	p.outlook.news = true
	p.updateLimit()
}

func (p *Process[M]) updateLimit() {
	p.limit = p.end
	for i := range p.border.links {
		p.limit = min(p.limit, p.border.links[i].bound)
	}
}

// outOfEarshot reports whether an event happens where no neighbour whose promise it passes can be heard.
func (p *Process[M]) outOfEarshot(e *kernel.Event) bool {
	if p.border.isInland(e.Node) {
		return true
	}
	placed, hops := &p.world.placements[e.Node], uint8(1)
	if placed.owner != p.index {
		return false
	}
	if e.Kind == spreadKind {
		hops++
	}
	for column, exposed := range p.border.row(placed.row) {
		if exposed.hops < hops && p.border.links[column].bound <= e.Time {
			return false
		}
	}
	return true
}

// promise tells each neighbour whose promise has risen, or who waits to hear that it has been heard.
func (p *Process[M]) promise(blocked bool) {
	reached := p.now
	if blocked {
		reached = max(p.now, p.limit)
	}
	if o := &p.outlook; reached >= o.review || blocked && o.stale {
		p.walkQueue(reached)
	} else if !o.news {
		return
	}
	p.outlook.news = false
	p.effort.visits += int64(len(p.border.links) * len(p.border.links))
	p.allowForRelays()
	for i := range p.border.links {
		l := &p.border.links[i]
		if l.next > l.promised || l.provoked != l.provokedThen {
			l.promised, l.provokedThen = l.next, l.provoked
			p.stats.Promises++
			p.send(l.process, &message[M]{kind: promiseMessage, promise: l.next, provoked: l.provoked})
		}
	}
}

// walkQueue finds each link's soonest.
func (p *Process[M]) walkQueue(reached kernel.Time) {
	o, links := &p.outlook, p.border.links
	o.review, o.stale, o.horizon = kernel.Never, false, p.end
	if len(links) == 0 {
		return
	}
	for i := range links {
		links[i].soonest, links[i].cause = p.end, p.end
	}
	unseen := p.queue.Walk(o.visit)
	for i := range links {
		l := &links[i]
		if unseen < l.soonest {
			l.soonest, l.cause = unseen, reached
		}
		// Nothing is gained before the cause has run, and little before half the lead is used up.
		o.review = min(o.review, max(l.cause, (reached+l.soonest)/2))
	}
}

func (p *Process[M]) foreseeEvent(e *kernel.Event) kernel.Time {
	p.effort.visits++
	switch placed := &p.world.placements[e.Node]; {
	case e.Kind == QuietKind:
	case p.border.isInland(e.Node):
		p.foresee(e.Time, 0, 1)
	case e.Kind != spreadKind:
		p.foresee(e.Time, placed.row, 0)
	case placed.owner == p.index:
		p.foresee(e.Time, placed.row, 1)
	default:
		p.foresee(e.Time, p.border.columns[placed.owner], 0)
	}
	return p.outlook.horizon
}

// foresee allows for an event at the given time, at nodes that are up to nearer hops nearer the border than a row.
func (p *Process[M]) foresee(at kernel.Time, row int32, nearer kernel.Time) {
	hopTime := p.world.HopTime
	if row == 0 && at+(farHops-1)*hopTime >= p.outlook.horizon {
		return
	}
	horizon := kernel.Time(0)
	for column, e := range p.border.row(row) {
		l := &p.border.links[column]
		if soonest := at + max(0, kernel.Time(e.hops)-nearer)*hopTime; soonest < l.soonest {
			l.soonest, l.cause = soonest, at
		}
		horizon = max(horizon, l.soonest)
	}
	p.outlook.horizon = horizon
}

// allowForRelays sets each link's next promise: soonest, or earlier if what a third process may
// still send, perhaps in answer to this one, could be relayed to that neighbour.
func (p *Process[M]) allowForRelays() {
	links, hopTime := p.border.links, p.world.HopTime
	for i := range links {
		links[i].next = min(p.end, links[i].soonest+p.world.Delay)
	}
	for lowered := len(links) > 1; lowered; {
		lowered = false
		for from := range links {
			if !links[from].decodable {
				continue
			}
			starts := min(links[from].bound, links[from].next+hopTime)
			for to, e := range p.border.row(int32(1 + from)) {
				if relayed := starts + kernel.Time(1+e.hops)*hopTime; to != from && relayed < links[to].next {
					links[to].next, lowered = relayed, true
				}
			}
		}
	}
}
