package sim

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/terminode-sim/terminode/internal/base/heap"
	"github.com/terminode-sim/terminode/internal/engine/energy"
	"github.com/terminode-sim/terminode/internal/engine/ledger"
	"github.com/terminode-sim/terminode/internal/model/hello"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/lp"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/protocols"
)

// grace is how long an interrupted run may take to finish its epoch.
const grace = 500 * time.Millisecond

// simulation is what the partitions of a run share. Entries for a node, and
// for the flows that begin at it, belong to the partition that owns the node.
type simulation struct {
	Config
	tracks   *tracks.Window
	nodes    []node
	states   []nodeState
	stations []mac.Station
	attempts []attempt     // only for a radio that is not plain
	sources  []source      // by flow
	meter    *energy.Meter // nil without an energy model
	inboxes  hello.Inboxes
	// overhearing says that some node listens to packets meant for others.
	overhearing atomic.Bool

	partitions []*partition
	// unplaced stands in for a partition until the run begins.
	unplaced partition
	recorder *recorder
	// result counts the whole epochs so far.
	result Result
}

// Run simulates until the duration is reached or ctx ends. In the second case it returns ctx's
// error with the result up to the last whole epoch, whose rows have all been given to the sink.
func Run(ctx context.Context, config Config) (Result, error) {
	s := &simulation{Config: config.withDefaults(), result: Result{ControlByKind: map[string]Overhead{}}}
	if err := s.populate(ctx); err != nil && !errors.Is(err, ctx.Err()) {
		return Result{}, err
	}
	s.recorder = startRecorder(ledger.New(s.Flows, len(s.nodes), s.Record.Timeline, s.MeasureFrom), s.Sink, s.Workers)

	atEpochEnd, err := false, ctx.Err()
	if err == nil {
		atEpochEnd, err = s.simulate(ctx)
	}
	interrupted := err != nil && errors.Is(err, ctx.Err())
	if recordErr := s.recorder.wait(); recordErr != nil {
		return Result{}, recordErr
	}
	if err != nil && !interrupted {
		return Result{}, err
	}
	if concludeErr := s.conclude(atEpochEnd); concludeErr != nil {
		return Result{}, concludeErr
	}
	return s.result, err
}

// simulate runs the event loop, and reports whether it left the nodes at the end of an epoch.
func (s *simulation) simulate(ctx context.Context) (atEpochEnd bool, err error) {
	impatient, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, giveUp) })()

	bounds := s.Radio.Bounds()
	if s.MAC.Ideal {
		bounds.Reach = bounds.Range
	}
	var collector heap.Collector
	noSpareCore := s.Workers > 1 && s.Workers >= runtime.GOMAXPROCS(0) && s.Pace == 0 && len(s.nodes) >= nodesPerWorker
	report, err := lp.Run(impatient, lp.Config{
		Processes: s.Workers, Duration: s.Duration, Epoch: s.Epoch, Pace: s.Pace,
		Delay: phy.Delay, HopTime: s.MAC.HopTime(), Memory: s.MAC.Memory(),
		Range: bounds.Range, Reach: bounds.Reach, Discs: s.tracks.Discs,
		EpochEnded: func(end kernel.Time) error {
			if err := s.closeEpoch(end); err != nil {
				return err
			}
			if atEpochEnd = end == s.Duration || ctx.Err() != nil; end < s.Duration && atEpochEnd {
				return ctx.Err()
			}
			if noSpareCore && !atEpochEnd {
				collector.Pause()
			}
			return nil
		},
	}, s.newPartition)

	s.result.Workers, s.result.EventLoop, s.result.Migrations = s.Workers, report.Elapsed, report.Migrations
	s.result.Partitions, s.result.Pace = report.Processes, report.Pace
	for _, stats := range report.Processes {
		s.result.Events += stats.Events
	}
	if errors.Is(err, context.Canceled) && ctx.Err() != nil {
		err = ctx.Err()
	}
	return atEpochEnd, err
}

// populate makes the nodes, on as many cores as the run will use.
func (s *simulation) populate(ctx context.Context) error {
	count := s.Movement.Nodes
	s.tracks = tracks.New(count)
	s.nodes, s.states, s.stations = make([]node, count), make([]nodeState, count), make([]mac.Station, count)
	s.sources = make([]source, len(s.Flows))
	s.unplaced.sim = s
	if !s.Radio.Plain() {
		s.attempts = make([]attempt, count)
	}
	if s.Energy != nil {
		s.meter = energy.NewMeter(count, s.Energy, s.tracks, s.Record.Timeline, s.Duration)
	}

	const block = 4096
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(s.Workers, runtime.GOMAXPROCS(0)))
	for first := 0; first < count; first += block {
		group.Go(func() (err error) {
			id := kernel.NodeID(first)
			defer func() {
				if recovered := recover(); recovered != nil {
					err = s.blame(recovered, id, 0)
				}
			}()
			if ctx.Err() != nil {
				return ctx.Err()
			}
			for ; int(id) < min(first+block, count); id++ {
				s.makeNode(id)
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil || s.Epoch > 0 {
		return err
	}
	return s.chooseEpoch()
}

func (s *simulation) makeNode(id kernel.NodeID) {
	s.tracks.Open(id, s.Movement.Track(id))
	s.stations[id] = mac.NewStation(s.Seed, id)
	s.states[id] = nodeState{rand: kernel.NewRand(s.Seed, id, "protocol")}
	n := &s.nodes[id]
	n.id, n.partition = id, &s.unplaced
	n.agent = s.separate(n, s.withLog(n, s.Protocol(n)))
	if listener, ok := n.agent.(hello.Listener); ok {
		listener.Listen(s.inboxes.Open(id, len(s.nodes)))
	}
	if _, ok := n.agent.(protocols.Overhearer); ok && !s.overhearing.Load() {
		s.overhearing.Store(true)
	}
}

// misuse is a panic for a protocol that breaks the contract. It needs no stack trace.
type misuse string

func (s *simulation) blame(recovered any, node kernel.NodeID, now kernel.Time) error {
	where := fmt.Sprintf("node %s, time %v, seed %d", s.name(node), now, s.Seed)
	if message, ok := recovered.(misuse); ok {
		return fmt.Errorf("at %s: the protocol %s", where, message)
	}
	stack := make([]byte, 8<<10)
	return fmt.Errorf("panic at %s: %v\n\n%s", where, recovered, stack[:runtime.Stack(stack, false)])
}

func (s *simulation) name(node kernel.NodeID) string {
	if s.Movement.Names != nil {
		return s.Movement.Names[node]
	}
	return fmt.Sprint(node)
}
