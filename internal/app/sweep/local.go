package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/kernel"
)

// machine makes an execution's runs side by side, as many as there are cores and memory for.
type machine struct {
	*execution
	memory   *semaphore.Weighted
	capacity int64
	// shares has the part of the capacity that a run of each point holds.
	shares []atomic.Int64
}

func (e *execution) runLocally(ctx context.Context) error {
	if err := e.begin(); err != nil || len(e.tasks) == 0 {
		return err
	}
	e.forgetFailures(e.tasks)
	// Large runs go first, so that none is left running alone. Among equals the points take
	// turns, which keeps the time left honest when one protocol is slower than another.
	slices.SortStableFunc(e.tasks, func(a, b task) int {
		return cmp.Or(cmp.Compare(e.cost[b.point], e.cost[a.point]), cmp.Compare(a.seed, b.seed))
	})
	m := newMachine(e)
	defer m.prepareHeap()()
	group, stop := errgroup.WithContext(ctx)
	group.SetLimit(e.options.Jobs)
	for i, t := range e.tasks {
		if stop.Err() == nil {
			group.Go(func() error { return m.runTask(stop, t, coresFor(i, len(e.tasks), e.options.Jobs)) })
		}
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func newMachine(e *execution) *machine {
	capacity := int64(e.room.ForHeaps())
	m := &machine{execution: e, memory: semaphore.NewWeighted(capacity), capacity: capacity, shares: make([]atomic.Int64, len(e.need))}
	for point, need := range e.need {
		m.shares[point].Store(max(1, min(int64(need.Heap()), capacity)))
	}
	return m
}

// atOnce returns how many runs go side by side if each holds this share.
func (m *machine) atOnce(share int64) int { return int(min(int64(m.options.Jobs), m.capacity/share)) }

// prepareHeap readies the heap for as many of the largest runs as go side by side.
func (m *machine) prepareHeap() (release func()) {
	largest := slices.MaxFunc(m.tasks, func(a, b task) int { return cmp.Compare(m.need[a.point].Alive, m.need[b.point].Alive) }).point
	runs := min(m.atOnce(m.shares[largest].Load()), len(m.tasks))
	if runs < min(m.options.Jobs, len(m.tasks)) {
		m.notify(fmt.Sprintf("the largest runs need about %s of memory each and %s is free, so they go %d at a time", m.need[largest].Peak(), m.room.Free, runs))
	}
	release = m.room.Ballast(m.options.Jobs)
	m.room.Prepare(heap.Bytes(runs) * m.need[largest].Alive)
	return release
}

// coresFor gives each run one core while there are runs for all cores. The last few share out the rest.
func coresFor(run, runs, cores int) int {
	last := runs % cores
	if run < runs-last {
		return 1
	}
	return (cores + runs - 1 - run) / last
}

// runTask returns only what should stop the whole sweep.
func (m *machine) runTask(ctx context.Context, t task, cores int) error {
	var reached float64
	s, err := m.plan.scenario(m.plan.choices[t.point], withSeed(t.seed))
	if err == nil {
		err = m.runInMemory(ctx, &m.shares[t.point], attempt{
			folder: m.folder, id: t.id, scenario: s, identity: m.plan.identity, cores: cores, room: m.room,
			progress: func(now kernel.Time) {
				share := float64(now) / float64(s.Duration())
				m.advance(t, share-reached, false)
				reached = share
			},
		})
	}
	if ctx.Err() != nil || errors.Is(err, disk.ErrFull) {
		return err
	}
	m.advance(t, 1-reached, true)
	if err == nil {
		return nil
	}
	m.reportFailure(t, err.Error())
	return m.folder.noteFailure(t.id, err.Error())
}

// runInMemory waits until the run's share is free. If the estimates prove too low, it tries the run again alone.
func (m *machine) runInMemory(ctx context.Context, share *atomic.Int64, a attempt) error {
	for {
		held := share.Load()
		if err := m.memory.Acquire(ctx, held); err != nil {
			return err
		}
		// Cores that have no memory for runs of their own help with this one.
		a.cores = max(a.cores, m.options.Jobs/m.atOnce(held))
		err := a.run(ctx)
		outgrown := errors.Is(err, heap.ErrOutgrown)
		if outgrown {
			debug.FreeOSMemory() // or the next run would be stopped for this one's heap
		}
		m.memory.Release(held)
		if !outgrown || held == m.capacity || m.options.Jobs == 1 {
			return err
		}
		share.Store(m.capacity)
		m.notify(fmt.Sprintf("memory ran short, so run %s starts again alone", a.id))
	}
}
