package lp

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Transmission is what a process must know of one to bring it to the right nodes.
type Transmission struct {
	Start, End kernel.Time
	Origin     spatial.Point
	// To is the addressee, or negative for none.
	From, To kernel.NodeID
	// Spreads says that any node in range may act on it.
	Spreads bool
}

// Transmit sends body from the node that is acting now.
func (p *Process[M]) Transmit(t *Transmission, body *M) {
	p.model.Hear(body)
	if !p.world.parallel() {
		p.expect(t, body, t.To >= 0, t.Spreads)
		return
	}
	if t.Start+p.world.Memory > p.end {
		p.recent.add(t, body)
	}
	// What the epoch's end cuts off reaches everyone through recent.
	if t.End < p.end {
		p.expect(t, body, p.addressed(t), t.Spreads)
	}
	if !p.border.isInland(t.From) && t.Start < p.end {
		p.forward(t, body, p.world.placements[t.From].row)
	}
}

// addressed reports whether a transmission is for one of the process's nodes.
func (p *Process[M]) addressed(t *Transmission) bool {
	return t.To >= 0 && (p.border.isInland(t.To) || p.world.placements[t.To].owner == p.index)
}

// expect schedules the end of a transmission.
func (p *Process[M]) expect(t *Transmission, body *M, arrives, spreads bool) {
	if arrives {
		p.queue.Push(&kernel.Event{Time: t.End, Kind: arriveKind, Origin: t.From, Node: t.To, Arg: p.air.hold(body)})
	}
	if spreads {
		p.queue.Push(&kernel.Event{Time: t.End, Kind: spreadKind, Origin: t.From, Node: t.From, Arg: p.air.hold(body)})
	}
}

// air holds the bodies of transmissions until they end. A body never moves, since the model may transmit while it reads one.
type air[M any] struct {
	bodies []*M
	free   []uint64
}

func (a *air[M]) hold(body *M) uint64 {
	if len(a.free) == 0 {
		a.free, a.bodies = append(a.free, uint64(len(a.bodies))), append(a.bodies, new(M))
	}
	index := a.free[len(a.free)-1]
	a.free = a.free[:len(a.free)-1]
	*a.bodies[index] = *body
	return index
}

func (a *air[M]) release(index uint64) { a.free = append(a.free, index) }

// recent lists transmissions that matter after the epoch in which they were made.
type recent[M any] struct {
	sent    []sent[M]
	origins spatial.Rect
}

type sent[M any] struct {
	Transmission
	body M
}

func (r *recent[M]) add(t *Transmission, body *M) {
	if len(r.sent) == 0 {
		r.origins = spatial.Rect{Min: t.Origin, Max: t.Origin}
	}
	r.sent, r.origins = append(r.sent, sent[M]{*t, *body}), r.origins.Include(t.Origin)
}

// carryOver publishes the last epoch's recent transmissions, and keeps those that outlast the new one too.
func (p *Process[M]) carryOver() {
	p.recent, p.carried = p.carried, p.recent
	p.recent.sent = p.recent.sent[:0]
	for i := range p.carried.sent {
		if s := &p.carried.sent[i]; s.Start+p.world.Memory > p.end {
			p.recent.add(&s.Transmission, &s.body)
		}
	}
}

// hearAgain gives the model the past and the air around the nodes that it has now.
func (p *Process[M]) hearAgain() {
	p.model.Forget()
	earshot := p.grid.Extent().Grow(p.world.Reach)
	for _, other := range p.world.processes {
		if !other.carried.origins.Overlaps(earshot) {
			continue
		}
		for i := range other.carried.sent {
			s := &other.carried.sent[i]
			if !earshot.Contains(s.Origin) {
				continue
			}
			p.model.Hear(&s.body)
			if sender := p.world.placements[s.From].owner; p.start <= s.End && s.End < p.end {
				near := sender == p.index || p.border.linkTo(sender) != nil
				p.expect(&s.Transmission, &s.body, p.addressed(&s.Transmission), s.Spreads && near)
			}
		}
	}
}
