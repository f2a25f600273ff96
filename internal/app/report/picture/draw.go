package main

import (
	_ "embed"
	"math"
	"os"
	"slices"
	"text/template"

	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/spatial"
)

//go:embed picture.svg.tmpl
var pictureTemplate string

const panelWidth, gap = 480, 20

// A pixel is a place in a panel, from its top left corner.
type pixel struct{ X, Y float64 }

type line struct {
	From, To pixel
	Mode     string
}

type panel struct {
	Title               string
	Left                int
	Hops                []line
	Anchors             []pixel
	Source, Destination pixel
}

type picture struct {
	Size            pixel
	Kilometre       float64
	Towns, Highways []line
	Nodes           []pixel
	Panels          []panel
}

func anchorsOf(hops []rows.Hop) []spatial.Point {
	var anchors []spatial.Point
	for _, hop := range hops {
		if hop.HasAnchor && !slices.Contains(anchors, hop.Anchor) {
			anchors = append(anchors, hop.Anchor)
		}
	}
	return anchors
}

func draw(path string, config sim.Config, plain, anchored []rows.Hop) error {
	movement := config.Movement
	area := movement.Area
	scale := panelWidth / area.Size().X
	at := func(p spatial.Point) pixel {
		return pixel{math.Round(10*scale*(p.X-area.Min.X)) / 10, math.Round(10*scale*(area.Max.Y-p.Y)) / 10}
	}
	p := picture{Size: at(spatial.Point{X: area.Max.X, Y: area.Min.Y}), Kilometre: 1000 * scale}
	for i, town := range movement.Towns {
		p.Towns = append(p.Towns, line{From: at(town.Area().Min), To: at(town.Area().Max)})
		for _, other := range town.Highways {
			if other > i {
				p.Highways = append(p.Highways, line{From: at(town.Centre), To: at(movement.Towns[other].Centre)})
			}
		}
	}
	for node := range movement.Nodes {
		place, _ := scene.ReadTrack(movement, node, plain[0].At).At(plain[0].At)
		p.Nodes = append(p.Nodes, at(place))
	}
	for i, hops := range [][]rows.Hop{plain, anchored} {
		side := panel{
			Title: []string{"Plain GPF", "Anchored path"}[i], Left: i * (panelWidth + gap),
			Source: at(hops[0].FromPlace), Destination: at(hops[len(hops)-1].ToPlace),
		}
		for _, hop := range hops {
			side.Hops = append(side.Hops, line{at(hop.FromPlace), at(hop.ToPlace), hop.Mode})
		}
		for _, anchor := range anchorsOf(hops) {
			side.Anchors = append(side.Anchors, at(anchor))
		}
		p.Panels = append(p.Panels, side)
	}
	svg := template.Must(template.New("").Parse(pictureTemplate))
	return disk.Write(path, func(file *os.File) error { return svg.Execute(file, p) })
}
