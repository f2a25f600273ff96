// Package heap suits Go's memory management to large runs, and keeps them within the machine's limits. It changes no result.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// small is a heap whose pages the processor can keep track of unaided.
	small = 16 << 20
	// garbage is how much the collector may let pile up. By default it is as much as is alive.
	garbage      = 500 << 20
	leastPercent = 15
)

// garbagePercent returns the GOGC that suits a heap with so many bytes alive.
func garbagePercent(alive Bytes) Bytes { return max(leastPercent, min(100, garbage/(1+alive/100))) }

// Prepare readies the heap for runs that keep so many bytes alive. It leaves GOGC and GOMEMLIMIT alone if the user has set them.
// It acts on the whole process, so the command line calls it and the library does not.
func (r Room) Prepare(alive Bytes) {
	percent := garbagePercent(alive)
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(int(percent))
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(r.budget()))
	}
	// A run's memory accesses are scattered, and with small pages most of them also miss the TLB. Go has no
	// way to ask for huge ones, but the advice given for an untouched block stays when Go reuses its addresses.
	if alive > small && adviseHugePages(int(min(alive/100*(100+percent), r.budget()/2))) {
		runtime.GC()
	}
}

// Ballast keeps so many small runs side by side from setting off a collection every few milliseconds, until release is called.
// It is a block that the collector counts as alive, and that costs no memory because it is never touched.
func (r Room) Ballast(runs int) (release func()) {
	block := make([]byte, min(Bytes(min(runs, 64))*16<<20, r.budget()/16))
	return func() { runtime.KeepAlive(block) }
}
