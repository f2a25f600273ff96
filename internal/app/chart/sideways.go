package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// liesSideways reports whether the chart is one plain set of bars whose names are too long to stand below them.
func (c *Chart) liesSideways() bool {
	const mostRows = 14
	return c.Kind == Bars && len(c.Series) == 1 && !c.Y.Log && !slices.ContainsFunc(c.Series[0].Points, Point.HasInterval) &&
		slant(c.X.Categories) > 0 && len(c.X.Categories) <= mostRows
}

func (c *Chart) sidewaysPlot() *plot.Plot {
	var lengths []float64
	for _, point := range c.Series[0].Points {
		lengths = append(lengths, point.Y)
	}
	along := c.Y
	along.FromZero = true
	p := plot.New()
	along.apply(&p.X, lengths, false)
	p.X.Tick.Marker = plot.ConstantTicks(linearTicks(p.X.Min, p.X.Max, 4))
	Axis{Categories: c.X.Categories}.apply(&p.Y, nil, true)
	p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	p.Add(sidewaysBars(c.Series[0].Points))
	return p
}

type sidewaysBars []Point

func (bars sidewaysBars) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	half := min(vg.Length(12), (y(0)-y(1))*0.36)
	for _, bar := range bars {
		if finite(bar.X) && finite(bar.Y) {
			fillBox(c, palette[0], x(0), y(bar.X)-half, x(bar.Y), y(bar.X)+half)
		}
	}
}
