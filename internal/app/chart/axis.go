package chart

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Axis describes one axis. Its range follows from the data.
type Axis struct {
	Label string `json:"label"`
	Unit  string `json:"unit,omitempty"`
	// Log leaves out values that are not above zero.
	Log bool `json:"log,omitempty"`
	// FromZero starts a linear axis at zero, and cuts intervals off there.
	FromZero bool `json:"from_zero,omitempty"`
	// NonNegative cuts intervals off at zero too, but lets the axis start where the data do.
	NonNegative bool `json:"non_negative,omitempty"`
	// MarkZero, for the Y axis of differences, keeps zero in view and draws a line there.
	MarkZero bool `json:"mark_zero,omitempty"`
	// Ceiling, unless it is zero, is the maximum of the quantity, such as 100 %. Intervals are cut off there.
	Ceiling float64 `json:"ceiling,omitempty"`
	// Categories, for the X axis, name the values 0, 1, 2 and so on.
	Categories []string `json:"categories,omitempty"`
}

// mostSteps is the most steps between the ticks of an axis.
const mostSteps = 7

// Title returns the label with its unit.
func (a Axis) Title() string {
	if a.Unit == "" {
		return a.Label
	}
	return a.Label + " (" + a.Unit + ")"
}

// titleLines breaks a long title in two, and shortens it only if that is not enough.
func (a Axis) titleLines(space vg.Length) string {
	lines := wrap(a.Title(), labelSize, space)
	if len(lines) > 2 {
		lines = []string{lines[0], fit(strings.Join(lines[1:], " "), labelSize, space)}
	}
	return strings.Join(lines, "\n")
}

func (a Axis) shows(value float64) bool { return finite(value) && (!a.Log || value > 0) }

func (a Axis) confine(value float64) float64 {
	if a.FromZero || a.NonNegative {
		value = max(value, 0)
	}
	if a.Ceiling != 0 {
		value = min(value, a.Ceiling)
	}
	return value
}

func (a Axis) apply(axis *plot.Axis, values []float64, vertical bool) {
	axis.Label.Text, axis.Label.TextStyle.Font, axis.Label.Padding = a.titleLines(room(vertical)), sans(labelSize), 4
	axis.Tick.Label.Font, axis.Tick.Length = sans(tickSize), 3
	axis.Color, axis.Tick.Color, axis.Padding = grey, grey, 0

	values = slices.DeleteFunc(values, func(v float64) bool { return !a.shows(v) })
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	var ticks plot.ConstantTicks
	switch {
	case len(a.Categories) > 0:
		axis.Min, axis.Max, ticks = -0.5, float64(len(a.Categories))-0.5, categoryTicks(a.Categories)
		if !vertical && slant(a.Categories) > 0 {
			axis.Tick.Label.Rotation, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign = slantAngle, draw.XRight, draw.YCenter
		}
	case a.Log:
		axis.Scale = plot.LogScale{}
		pad := max(1.15, math.Pow(high/low, 0.04))
		axis.Min, axis.Max = low/pad, high*pad
		ticks = logTicks(axis.Min, axis.Max)
	default:
		axis.Min, axis.Max = a.span(low, high)
		ticks = linearTicks(axis.Min, axis.Max, mostSteps)
	}
	if few := slices.Compact(slices.Sorted(slices.Values(values))); !vertical && len(a.Categories) == 0 && spreadOut(few, axis) {
		ticks = labelled(few)
	}
	axis.Tick.Marker = ticks
}

// drawLabelled draws a plot, and its axes' labels apart from it. Gonum reserves a label's room
// at the mean of the axis's ends, which squeezes a logarithmic plot.
func drawLabelled(p plot.Plot, c draw.Canvas) {
	x, y := p.X.Label, p.Y.Label
	p.X.Label.Text, p.Y.Label.Text = "", ""
	inner := draw.Crop(c, y.TextStyle.Height(y.Text)+y.Padding, 0, x.TextStyle.Height(x.Text)+x.Padding, 0)
	p.Draw(inner)
	data := p.DataCanvas(inner)
	middle := data.Center()
	x.TextStyle.YAlign, y.TextStyle.YAlign, y.TextStyle.Rotation = draw.YBottom, draw.YTop, math.Pi/2
	c.FillText(x.TextStyle, vg.Point{X: middle.X, Y: c.Min.Y}, x.Text)
	c.FillText(y.TextStyle, vg.Point{X: c.Min.X, Y: middle.Y}, y.Text)
}

func room(vertical bool) vg.Length {
	if vertical {
		return plotHeight - 20
	}
	return width - 50
}

// span leaves a little room around the data.
func (a Axis) span(low, high float64) (from, to float64) {
	if a.FromZero {
		low = min(low, 0)
	}
	if a.MarkZero {
		low, high = min(low, 0), max(high, 0)
	}
	pad := (high - low) / 25
	switch {
	case low == 0 && high == 0 && a.MarkZero:
		return -1, 1
	case low == 0 && high == 0:
		return 0, 1
	case pad <= math.Abs(high)*1e-9:
		pad = math.Abs(high) / 10
	case a.FromZero && low == 0:
		return 0, high + pad
	}
	if a.Ceiling != 0 && high <= a.Ceiling {
		return low - pad, min(high+pad, a.Ceiling+(high-low+pad)/25)
	}
	return low - pad, high + pad
}

// spreadOut reports whether each value can have a tick of its own, as the few values of a sweep should.
func spreadOut(values []float64, axis *plot.Axis) bool {
	for i := 1; i < len(values); i++ {
		labels := textWidth(Number(values[i]), tickSize) + textWidth(Number(values[i-1]), tickSize)
		if vg.Length(axis.Norm(values[i])-axis.Norm(values[i-1]))*room(false) < labels/2+8 {
			return false
		}
	}
	return len(values) <= 10
}

func labelled(values []float64) []plot.Tick {
	ticks := make([]plot.Tick, len(values))
	for i, value := range values {
		ticks[i] = plot.Tick{Value: value, Label: Number(value)}
	}
	return ticks
}

func linearTicks(low, high float64, most int) []plot.Tick {
	step := RoundUp((high - low) / float64(most))
	var values []float64
	for i := range most + 1 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			values = append(values, value)
		}
	}
	return labelled(values)
}

func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high / low)
	if decades < 1 {
		return linearTicks(low, high, mostSteps)
	}
	stride := math.Ceil(decades / 6)
	var ticks []plot.Tick
	for exponent := math.Floor(math.Log10(low)); exponent <= math.Log10(high); exponent += stride {
		for factor := 1; factor <= 9 && (factor == 1 || stride == 1); factor++ {
			tick := plot.Tick{Value: float64(factor) * math.Pow(10, exponent)}
			if factor == 1 || decades < 2.5 && (factor == 2 || factor == 5) {
				tick.Label = Number(tick.Value)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

const (
	slantAngle            = math.Pi / 6
	slantedRoom vg.Length = 110
)

// slant returns the extra height that categories need if they are too long to stand level, and otherwise 0.
func slant(categories []string) vg.Length {
	var widest vg.Length
	for _, name := range categories {
		widest = max(widest, textWidth(printable(name), tickSize))
	}
	if (widest+4)*vg.Length(len(categories)) <= room(false) {
		return 0
	}
	return min(widest, slantedRoom) / 2
}

func categoryTicks(categories []string) []plot.Tick {
	space := room(false)
	if slant(categories) > 0 {
		space = slantedRoom
	}
	ticks := make([]plot.Tick, len(categories))
	for i, name := range categories {
		ticks[i] = plot.Tick{Value: float64(i), Label: fit(name, tickSize, space)}
	}
	return ticks
}
