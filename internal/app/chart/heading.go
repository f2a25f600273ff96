package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A heading is the title and the legend. They stand above the data, so that they never hide any.
type heading struct {
	title []string
	rows  [][]key
}

type key struct {
	name string
	look look
}

const (
	rowHeight   vg.Length = 13
	sampleWidth vg.Length = 18
)

func (k key) width() vg.Length { return sampleWidth + 4 + textWidth(k.name, tickSize) + 10 }

func newHeading(title string, keys []key, space vg.Length) heading {
	h := heading{title: wrap(title, titleSize, space)}
	var used vg.Length
	for _, k := range keys {
		k.name = fit(k.name, tickSize, space-sampleWidth-4)
		if used += k.width(); len(h.rows) == 0 || used > space {
			h.rows, used = append(h.rows, nil), k.width()
		}
		h.rows[len(h.rows)-1] = append(h.rows[len(h.rows)-1], k)
	}
	return h
}

func (h heading) height() vg.Length {
	if len(h.title)+len(h.rows) == 0 {
		return 0
	}
	return rowHeight*vg.Length(len(h.title)+len(h.rows)) + 5
}

// draw returns the room below the heading.
func (h heading) draw(c draw.Canvas) draw.Canvas {
	y := c.Max.Y - rowHeight/3
	for _, line := range h.title {
		c.FillText(textStyle(titleSize, color.Black, draw.XCenter), vg.Point{X: c.Center().X, Y: y}, line)
		y -= rowHeight
	}
	for _, row := range h.rows {
		x := c.Center().X + 5
		for _, k := range row {
			x -= k.width() / 2
		}
		for _, k := range row {
			if k.look.bar != nil {
				fillBox(c, k.look.bar, x+sampleWidth-8, y-4, x+sampleWidth, y+4)
			}
			k.look.drawLine(c, vg.Point{X: x, Y: y}, vg.Point{X: x + sampleWidth, Y: y})
			k.look.drawMarker(c, vg.Point{X: x + sampleWidth/2, Y: y})
			c.FillText(textStyle(tickSize, color.Black, draw.XLeft), vg.Point{X: x + sampleWidth + 4, Y: y + 1}, k.name)
			x += k.width()
		}
		y -= rowHeight
	}
	return draw.Crop(c, 0, 0, 0, -h.height())
}
