// Package scene gathers what a report's map shows: towns, buildings, binned layers, moving nodes and packets' paths.
// Each part has a budget, so that a scene's JSON stays under 12 MB for a run of any size.
package scene

import (
	"context"
	"math"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// Tables are the tables of a run.
type Tables interface {
	Has(table string) bool
	HasColumn(table, column string) bool
	Scan(table string, columns []string, visit func(export.Row) error) error
}

// Run is what a scene is made from.
type Run struct {
	Tables    Tables
	Movement  mobility.Movement
	Buildings []buildings.Building
	Duration  kernel.Time
	// Range is the radio's, or 0 if it is unknown.
	Range float64
	// Flows are those whose packets may be chosen. If it is nil, all may.
	Flows map[int64]bool
	// HopsEvery says that the hops table holds about one packet in this many.
	HopsEvery int
	// Journey is the command that prints any packet's path, without its flags.
	Journey string
}

// Scene is read by the page's script. Places are in metres from Origin, and times in seconds.
type Scene struct {
	Origin   place   `json:"origin"`
	Size     place   `json:"size"`
	Duration float64 `json:"duration"`
	Range    float64 `json:"range"`
	Towns    []town  `json:"towns"`
	// Buildings holds their outlines, and their courtyards wound the other way.
	Buildings [][]place `json:"buildings,omitempty"`
	Nodes     nodes     `json:"nodes"`
	Density   *shade    `json:"density"`
	Load      *shade    `json:"load"`
	// Deaths holds x, y and a count for each cell, by reason.
	Deaths  map[string][][3]float64 `json:"deaths"`
	Packets []*packet               `json:"packets"`
	// Names, Modes and Whys are what packets refer to by index.
	Names []string `json:"names"`
	Modes []string `json:"modes"`
	Whys  []string `json:"whys"`
	// Totals holds how many packets each flow of the sample sent and lost in all.
	Totals  map[int64]*[2]int `json:"totals"`
	Journey string            `json:"journey"`

	// Notes say where the scene is sampled or binned.
	Notes []string `json:"-"`
}

type place [2]float64

type town struct {
	Centre   place   `json:"centre"`
	Reach    float64 `json:"reach"`
	Highways []int   `json:"highways,omitempty"`
}

// builder holds what the parts of a scene share.
type builder struct {
	Run
	scene *Scene
	area  spatial.Rect
}

// Build reads the run's tables and tracks.
func Build(ctx context.Context, run Run) (*Scene, error) {
	area := run.Movement.Area
	// Nodes on one line or one spot have no area of their own.
	if least := max(area.Size().X, area.Size().Y, 100) / 20; min(area.Size().X, area.Size().Y) < least {
		area = area.Grow(least / 2)
	}
	b := &builder{run, &Scene{
		Origin: place{area.Min.X, area.Min.Y}, Size: place{area.Size().X, area.Size().Y},
		Duration: run.Duration.Seconds(), Range: run.Range, Journey: run.Journey, Totals: map[int64]*[2]int{},
		Towns: []town{}, Packets: []*packet{}, Deaths: map[string][][3]float64{},
	}, area}
	for _, t := range run.Movement.Towns {
		b.scene.Towns = append(b.scene.Towns, town{b.place(t.Centre), round(t.Reach, 1), t.Highways})
	}
	for _, add := range []func() error{b.addBuildings, b.addNodes, b.addDensity, b.addLoad, b.addDeaths, b.addPackets} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := add(); err != nil {
			return nil, err
		}
	}
	return b.scene, nil
}

func (b *builder) note(text string) { b.scene.Notes = append(b.scene.Notes, text) }

func (b *builder) place(p spatial.Point) place {
	p = p.Sub(b.area.Min)
	return place{round(p.X, 1), round(p.Y, 1)}
}

// point reads two cells of a row.
func point(row export.Row, cell int) spatial.Point {
	return spatial.Point{X: row.Float(cell), Y: row.Float(cell + 1)}
}

// round keeps numbers short in JSON.
func round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale) / scale
}

// Clip shortens a name from a user's file, so that no name can swell a page.
func Clip(name string) string {
	const longest = 80
	if runes := []rune(name); len(runes) > longest {
		return string(runes[:longest/2]) + "…" + string(runes[len(runes)-longest/2:])
	}
	return name
}
