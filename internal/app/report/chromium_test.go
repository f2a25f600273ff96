//go:build chromium

package report

import (
	"context"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A tab shows one report. Its test fails if the page says anything on the console or asks for any other file.
type tab struct {
	*testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	// Chromium refuses its sandbox to root, which a container's user often is.
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.DisableGPU)...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		t.Fatalf("cannot start Chromium: %v", err)
	}
	return ctx
}

func openTab(t *testing.T, browser context.Context, report written, width int64) tab {
	ctx, cancel := chromedp.NewContext(browser)
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(report.path), "/")}).String()
	var mutex sync.Mutex
	var complaints []string
	loaded := false
	err := chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch event := event.(type) {
		case *runtime.EventExceptionThrown:
			complaints = append(complaints, "exception: "+event.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			complaints = append(complaints, fmt.Sprint("console: ", event.Type))
		case *log.EventEntryAdded:
			if event.Entry.Level == "error" {
				complaints = append(complaints, "log: "+event.Entry.Text)
			}
		case *network.EventRequestWillBeSent:
			if loaded = loaded || event.Request.URL == address; event.Request.URL != address && !strings.HasPrefix(event.Request.URL, "data:") {
				complaints = append(complaints, "request: "+event.Request.URL)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		mutex.Lock()
		defer mutex.Unlock()
		if !loaded || len(complaints) > 0 {
			t.Errorf("saw the page's own request: %t; complaints: %q", loaded, complaints)
		}
	})
	page := tab{t, ctx}
	page.do(chromedp.EmulateViewport(width, 900), chromedp.Navigate(address), chromedp.Evaluate[chromedp.Void](helpers))
	return page
}

// helpers are what the tests' expressions may call. They read the map from a copy, since reading slows a canvas.
const helpers = `
	var $ = (selector) => document.querySelector(selector);
	var pixels = () => {
		const copy = new OffscreenCanvas($("#map").width, $("#map").height).getContext("2d");
		copy.drawImage($("#map"), 0, 0);
		return new Uint32Array(copy.getImageData(0, 0, $("#map").width, $("#map").height).data.buffer);
	};
	var greedyPixels = () => pixels().filter((abgr) => abgr === 0xffb27200).length;
	var picture = () => pixels().reduce((hash, pixel) => (hash * 31 + pixel) | 0, 0);
	var set = (selector, value) => {
		$(selector).value = value;
		for (const type of ["input", "change"]) $(selector).dispatchEvent(new Event(type));
	};
`

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

// value evaluates an expression once the page has been drawn.
func (p tab) value(expression string) string {
	p.Helper()
	text, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](
		"new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))).then(() => String("+expression+"))", chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return text
}

func (p tab) expect(expression, want string) {
	p.Helper()
	if got := p.value(expression); got != want {
		p.Errorf("%s is %q, want %q", expression, got, want)
	}
}

func (p tab) click(selector string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p tab) changesMap(what string, act func()) {
	p.Helper()
	before := p.value("picture()")
	if act(); p.value("picture()") == before {
		p.Errorf("%s left the map as it was", what)
	}
}

func TestInChromium(t *testing.T) {
	browser := startBrowser(t)
	job := loadJob(t, chainScenario(t))
	job.Name = markup
	chain, sweep := writeReport(t, runJob(t, job), IfQuick), writeReport(t, smallSweep(t).Dir, IfQuick)

	t.Run("choosing a packet draws its path", func(t *testing.T) {
		p := openTab(t, browser, chain, 1280)
		p.value(`set("#time", 0)`)
		p.expect("greedyPixels()", "0")
		p.click(`tr[data-flow="0"]`)
		p.value(`set("#packet", "3")`)
		p.expect("greedyPixels() > 500", "true")
		p.expect(`[$("#story h3").textContent, $("#hops").children.length, $("#hops span").firstChild.data]`, "Delivered,3,"+markup+" → b ")
		p.value("window.whole = greedyPixels()")
		p.click("#hop-back")
		p.expect("Math.round(3 * greedyPixels() / whole)", "2")

		p.value(`set("#flow", "1"), set("#packet", "0")`)
		p.expect(`$("#story h3").textContent`, "Dropped: unreachable")
		p.do(chromedp.Reload(), chromedp.Evaluate[chromedp.Void](helpers))
		p.expect(`[$("#flow").value, $("#packet").value]`, "1,0")

		p.value(`set("#flow", ""), set("#packet", $("#packet").options[1].value)`)
		p.expect(`[$("#flow").value, greedyPixels() > 500]`, "0,true")
	})

	t.Run("a packet that the page lacks is owned up to", func(t *testing.T) {
		p := openTab(t, browser, writeReport(t, runJob(t, loadJob(t, chainScenario(t), "output.tables=[packets,hops]", "output.hops_every=1000")), Never), 1280)
		p.value(`set("#find-flow", 0), set("#find-packet", 3)`)
		p.click("#find button")
		p.expect(`[$("#story h3").textContent, $("#story pre").textContent.endsWith(" --flow 0 --packet 3")]`, "Packet 3 of flow 0 is not in this page,true")
		p.value(`location.hash = "flow=0&packet=10"`)
		p.expect(`$("#story h3").textContent`, "No such packet")
	})

	t.Run("play, pause, scrub, pan and zoom", func(t *testing.T) {
		p := openTab(t, browser, chain, 1280)
		p.changesMap("scrubbing", func() { p.value(`set("#time", 3)`) })
		p.click("#play")
		if _, err := chromedp.Run(p.ctx, chromedp.Poll[bool](`$("#time").value > 3`)); err != nil {
			t.Fatal(err)
		}
		p.click("#play")
		p.expect(`$("#time").value`, p.value(`$("#time").value`))
		p.changesMap("a layer", func() { p.value(`set("#layer", 2)`) })
		p.changesMap("zooming", func() { p.click("#zoom-in") })
		p.value(`$("#map").scrollIntoView()`)
		var x, y float64
		if _, err := fmt.Sscanf(p.value(`[$("#map").getBoundingClientRect()].flatMap((box) => [box.x, box.y])`), "%g,%g", &x, &y); err != nil {
			t.Fatal(err)
		}
		// The middle of this map is empty; the row of nodes lies below it.
		p.changesMap("dragging", func() { p.do(chromedp.DragAndDropXY(x+300, y+600, x+300, y+100, 2)) })
	})

	t.Run("tables sort, with empty cells last", func(t *testing.T) {
		p := openTab(t, browser, chain, 1280)
		const order = `[...document.querySelectorAll("#flows tbody tr")].map((row) => row.dataset.flow)`
		for _, step := range []struct{ column, want string }{{"8", "1,0"}, {"8", "0,1"}, {"5", "1,0"}, {"9", "0,1"}, {"9", "0,1"}} {
			p.click("#flows th:nth-child(" + step.column + ") button")
			p.expect(order, step.want)
		}
		p.expect(`[$("h1").textContent, document.images.length]`, markup+",0")
	})

	t.Run("a sweep's charts follow the held key", func(t *testing.T) {
		p := openTab(t, browser, sweep, 1280)
		const shown = `$(".gallery:not([hidden]) figure").dataset.name`
		p.expect(shown, "delivery_ratio-by-mobility.max_speed-bytes-64")
		p.value(`set(".held select", "packet size = 512 bytes")`)
		p.expect(shown, "delivery_ratio-by-mobility.max_speed-bytes-512")
	})

	for name, report := range map[string]written{
		"run": chain, "sweep": sweep,
		"run without traffic": writeReport(t, quietRun(t), IfQuick), "interrupted run": writeReport(t, interruptedRun(t), Never),
	} {
		t.Run("a "+name+" fits a phone", func(t *testing.T) {
			openTab(t, browser, report, 360).expect("document.documentElement.scrollWidth <= 360", "true")
		})
	}
}
