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

// progress is a bar with the time left. If nobody watches it is nil, and its methods do nothing.
type progress struct {
	draw    func(share float64)
	started time.Time
	remove  func()

	mutex  sync.Mutex
	share  float64
	detail string
	left   time.Duration
	drawn  time.Time
}

const (
	progressSteps = 1000
	// progressVariable, set to "lines", asks for progress that another program can read, as the Python package does.
	progressVariable = "TERMINODE_PROGRESS"
)

// startProgress shows a bar until stop is called. Meanwhile a.note writes above it.
func (a *app) startProgress(label string) *progress {
	p := &progress{started: time.Now()}
	if os.Getenv(progressVariable) == "lines" {
		p.draw, p.remove = func(share float64) { a.note("progress: %.3f %s", share, p.text(decor.Statistics{})) }, func() {}
		return p
	}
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
	bar := screen.AddBar(progressSteps, mpb.PrependDecorators(decor.Name(label)), mpb.AppendDecorators(decor.Any(p.text)))
	p.draw = func(share float64) {
		bar.SetCurrent(min(int64(share*progressSteps), progressSteps-1)) // a full bar could no longer be removed
	}
	a.stderr = screen
	p.remove = sync.OnceFunc(func() {
		bar.Abort(true)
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
	due := time.Since(p.drawn) > 100*time.Millisecond
	if due {
		p.drawn = time.Now()
	}
	p.mutex.Unlock()
	if due {
		p.draw(share)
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
