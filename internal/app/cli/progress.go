package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// progress is a bar with the time left. Off a terminal it is nil, and its methods do nothing.
type progress struct {
	bar     *mpb.Bar
	started time.Time
	remove  func()

	mutex  sync.Mutex
	share  float64
	detail string
	left   time.Duration
	// drawn is when the bar was last told of the share.
	drawn time.Time
}

const progressSteps = 1000

// startProgress shows a bar until stop is called. Meanwhile a.note writes above it.
func (a *app) startProgress(label string) *progress {
	terminal, ok := a.stderr.(*os.File)
	if !ok || !term.IsTerminal(int(terminal.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	options := []mpb.ContainerOption{mpb.WithOutput(terminal)}
	if columns, rows, err := term.GetSize(int(terminal.Fd())); err != nil || columns == 0 || rows == 0 {
		// A terminal that tells no size, as under `script`, would get a bar of no width.
		options = []mpb.ContainerOption{mpb.WithOutput(&checkedWriter{w: terminal}), mpb.WithAutoRefresh(), mpb.ForceTTY(), mpb.WithWidth(80)}
	}
	screen := mpb.New(options...)
	p := &progress{started: time.Now()}
	p.bar = screen.AddBar(progressSteps, mpb.PrependDecorators(decor.Name(label)), mpb.AppendDecorators(decor.Any(p.text)))
	a.stderr = screen
	p.remove = sync.OnceFunc(func() {
		p.bar.Abort(true)
		screen.Wait()
		a.stderr = terminal
	})
	return p
}

// set takes the share of the work that is done, from 0 to 1, and a few words such as "3 of 20 runs".
func (p *progress) set(share float64, detail string) {
	if p == nil {
		return
	}
	p.mutex.Lock()
	p.share, p.detail = share, detail
	if share > 0 {
		p.left = time.Duration(min(time.Since(p.started).Seconds()*(1-share)/share, 1e9)) * time.Second
	}
	due := time.Since(p.drawn) > 50*time.Millisecond
	if due {
		p.drawn = time.Now()
	}
	p.mutex.Unlock()
	if due {
		p.bar.SetCurrent(min(int64(share*progressSteps), progressSteps-1)) // a full bar could no longer be removed
	}
}

func (p *progress) text(decor.Statistics) string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.share == 0 {
		return "starting"
	}
	return fmt.Sprintf("%3.0f%%  %s, %s left", 100*p.share, p.detail, p.left)
}

// stop removes the bar. It may be called again.
func (p *progress) stop() {
	if p != nil {
		p.remove()
	}
}
