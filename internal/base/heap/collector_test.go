package heap

import (
	"runtime"
	"runtime/debug"
	"testing"
)

func TestCollectionsFallInThePauses(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	alive := make([]byte, 32<<20)
	runtime.GC()
	var before, after runtime.MemStats
	var collector Collector
	runtime.ReadMemStats(&before)
	for range 100 {
		collector.Pause()
		runtime.KeepAlive(make([]byte, 2<<20))
	}
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(alive)
	all, forced := after.NumGC-before.NumGC, after.NumForcedGC-before.NumForcedGC
	if forced != all || all < 5 || all > 15 {
		t.Errorf("200 MB of garbage beside 32 MB took %d collections, %d of them in pauses", all, forced)
	}
}
