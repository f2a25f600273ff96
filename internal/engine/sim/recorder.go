package sim

import (
	"time"

	"github.com/terminode-sim/terminode/internal/engine/ledger"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
)

// queuedEpochs bounds how far the run gets ahead of the writer, and so the memory of rows.
const queuedEpochs = 2

// recorder turns the logs of past epochs into rows on a goroutine of its own.
type recorder struct {
	ledger        *ledger.Ledger
	sink          func(*rows.Batch) error
	filled, spare chan *epochLogs
	done          chan struct{}
	// These may be read once done is closed.
	err  error
	busy time.Duration
}

type epochLogs struct {
	logs []ledger.Log // by partition
	end  kernel.Time
}

func startRecorder(book *ledger.Ledger, sink func(*rows.Batch) error, partitions int) *recorder {
	r := &recorder{
		ledger: book, sink: sink, done: make(chan struct{}),
		filled: make(chan *epochLogs, queuedEpochs), spare: make(chan *epochLogs, queuedEpochs),
	}
	if sink == nil {
		r.sink = func(*rows.Batch) error { return nil }
	}
	for range queuedEpochs {
		r.spare <- &epochLogs{logs: make([]ledger.Log, partitions)}
	}
	go func() {
		defer close(r.done)
		for epoch := range r.filled {
			if r.err = r.record(epoch); r.err != nil {
				return
			}
			r.spare <- epoch
		}
	}()
	return r
}

func (r *recorder) record(epoch *epochLogs) error {
	defer func(began time.Time) { r.busy += time.Since(began) }(time.Now())
	batch, err := r.ledger.Post(epoch.logs, epoch.end)
	if err != nil {
		return err
	}
	for i := range epoch.logs {
		epoch.logs[i].Reset()
	}
	return r.sink(batch)
}

// take exchanges the partitions' logs for empty ones.
func (r *recorder) take(partitions []*partition, end kernel.Time) error {
	select {
	case <-r.done:
		return r.err
	case epoch := <-r.spare:
		epoch.end = end
		for i, p := range partitions {
			p.log, epoch.logs[i] = epoch.logs[i], p.log
		}
		r.filled <- epoch
		return nil
	}
}

func (r *recorder) wait() error {
	close(r.filled)
	<-r.done
	return r.err
}
