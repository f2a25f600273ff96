// Package kernel holds what any deterministic discrete-event simulation needs:
// integer time, a total order of events, an event queue and random streams.
// It knows nothing of radios.
package kernel

import (
	"math"
	"time"
)

// Time is a simulated instant or span, in nanoseconds.
type Time int64

// Units of Time.
const (
	Nanosecond  Time = 1
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
)

// Never is later than any event, and small enough that adding a delay to it cannot overflow.
const Never Time = 1 << 61

// Seconds converts s to the nearest Time, within plus or minus Never.
func Seconds(s float64) Time {
	return Time(max(-float64(Never), min(math.Round(s*1e9), float64(Never))))
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / 1e9 }

// String formats t like a time.Duration.
func (t Time) String() string { return time.Duration(t).String() }

// NodeID numbers the nodes of a run from 0, without gaps. Output tables show
// the ids of the movement file in its place.
type NodeID int32
