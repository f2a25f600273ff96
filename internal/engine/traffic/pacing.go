package traffic

import (
	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
)

// Pacing says how a flow spaces its packets. The zero value sends once an interval.
type Pacing struct {
	// Poisson makes the gaps exponential, with the interval as their mean.
	Poisson bool
	// On and Off, if above 0, are the means of exponential periods. The flow's clock stands still while it is off.
	On, Off kernel.Time
}

// A Clock gives the times of one flow's packets.
type Clock struct {
	rand kernel.Rand
	// onFor is what is left of the on period.
	onFor kernel.Time
}

// NewClock returns the clock of a run's index-th flow.
func NewClock(seed uint64, index int, flow *Flow) Clock {
	return Clock{rand: kernel.NewRand(kernel.Mix(seed, uint64(index)), flow.Src, "traffic")}
}

// First returns the time of the first packet. Random flows begin in their steady state, so that those with one start are not in step.
func (c *Clock) First(flow *Flow, end kernel.Time) kernel.Time {
	switch {
	case flow.Poisson:
		return c.Next(flow, flow.Start, end)
	case flow.On == 0:
		return flow.Start
	}
	at := flow.Start
	if c.rand.Between(0, flow.On+flow.Off) >= flow.On {
		at += c.exponential(flow.Off)
	}
	c.onFor = c.exponential(flow.On)
	return c.afterOnTime(flow, at, c.rand.Between(0, flow.Interval), end)
}

// Next returns the time of the packet that follows one at now. A time beyond end is not exact.
func (c *Clock) Next(flow *Flow, now, end kernel.Time) kernel.Time {
	gap := flow.Interval
	switch {
	case flow.Poisson:
		gap = c.exponential(gap)
	case flow.Jitter:
		gap = c.rand.Between(gap/2, gap+gap/2)
	}
	if flow.On == 0 {
		return now + gap
	}
	return c.afterOnTime(flow, now, gap, end)
}

// afterOnTime returns when the flow will have been on for a further gap.
func (c *Clock) afterOnTime(flow *Flow, at, gap, end kernel.Time) kernel.Time {
	for gap > c.onFor && at <= end {
		at, gap = at+c.onFor+c.exponential(flow.Off), gap-c.onFor
		c.onFor = c.exponential(flow.On)
	}
	c.onFor -= gap
	return at + gap
}

func (c *Clock) exponential(mean kernel.Time) kernel.Time {
	return 1 + kernel.Time(min(-portable.Log(1-c.rand.Float64())*float64(mean), float64(kernel.Never/2)))
}
