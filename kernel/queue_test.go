package kernel

import (
	"cmp"
	"slices"
	"testing"
)

func inOrder(a, b Event) int {
	return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Origin, b.Origin), cmp.Compare(a.Counter, b.Counter))
}

// The delays fall in one instant, one tick, one page, one turn of the calendar, and several turns.
func TestTheQueueAgreesWithASortedList(t *testing.T) {
	spans := []Time{1, 4 * Microsecond, Millisecond, 40 * Millisecond, 3 * Second, 20 * Second}
	for seed := range uint64(20) {
		rand, queue := NewRand(seed, 0, "test"), new(Queue)
		delay := func() Time { return rand.Between(0, spans[rand.IntN(len(spans))]) }
		var want []Event
		var now Time
		for step := range uint32(4000) {
			switch choice := rand.IntN(100); {
			case choice < 60:
				e := Event{Time: now + delay(), Kind: uint8(rand.IntN(3)), Origin: NodeID(rand.IntN(5)), Counter: step, Arg: uint64(step)}
				queue.Push(&e)
				at, _ := slices.BinarySearchFunc(want, e, inOrder)
				want = slices.Insert(want, at, e)
			case choice < 90:
				var got Event
				limit := now + delay()
				popped := queue.PopBefore(limit, &got)
				if due := len(want) > 0 && want[0].Time < limit; popped != due || due && got != want[0] {
					t.Fatalf("seed %d, step %d: before %v came %+v (%v), want the first of %+v", seed, step, limit, got, popped, want[:min(1, len(want))])
				}
				if popped {
					now, want = got.Time, want[1:]
				}
			case choice < 95:
				if first := queue.Preview(func(*Event) {}); first != nil && *first != want[0] {
					t.Fatalf("seed %d, step %d: previewed %+v, want %+v", seed, step, *first, want[0])
				}
			case choice < 99:
				shown, enough := map[uint64]bool{}, now+delay()
				until := queue.Walk(func(e *Event) Time { shown[e.Arg] = true; return enough })
				if slices.ContainsFunc(want, func(e Event) bool { return e.Time < until && !shown[e.Arg] }) {
					t.Fatalf("seed %d, step %d: the walk skipped an event before %v", seed, step, until)
				}
			default:
				leaving := NodeID(rand.IntN(5))
				queue.Remove(func(e *Event) bool { return e.Origin == leaving })
				want = slices.DeleteFunc(want, func(e Event) bool { return e.Origin == leaving })
			}
		}
		var rest []Event
		for e := (Event{}); queue.PopBefore(now+30*Second, &e); {
			rest = append(rest, e)
		}
		if !slices.Equal(rest, want) {
			t.Fatalf("seed %d: %d events were left, want %d in order", seed, len(rest), len(want))
		}
	}
}

func BenchmarkQueue(b *testing.B) {
	rand, queue := NewRand(1, 0, "benchmark"), new(Queue)
	for node := range NodeID(100_000) {
		queue.Push(&Event{Time: rand.Between(0, Second), Origin: node})
	}
	for e := (Event{}); b.Loop(); queue.Push(&e) {
		queue.PopBefore(Never, &e)
		e.Time += rand.Between(0, 2*Second)
	}
}
