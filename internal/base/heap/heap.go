// Package heap suits Go's memory management to a large run. It changes no result.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// bytesPerNode is about what a node keeps alive under the geographic protocols.
	bytesPerNode = 2400
	// small is a heap whose pages the processor can keep track of unaided.
	small = 8 << 20
	// garbage is how much the collector may let pile up. By default it is as much as is alive.
	garbage      = 700 << 20
	leastPercent = 25
)

// Prepare readies the heap for a run of so many nodes. It leaves GOGC alone if the user has set it.
// It acts on the whole process, so the command line calls it and the library does not.
func Prepare(nodes int) {
	alive := nodes * bytesPerNode
	percent := max(leastPercent, min(100, garbage/(1+alive/100)))
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
	// A run's memory accesses are scattered, and with small pages most of them also miss the TLB. Go has no
	// way to ask for huge ones, but the advice given for an untouched block stays when Go reuses its addresses.
	if alive > small && adviseHugePages(alive/100*(100+percent)) {
		runtime.GC()
	}
}
