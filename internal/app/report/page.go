package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/app/study"
)

//go:embed assets
var assets embed.FS

// The scripts of a page are joined in this order, and share one scope.
var (
	commonScripts = []string{"dom.js", "tables.js", "figures.js"}
	mapScripts    = []string{"scene.js", "view.js", "land.js", "nodes.js", "paths.js", "story.js", "clock.js", "map.js"}
)

// page is what the templates show. Its strings are plain text, which they escape.
type page struct {
	Kind, Title string
	Facts       []string
	Alerts      []note
	Tiles       []tile
	Sections    []section
	Scene       *scene.Scene

	// exports are the figures that are written as files. They need not be on the page.
	exports []*figure
}

type note struct {
	Text     string
	Commands []string
}

// A tile is a headline number.
type tile struct{ Label, Value, Detail string }

type section struct {
	Title  string
	Notes  []note
	Claims []study.Claim
	// Map shows the page's scene.
	Map bool
	// Galleries are shown one at a time.
	Galleries []*gallery
	Table     *table
	List      []string
	// Listing is folded away until it is asked for.
	Listing string
}

type gallery struct {
	Label string
	// More are folded away until they are asked for.
	Figures, More []*figure
}

type figure struct {
	// Name is that of its files, without their ending.
	Name, Title, Caption string
	Chart                chart.Chart
	// Values, if set, holds the chart's numbers.
	Values *table
	svg    template.HTML
}

// SVG returns the chart as an element of the page.
func (f *figure) SVG() (template.HTML, error) {
	if f.svg == "" {
		c := f.Chart
		if c.Title == f.Title { // it stands above the chart already
			c.Title = ""
		}
		element, err := c.Element()
		if err != nil {
			return "", err
		}
		f.svg = template.HTML(element) // package chart escapes all text
	}
	return f.svg, nil
}

type table struct {
	Columns []column
	Rows    []row
}

type column struct {
	Title   string
	Numeric bool
}

type row struct {
	// Flow, if set, is the flow that the row's button shows on the map.
	Flow  string
	Cells []cell
}

// A cell is sorted by its Order, a number, if its column is numeric. One without goes last.
type cell struct {
	Text, Order string
	// Strong is bold, and Prose may take several lines.
	Strong, Prose bool
}

func (p *page) figures() []*figure {
	var all []*figure
	for _, s := range p.Sections {
		all = append(all, s.figures()...)
	}
	return all
}

func (s section) figures() []*figure {
	var all []*figure
	for _, g := range s.Galleries {
		all = slices.Concat(all, g.Figures, g.More)
	}
	return all
}

var unsafeInName = regexp.MustCompile(`[^a-z0-9_.]+`)

// slug makes a text fit for a file name or an id.
func slug(text string) string {
	const longest = 120
	text = unsafeInName.ReplaceAllString(strings.ToLower(text), "-")
	return strings.Trim(text[:min(len(text), longest)], "-.")
}

// nameFigures makes the figures' names safe and distinct, since they come in part from users' values.
func nameFigures(figures []*figure) {
	taken := map[string]bool{"": true}
	for _, f := range figures {
		stem := slug(f.Name)
		f.Name = stem
		for n := 2; taken[f.Name]; n++ {
			f.Name = fmt.Sprintf("%s-%d", stem, n)
		}
		taken[f.Name] = true
	}
}

func (p *page) write(w io.Writer) error {
	templates, err := template.New("page.html").Funcs(template.FuncMap{"slug": slug}).ParseFS(assets, "assets/*.html")
	if err != nil {
		return err
	}
	scripts := commonScripts
	if p.Scene != nil {
		scripts = slices.Concat(scripts, mapScripts)
	}
	script := joinAssets(scripts...)
	hash := sha256.Sum256([]byte(script))
	var text bytes.Buffer
	err = templates.Execute(&text, struct {
		*page
		Style      template.CSS
		Script     template.JS
		ScriptHash string
	}{p, template.CSS(joinAssets("page.css", "map.css")), template.JS(script), base64.StdEncoding.EncodeToString(hash[:])})
	if err == nil {
		_, err = text.WriteTo(w)
	}
	return err
}

// joinAssets drops carriage returns, as a browser does before it checks the script's hash.
func joinAssets(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		data, err := assets.ReadFile("assets/" + name)
		if err != nil {
			panic(err) // the names are constants
		}
		text.Write(data)
	}
	return strings.ReplaceAll(text.String(), "\r", "")
}
