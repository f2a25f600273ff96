package kernel

import (
	"math/bits"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/prefetch"
)

const (
	tickShift = 12 // a tick is 4 µs
	pageShift = 24 // a page is 17 ms
	tickCount = 2 << (pageShift - tickShift)
	pageCount = 256
)

// Queue holds events and yields them in order. The zero value is empty.
//
// It is a calendar, not a heap: a large run has a timer pending at every node,
// and most events are due within milliseconds, so both push and pop take
// constant time. Each event is in exactly one place:
//
//   - due, if its tick is not after the cursor;
//   - ticks, if it falls in the cursor's page or the next;
//   - pages otherwise, where it stays for as many turns of the calendar as it needs.
type Queue struct {
	cursor int64 // in ticks
	due    eventHeap

	ticks    [tickCount]int32 // heads of lists in links, counted from 1
	occupied [tickCount / 64]uint64
	links    []link
	free     int32

	pages [pageCount]*chunk
	spare *chunk
}

// chunk is part of a page. Pages share their chunks, so that memory follows the events and not the calendar.
type chunk struct {
	next   *chunk
	count  int
	events [31]Event
}

type link struct {
	event Event
	next  int32
}

// horizon is the first tick that ticks does not cover.
func (q *Queue) horizon() int64 { return q.cursor&^(tickCount/2-1) + tickCount }

// Push adds a copy of e.
func (q *Queue) Push(e *Event) {
	tick := int64(e.Time >> tickShift)
	switch {
	case tick <= q.cursor:
		q.due.push(e)
	case tick < q.horizon():
		if q.free == 0 {
			q.links = append(q.links, link{})
			q.free = int32(len(q.links))
		}
		slot, at := tick&(tickCount-1), q.free
		l := &q.links[at-1]
		q.free = l.next
		l.event, l.next = *e, q.ticks[slot]
		q.ticks[slot] = at
		q.occupied[slot>>6] |= 1 << (slot & 63)
	default:
		page := &q.pages[(e.Time>>pageShift)&(pageCount-1)]
		if *page == nil || (*page).count == len((*page).events) {
			q.growPage(page)
		}
		(*page).events[(*page).count] = *e
		(*page).count++
	}
}

func (q *Queue) growPage(page **chunk) {
	if q.spare == nil {
		q.spare = new(chunk)
	}
	c := q.spare
	q.spare, c.next, c.count, *page = c.next, *page, 0, c
}

// refile pushes a page's events anew, except those for which leaves, if it is not nil, returns true.
func (q *Queue) refile(page int64, leaves func(*Event) bool) {
	c := q.pages[page]
	for q.pages[page] = nil; c != nil; c, c.next, q.spare = c.next, q.spare, c {
		for i := range c.events[:c.count] {
			if leaves == nil || !leaves(&c.events[i]) {
				q.Push(&c.events[i])
			}
		}
	}
}

// PopBefore moves the first event into e, unless there is none before limit.
func (q *Queue) PopBefore(limit Time, e *Event) bool {
	for len(q.due) == 0 {
		last := int64(limit >> tickShift)
		if q.cursor >= last {
			return false
		}
		pageEnd := q.horizon() - tickCount/2
		q.cursor = q.nextOccupied(q.cursor+1, min(pageEnd, last))
		if q.cursor == pageEnd {
			q.refile((q.horizon()-1)>>(pageShift-tickShift)&(pageCount-1), nil)
		}
		for at := q.takeTick(); at != 0; {
			l := &q.links[at-1]
			at, l.next, q.free = l.next, q.free, at
			if at == 0 && len(q.due) == 0 && l.event.Time < limit {
				*e = l.event // alone in its tick, as most events are
				return true
			}
			q.due.push(&l.event)
		}
	}
	if q.due[0].Time >= limit {
		return false
	}
	*e = q.due[0]
	q.due.dropFirst()
	return true
}

// Preview lets a caller load memory ahead of time. It shows soon a few events that are about to be
// popped, each at most once, and returns the one that is first so far, or nil.
func (q *Queue) Preview(soon func(*Event)) *Event {
	const depth = 3
	for pageEnd := q.horizon() - tickCount/2; len(q.due) < depth; {
		tick := q.nextOccupied(q.cursor+1, pageEnd)
		if tick == pageEnd {
			break
		}
		q.cursor = tick
		for at := q.takeTick(); at != 0; {
			l := &q.links[at-1]
			at, l.next, q.free = l.next, q.free, at
			q.due.push(&l.event)
			soon(&l.event)
		}
		if next := q.ticks[q.nextOccupied(tick+1, pageEnd)&(tickCount-1)]; next != 0 {
			prefetch.Value(&q.links[next-1])
		}
	}
	if len(q.due) == 0 {
		return nil
	}
	return &q.due[0]
}

// takeTick unhooks the cursor's list.
func (q *Queue) takeTick() (head int32) {
	slot := q.cursor & (tickCount - 1)
	head, q.ticks[slot] = q.ticks[slot], 0
	q.occupied[slot>>6] &^= 1 << (slot & 63)
	return head
}

// nextOccupied returns the first tick from tick on that holds events, or end if that comes first.
func (q *Queue) nextOccupied(tick, end int64) int64 {
	for ; tick < end; tick = (tick | 63) + 1 {
		if word := q.occupied[(tick&(tickCount-1))>>6] >> (tick & 63); word != 0 {
			return min(end, tick+int64(bits.TrailingZeros64(word)))
		}
	}
	return end
}

// Walk shows visit the nearest events, roughly in order, without removing them. visit
// returns a time from which on it needs no more. Walk returns a time before
// which it has shown every event.
func (q *Queue) Walk(visit func(*Event) Time) Time {
	end := q.horizon()
	show := func(e *Event) { end = min(end, int64(visit(e)>>tickShift)+1) }
	for i := range q.due {
		show(&q.due[i])
	}
	for tick := q.nextOccupied(q.cursor+1, end); tick < end; tick = q.nextOccupied(tick+1, end) {
		for at := q.ticks[tick&(tickCount-1)]; at != 0; at = q.links[at-1].next {
			show(&q.links[at-1].event)
		}
	}
	if end == q.horizon() {
		for empty := 0; empty < pageCount && q.pages[end>>(pageShift-tickShift)&(pageCount-1)] == nil; empty++ {
			end += tickCount / 2
		}
	}
	return Time(end << tickShift)
}

// Remove deletes the events for which leaves returns true.
func (q *Queue) Remove(leaves func(*Event) bool) {
	for page := range int64(pageCount) {
		q.refile(page, leaves)
	}
	near := slices.Clone(q.due)
	end := q.horizon()
	for tick := q.nextOccupied(q.cursor+1, end); tick < end; tick = q.nextOccupied(tick+1, end) {
		slot := tick & (tickCount - 1)
		for at := q.ticks[slot]; at != 0; at = q.links[at-1].next {
			near = append(near, q.links[at-1].event)
		}
		q.ticks[slot] = 0
	}
	clear(q.occupied[:])
	q.due, q.links, q.free = q.due[:0], q.links[:0], 0
	for i := range near {
		if !leaves(&near[i]) {
			q.Push(&near[i])
		}
	}
}
