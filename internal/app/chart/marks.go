package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// marks draws a chart's grid and data.
type marks struct{ *Chart }

func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if !tick.IsMinor() && tick.Value > p.Y.Min {
			c.StrokeLine2(draw.LineStyle{Color: faint, Width: 0.5}, c.Min.X, y(tick.Value), c.Max.X, y(tick.Value))
		}
	}
	if m.Y.MarkZero && !m.Y.Log {
		c.StrokeLine2(referenceLook(0).line, c.Min.X, y(0), c.Max.X, y(0))
	}
	level := func(value float64) vg.Length { return y(min(max(m.Y.confine(value), p.Y.Min), p.Y.Max)) }
	slot, count := m.slots(c.Max.X-c.Min.X, x)
	placed, drawn := 0, false
	for i, look := range m.looks() {
		var shift vg.Length
		if !m.Series[i].Reference {
			shift = slot * (vg.Length(placed) - vg.Length(count-1)/2)
			placed++
		}
		var line []vg.Point
		for _, point := range slices.SortedStableFunc(slices.Values(m.Series[i].Points), byX) {
			if !m.X.shows(point.X) || !m.Y.shows(point.Y) {
				look.drawStretch(c, line)
				line = nil
				continue
			}
			at := vg.Point{X: x(point.X) + shift, Y: y(point.Y)}
			if look.bar != nil {
				fillBox(c, look.bar, at.X-slot*0.46, level(0), at.X+slot*0.46, at.Y)
			}
			if point.HasInterval() {
				look.drawInterval(c, at.X, level(point.Low), level(point.High))
			}
			look.drawMarker(c, at)
			line, drawn = append(line, at), true
		}
		look.drawStretch(c, line)
	}
	if !drawn {
		c.FillText(textStyle(labelSize, grey, draw.XCenter), c.Center(), "no samples")
	}
}

// slots returns the width that each series gets at one X, and how many share it. Lines all stand at X itself.
func (m marks) slots(full vg.Length, x func(float64) vg.Length) (slot vg.Length, count int) {
	if m.Kind != Points && m.Kind != Bars || m.Kind == Points && len(m.X.Categories) == 0 {
		return 0, 1
	}
	var places []vg.Length
	for _, series := range m.Series {
		if series.Reference {
			continue
		}
		count++
		for _, point := range series.Points {
			if m.X.shows(point.X) {
				places = append(places, x(point.X))
			}
		}
	}
	slices.Sort(places)
	places = slices.Compact(places)
	gap := full / vg.Length(max(1, len(m.X.Categories)))
	for i := 1; i < len(places); i++ {
		gap = min(gap, places[i]-places[i-1])
	}
	widest := vg.Length(40)
	if m.Kind == Points {
		widest = 10
	}
	return min(widest, gap*0.8/vg.Length(max(1, count))), count
}

// drawStretch draws a line between two gaps. A lone point of a line without markers would not show, so it gets a dot.
func (l look) drawStretch(c draw.Canvas, line []vg.Point) {
	l.drawLine(c, line...)
	if len(line) == 1 && l.line.Width > 0 && l.marker.Shape == nil {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: l.line.Color, Radius: l.line.Width, Shape: draw.CircleGlyph{}}, line[0])
	}
}

func (l look) drawInterval(c draw.Canvas, x, low, high vg.Length) {
	const serif = 2.5
	style := draw.LineStyle{Color: color.Black, Width: 0.7}
	if l.marker.Color != nil {
		style.Color = l.marker.Color
	}
	c.StrokeLines(style,
		[]vg.Point{{X: x, Y: low}, {X: x, Y: high}},
		[]vg.Point{{X: x - serif, Y: low}, {X: x + serif, Y: low}},
		[]vg.Point{{X: x - serif, Y: high}, {X: x + serif, Y: high}})
}
