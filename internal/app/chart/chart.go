// Package chart draws figures fit for a paper, as SVG, PDF or PNG.
package chart

import (
	"cmp"
	"encoding/json"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Chart is one figure. Its texts are shown as they are, whatever they hold.
type Chart struct {
	// Title may be empty, as for a figure that will get a caption.
	Title  string   `json:"title,omitempty"`
	Kind   Kind     `json:"kind,omitempty"`
	X      Axis     `json:"x"`
	Y      Axis     `json:"y"`
	Series []Series `json:"series"`
}

// Kind says how a chart's series are drawn.
type Kind string

// The kinds. Points and Bars of several series stand side by side at each category.
const (
	// Lines joins markers in the order of X.
	Lines Kind = ""
	// Curves are lines through many points, told apart by their dashes.
	Curves Kind = "curves"
	Points Kind = "points"
	Bars   Kind = "bars"
)

// Series is one line, or one set of points or bars. Its index in the chart fixes its colour and marker.
type Series struct {
	// Name stands in the legend, unless it is empty.
	Name   string  `json:"name"`
	Points []Point `json:"points"`
	// Reference draws it as a grey dashed line, as for an ideal or a limit.
	Reference bool `json:"reference,omitempty"`
}

// Point is a value with its 95 % interval. If Y is NaN there is no point, and a line has a gap there.
// There is no interval unless Low is less than High.
type Point struct{ X, Y, Low, High float64 }

// MarshalJSON writes [x, y, low, high], with null for NaN.
func (p Point) MarshalJSON() ([]byte, error) {
	var cells [4]*float64
	for i, value := range [4]float64{p.X, p.Y, p.Low, p.High} {
		if finite(value) {
			cells[i] = &value
		}
	}
	return json.Marshal(cells)
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (p *Point) UnmarshalJSON(text []byte) error {
	nan := math.NaN()
	cells := [4]float64{nan, nan, nan, nan} // a null leaves its cell as it is
	err := json.Unmarshal(text, &cells)
	*p = Point{cells[0], cells[1], cells[2], cells[3]}
	return err
}

// HasInterval reports whether there is an interval to draw.
func (p Point) HasInterval() bool { return p.Low < p.High && finite(p.High-p.Low) }

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

const (
	// The size suits one column of a paper at 75 %. A legend and a title add to the height.
	width, plotHeight vg.Length = 330, 205
	margin            vg.Length = 6
)

// Render returns the chart as a file of the given format.
func (c *Chart) Render(format Format) ([]byte, error) {
	head := newHeading(c.Title, c.keys(), width-2*margin)
	p, height := c.plot(), plotHeight+slant(c.X.Categories)
	if c.liesSideways() {
		p, height = c.sidewaysPlot(), plotHeight
	}
	return render(format, width, height+head.height(), func(page draw.Canvas) {
		page = draw.Crop(page, margin, -margin, margin, -margin)
		drawLabelled(*p, head.draw(page))
	})
}

func (c *Chart) plot() *plot.Plot {
	var xs, ys []float64
	for _, series := range c.Series {
		for _, p := range series.Points {
			xs = append(xs, p.X)
			if ys = append(ys, p.Y); p.HasInterval() && finite(p.Y) {
				ys = append(ys, c.Y.confine(p.Low), c.Y.confine(p.High))
			}
		}
	}
	y := c.Y
	y.FromZero = y.FromZero || c.Kind == Bars
	p := plot.New()
	c.X.apply(&p.X, xs, false)
	y.apply(&p.Y, ys, true)
	p.Add(marks{c})
	return p
}

// looks gives each series its look. References use up no colour.
func (c *Chart) looks() []look {
	looks := make([]look, len(c.Series))
	next := 0
	for i, series := range c.Series {
		if series.Reference {
			looks[i] = referenceLook(i - next)
			continue
		}
		looks[i] = seriesLook(c.Kind, next)
		next++
	}
	return looks
}

func (c *Chart) keys() []key {
	var keys []key
	for i, look := range c.looks() {
		if name := c.Series[i].Name; name != "" {
			keys = append(keys, key{name, look})
		}
	}
	return keys
}

func byX(a, b Point) int { return cmp.Compare(a.X, b.X) }
