package ledger

import (
	"cmp"
	"slices"

	"github.com/terminode-sim/terminode/kernel"
)

// jitter sums the changes in delay between a flow's successive delivered packets, in the order of their numbers.
type jitter struct {
	// waiting holds, by number, the deliveries that an earlier packet may still come before.
	waiting []arrival
	started bool
	last    kernel.Time
	pairs   int64
	sum     float64 // nanoseconds
}

type arrival struct {
	seq   int32
	delay kernel.Time
}

func (j *jitter) add(a arrival) {
	i, _ := slices.BinarySearchFunc(j.waiting, a, func(a, b arrival) int { return cmp.Compare(a.seq, b.seq) })
	j.waiting = slices.Insert(j.waiting, i, a)
}

// advance counts the deliveries below seq. Every packet below it must have met its fate.
func (j *jitter) advance(seq int32) {
	done := 0
	for ; done < len(j.waiting) && j.waiting[done].seq < seq; done++ {
		delay := j.waiting[done].delay
		if j.started {
			j.pairs++
			j.sum += float64(max(delay-j.last, j.last-delay))
		}
		j.started, j.last = true, delay
	}
	j.waiting = slices.Delete(j.waiting, 0, done)
}

// mean is in seconds, and NaN without a pair.
func (j *jitter) mean() float64 { return j.sum / float64(j.pairs) / 1e9 }
