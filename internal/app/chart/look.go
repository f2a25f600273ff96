package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	grey  = rgb(0x666666)
	faint = rgb(0xe4e4e4)
	// palette is Okabe and Ito's for colour-blind readers, with a wine red for their yellow, which is faint on white.
	palette = []color.NRGBA{
		rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), rgb(0x000000), rgb(0x882255),
	}
	// Seven markers and eight colours give 56 different pairs.
	markers = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, diamond{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{},
	}
	dashes = [][]vg.Length{nil, {5, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}, {9, 3}}
)

func rgb(value uint32) color.NRGBA {
	return color.NRGBA{R: uint8(value >> 16), G: uint8(value >> 8), B: uint8(value), A: 0xff}
}

// A look is how a series is drawn. It has no line if the width is 0, and no marker if the shape is nil.
type look struct {
	line   draw.LineStyle
	marker draw.GlyphStyle
	bar    color.Color
}

func seriesLook(kind Kind, index int) look {
	colour := palette[index%len(palette)]
	line := draw.LineStyle{Color: colour, Width: 1.2}
	marker := draw.GlyphStyle{Color: colour, Radius: 2.8, Shape: markers[index%len(markers)]}
	switch kind {
	case Curves:
		line.Dashes = dashes[index%len(dashes)]
		return look{line: line}
	case Points:
		return look{marker: marker}
	case Bars:
		return look{bar: colour}
	}
	return look{line: line, marker: marker}
}

func referenceLook(index int) look {
	return look{line: draw.LineStyle{Color: grey, Width: 0.8, Dashes: dashes[1+index%(len(dashes)-1)]}}
}

func (l look) drawMarker(c draw.Canvas, at vg.Point) {
	if l.marker.Shape != nil {
		c.DrawGlyphNoClip(l.marker, at)
	}
}

func (l look) drawLine(c draw.Canvas, points ...vg.Point) {
	if l.line.Width > 0 && len(points) > 1 {
		c.StrokeLines(l.line, points)
	}
}

func fillBox(c draw.Canvas, colour color.Color, left, bottom, right, top vg.Length) {
	c.FillPolygon(colour, []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}})
}

type diamond struct{}

func (diamond) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := style.Radius * 1.25
	c.FillPolygon(style.Color, []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X, Y: at.Y - r}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y + r}})
}
