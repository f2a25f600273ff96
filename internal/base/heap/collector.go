package heap

import (
	"runtime"
	"runtime/metrics"
)

// Collector collects garbage between epochs, with all cores. When the workers fill the cores, a collection
// in the background takes one of them away for milliseconds at a time, and all the others wait for it.
type Collector struct{ inUse uint64 }

// Pause collects now if Go would do so before the next pause.
func (c *Collector) Pause() {
	inUse, alive, goal := read()
	grown := inUse - min(inUse, c.inUse)
	// Go starts when it has used up 70 % of the room, or somewhat more.
	if room := goal - min(goal, alive); c.inUse > 0 && grown < room/3 && inUse+grown > alive+room/10*7 {
		runtime.GC()
		inUse, _, _ = read()
	}
	c.inUse = inUse
}

func read() (inUse, alive, goal uint64) {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/goal:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64(), samples[1].Value.Uint64(), samples[2].Value.Uint64()
}
