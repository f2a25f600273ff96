// Package lp runs a simulation of moving nodes on logical processes: goroutines that each own the
// nodes of one rectangle and an event queue. It knows nothing of 802.11.
//
// Nodes affect each other only by transmissions. A process sends a neighbour those that can be heard
// there, and promises of when the next can start, and runs its events in order, as far as the
// promises it holds allow. Nothing is rolled back, and the only barriers are between epochs, where nodes
// change owner. docs/architecture.md argues why the promises are safe.
package lp

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Config states the limits that a model keeps. A model that breaks one is stopped with an error.
type Config struct {
	Processes       int
	Duration, Epoch kernel.Time
	// Delay is the least time from an event until a transmission that it causes starts.
	Delay kernel.Time
	// HopTime is the least time from an event until a transmission that it causes ends.
	HopTime kernel.Time
	// Memory is how long after its start a transmission still matters.
	Memory kernel.Time
	// Range is how far a transmission can make a node act, and Reach how far it can hinder one.
	Range, Reach float64
	// Discs bounds each node's place during the epoch. Model.Advance writes it.
	Discs []spatial.Disc
	// EpochEnded is called while every process stands still. An error ends the run.
	EpochEnded func(end kernel.Time) error
	// Pace, unless it is 0, makes the run a rehearsal: the processes take turns on one core, and are timed as
	// if each had its own and worked at this pace. Take it from the Report of a run on one process.
	Pace float64
}

// Model is one process's part of the simulation. M is what a transmission carries.
// No pointer or slice outlasts the call that passes it.
type Model[M any] interface {
	// Advance sets the nodes' discs for an epoch, and for Memory before it.
	Advance(nodes []kernel.NodeID, start, end kernel.Time)
	// Adopt takes over nodes from other processes.
	Adopt(nodes []kernel.NodeID)
	// Start begins the nodes' lives at time 0.
	Start(nodes []kernel.NodeID)
	// Hear is told of every transmission before any event within its reach, from its start on.
	Hear(body *M)
	// Forget drops all that was heard. What still matters is then heard again.
	Forget()
	// Arrive ends a transmission at its addressee.
	Arrive(body *M)
	// Spread ends a transmission at this process's nodes in range, and returns how many it reached.
	Spread(body *M) int
	// Handle runs an event given to Schedule.
	Handle(e *kernel.Event)
	// Blame turns a panic into the run's error.
	Blame(recovered any) error
}

// warmer is a Model that loads what an event will need: first when it is a few events away, and
// again when it is next.
type warmer[M any] interface {
	// Warm precedes Arrive, or Handle if body is nil.
	Warm(node kernel.NodeID, kind uint8, body *M, next bool)
	// WarmSpread precedes Spread, and is called only when that is next.
	WarmSpread(body *M)
}

// Report describes how a run was executed.
type Report struct {
	// Elapsed is wall time or, in a rehearsal, the length of the critical path.
	Elapsed time.Duration
	// Pace is the first process's time for a unit of work, in nanoseconds.
	Pace float64
	// Migrations counts the nodes that changed process after the start.
	Migrations int64
	Processes  []Stats
}

// Stats shows where one process's time went.
type Stats struct {
	Nodes  int // at the end
	Events int64
	// Transmissions and Promises count the messages sent to other processes.
	Transmissions, Promises int64
	// Waiting is the time spent waiting for promises and between epochs.
	Waiting time.Duration
}

// world is what the processes of one run share. Within an epoch it is read-only, except
// that a node's owner may write that node's work and row.
type world[M any] struct {
	Config
	processes  []*Process[M]
	post       post[M]
	placements []placement // by node
	cuts       cuts
	recut      bool

	arrived atomic.Int32 // at the current barrier
	stopped atomic.Bool
	stop    context.CancelCauseFunc

	board board
}

type placement struct {
	owner int32
	// row is the node's in its owner's border; 0 for one far from it.
	row  int32
	work uint32
}

// Run simulates until the duration is reached, a model fails, or ctx ends, which stops it in mid-epoch.
func Run[M any](ctx context.Context, config Config, newModel func(*Process[M]) Model[M]) (Report, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	w := newWorld(config, newModel)
	w.stop = stop
	defer context.AfterFunc(ctx, func() { w.stopped.Store(true) })()

	var report Report
	if config.Pace > 0 {
		report.Elapsed = rehearse(w)
	} else {
		began := time.Now()
		perform(w)
		report.Elapsed = time.Since(began)
		report.Pace = w.processes[0].effort.pace()
	}

	var err error
	for _, p := range w.processes {
		p.stats.Nodes = len(p.nodes)
		report.Processes = append(report.Processes, p.stats)
		report.Migrations += p.migrations
		if !p.finished {
			err = context.Cause(ctx)
		}
	}
	return report, err
}

// newWorld deals out the nodes by number. The first epoch moves them to where they belong.
func newWorld[M any](config Config, newModel func(*Process[M]) Model[M]) *world[M] {
	nodes := len(config.Discs)
	w := &world[M]{Config: config, cuts: make(cuts, config.Processes), recut: true}
	if w.parallel() {
		w.placements, w.board.reports = make([]placement, nodes), newStandings(config.Processes)
	}
	for index := range config.Processes {
		p := &Process[M]{world: w, index: int32(index), leaving: make([]emigrants, config.Processes)}
		p.exchanged = make([]exchanged, config.Processes)
		for node := nodes * index / config.Processes; node < nodes*(index+1)/config.Processes; node++ {
			p.nodes = append(p.nodes, kernel.NodeID(node))
		}
		p.model, p.soon, p.outlook.visit, p.mail.postpone = newModel(p), p.warmSoon, p.foreseeEvent, p.mail.hold
		p.warmer, _ = p.model.(warmer[M])
		w.processes = append(w.processes, p)
	}
	return w
}

func (w *world[M]) parallel() bool { return w.Processes > 1 }

// halted unwinds a process when the run has been stopped.
type halted struct{}

func (w *world[M]) fail(err error) {
	w.stop(err)
	w.stopped.Store(true)
	panic(halted{})
}
