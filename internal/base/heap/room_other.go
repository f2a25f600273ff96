//go:build !linux

package heap

import (
	"cmp"

	"github.com/pbnjay/memory"
)

// Measure finds the machine's memory. It is no limit, since these systems add swap space as they need it.
func Measure() Room {
	return Room{Limit: unlimited, Free: cmp.Or(Bytes(memory.TotalMemory()), unlimited)}
}
