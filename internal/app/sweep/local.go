package sweep

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/kernel"
)

func (e *execution) runLocally(ctx context.Context) error {
	if err := e.begin(); err != nil {
		return err
	}
	// Large runs go first, so that none is left running alone. Among equals the points take
	// turns, which keeps the time left honest when one protocol is slower than another.
	slices.SortStableFunc(e.tasks, func(a, b task) int {
		return cmp.Or(cmp.Compare(e.cost[b.point], e.cost[a.point]), cmp.Compare(a.seed, b.seed))
	})
	// Beside a tiny heap, small runs would set off a collection every few milliseconds. This block is never touched.
	ballast := make([]byte, min(e.options.Jobs, 64)*16<<20)
	defer runtime.KeepAlive(ballast)
	group, stop := errgroup.WithContext(ctx)
	group.SetLimit(e.options.Jobs)
	for i, t := range e.tasks {
		if stop.Err() == nil {
			group.Go(func() error { return e.runTask(stop, t, coresFor(i, len(e.tasks), e.options.Jobs)) })
		}
	}
	return cmp.Or(group.Wait(), ctx.Err())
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
func (e *execution) runTask(ctx context.Context, t task, cores int) error {
	var reached float64
	s, err := e.plan.scenario(e.plan.choices[t.point], withSeed(t.seed))
	if err == nil {
		err = attempt{
			folder: e.folder, id: t.id, scenario: s, identity: e.plan.identity, cores: cores,
			progress: func(now kernel.Time) {
				share := float64(now) / float64(s.Duration())
				e.advance(t, share-reached, false)
				reached = share
			},
		}.run(ctx)
	}
	if ctx.Err() != nil || errors.Is(err, disk.ErrFull) {
		return err
	}
	e.advance(t, 1-reached, true)
	if err == nil {
		return nil
	}
	e.reportFailure(t, err.Error())
	return e.folder.noteFailure(t.id, err.Error())
}
