package heap

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/metrics"
	"time"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Bytes is an amount of memory.
type Bytes int64

const (
	unlimited Bytes = math.MaxInt64
	// program is the memory that the code and the Go runtime take, beside the heap.
	program Bytes = 40 << 20
)

// String rounds to about two digits.
func (b Bytes) String() string {
	if b >= 995e6 {
		return fmt.Sprintf("%.1f GB", float64(b)/1e9)
	}
	return fmt.Sprintf("%.0f MB", float64(b)/1e6)
}

// Need is an estimate of a run's heap, without garbage.
type Need struct {
	// Least is taken as soon as the run starts, and Alive when it is in full swing.
	Least, Alive Bytes
}

// Heap returns the size of the run's heap with its garbage.
func (n Need) Heap() Bytes { return n.Alive / 100 * (100 + garbagePercent(n.Alive)) }

// Peak returns the memory of a process that makes the run.
func (n Need) Peak() Bytes { return program + n.Heap() }

// Room is the memory that this process may take.
type Room struct {
	// Limit is where the system would end the process, and Setter says who sets it.
	Limit  Bytes
	Setter string
	// Free is what it can take without pushing other programs out.
	Free Bytes
}

// Unlimited is the room of a machine of which nothing is known.
func Unlimited() Room { return Room{Limit: unlimited, Free: unlimited} }

// lower applies one more limit.
func (r *Room) lower(limit Bytes, setter string) {
	if limit = max(limit, 0); limit < r.Limit {
		r.Limit, r.Setter, r.Free = limit, setter, min(r.Free, limit)
	}
}

// budget is the memory that the Go runtime should stay within.
func (r Room) budget() Bytes { return max(small, (r.Limit-program)/100*92) }

// ForHeaps returns how much memory the heaps of runs may take together.
func (r Room) ForHeaps() Bytes { return max(1, min(r.Free-program, r.budget())) }

const remedy = "use fewer nodes, or find more memory (on Slurm, with --mem)"

// Admit refuses a run that cannot fit, and warns of one that may not.
func (r Room) Admit(need Need) (warnings []string, err error) {
	switch {
	case need.Least > r.budget():
		what := fmt.Sprintf("the run needs about %s of memory, and %s allows %s", need.Peak(), r.Setter, r.Limit)
		return nil, &problem.Error{What: what, Remedy: remedy}
	case need.Peak() > r.Limit:
		return []string{fmt.Sprintf("the run may need about %s of memory, and %s allows %s; it is stopped if it does not fit", need.Peak(), r.Setter, r.Limit)}, nil
	case need.Peak() > r.Free:
		return []string{fmt.Sprintf("the run may need about %s of memory, and only %s is free on this machine", need.Peak(), r.Free)}, nil
	}
	return nil, nil
}

// ErrOutgrown is in the error of work that Watch has stopped.
var ErrOutgrown = errors.New("out of memory")

// Watch does some work, and ends its context if the heap comes close to the limit. Go cannot recover from passing it.
func (r Room) Watch(ctx context.Context, work func(context.Context) error) error {
	watched, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go func() {
		ticker := time.NewTicker(20 * time.Millisecond)
		defer ticker.Stop()
		for !r.outgrown() {
			select {
			case <-watched.Done():
				return
			case <-ticker.C:
			}
		}
		stop(fmt.Errorf("%w: the run was stopped near the %s that %s allows; %s", ErrOutgrown, r.Limit, r.Setter, remedy))
	}()
	err := work(watched)
	if errors.Is(err, context.Canceled) && ctx.Err() == nil && watched.Err() != nil {
		return context.Cause(watched)
	}
	return err
}

// outgrown leaves a margin, in which a run can stop and write what it has.
func (r Room) outgrown() bool {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(samples)
	alive, inUse := Bytes(samples[0].Value.Uint64()), Bytes(samples[1].Value.Uint64())
	return alive > r.budget()/100*85 || inUse > r.budget()
}
