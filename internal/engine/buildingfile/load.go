// Package buildingfile reads buildings from a SUMO polygon file or from GeoJSON, and puts them where the nodes move.
package buildingfile

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/spatial"
)

// Site says where the buildings are to stand.
type Site struct {
	// Area is where the nodes move.
	Area spatial.Rect
	// Traced says that nodes come from a movement file, and Plane is that file's projection if it is in degrees.
	Traced bool
	Plane  *globe.Plane
	// Height is that of a building whose file gives none. If it is 0, all buildings are endlessly tall.
	Height float64
}

// Load returns a file's buildings, of which there is at least one, and warnings about them.
func Load(path string, site Site) ([]buildings.Building, []string, error) {
	const maxBytes = 1 << 30
	text, err := textfile.ReadAll(path, maxBytes)
	if err != nil {
		return nil, nil, err
	}
	return parse(path, text, site)
}

// file is what the formats share.
type file struct {
	path string
	text []byte
	// outlines are in the file's own coordinates. A Roof of 0 is unknown.
	outlines []outline
	// saysDegrees is set if the file declares its coordinates to be longitudes and latitudes.
	saysDegrees bool
	warnings    []string
}

type outline struct {
	buildings.Building
	offset int // in the text
}

func parse(path string, text []byte, site Site) ([]buildings.Building, []string, error) {
	f := &file{path: path, text: text}
	var err error
	switch start := bytes.TrimSpace(text); {
	case bytes.HasPrefix(start, []byte("<")):
		err = f.readSUMO()
	case bytes.HasPrefix(start, []byte("{")):
		err = f.readGeoJSON()
	default:
		err = f.problem(len(text)-len(bytes.TrimLeft(text, " \t\n")), "this is neither a SUMO polygon file nor GeoJSON", "name a .poly.xml or a .geojson file")
	}
	for _, step := range []func(Site) error{f.checkOutlines, f.toMetres} {
		if err == nil {
			err = step(site)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	all := make([]buildings.Building, len(f.outlines))
	for i, o := range f.outlines {
		if all[i] = (buildings.Building{Rings: o.Rings, Roof: cmp.Or(o.Roof, site.Height)}); site.Height == 0 {
			all[i].Roof = math.Inf(1)
		}
	}
	if !slices.ContainsFunc(all, func(b buildings.Building) bool { return b.Bounds().Overlaps(site.Area) }) {
		f.warnings = append(f.warnings, fmt.Sprintf("%s: no building stands where the nodes move: they lie within %s, and the nodes within %s; give both the same coordinates",
			path, describe(f.bounds()), describe(site.Area)))
	}
	return all, f.warnings, nil
}

func describe(r spatial.Rect) string {
	return fmt.Sprintf("x %.0f to %.0f m, y %.0f to %.0f m", r.Min.X, r.Max.X, r.Min.Y, r.Max.Y)
}

func (f *file) problem(offset int, what, remedy string) error {
	line := 1 + bytes.Count(f.text[:max(0, min(offset, len(f.text)-1))], []byte("\n"))
	return &problem.Error{File: f.path, Line: line, What: what, Remedy: remedy}
}

// checkOutlines drops repeated corners, and the outlines that enclose nothing, which maps often have.
func (f *file) checkOutlines(Site) error {
	const farthest = 1e9
	var kept, flat []outline
	for _, o := range f.outlines {
		for i, ring := range o.Rings {
			if slices.ContainsFunc(ring, func(p spatial.Point) bool { return !(max(math.Abs(p.X), math.Abs(p.Y)) <= farthest) }) {
				return f.problem(o.offset, "a corner is more than a million kilometres away", "check its coordinates")
			}
			if ring = slices.Compact(ring); len(ring) > 1 && ring[0] == ring[len(ring)-1] {
				ring = ring[:len(ring)-1]
			}
			o.Rings[i] = ring
		}
		if len(o.Rings) == 0 || len(o.Rings[0]) < 3 {
			flat = append(flat, o)
			continue
		}
		o.Rings = slices.DeleteFunc(o.Rings, func(ring []spatial.Point) bool { return len(ring) < 3 })
		kept = append(kept, o)
	}
	if f.outlines = kept; len(flat) == 0 {
		return nil
	}
	if len(kept) == 0 {
		return f.problem(flat[0].offset, "no building has three corners", "list the corners of each outline")
	}
	f.warnings = append(f.warnings, f.problem(flat[0].offset, fmt.Sprintf("buildings with fewer than three corners are left out: %d, of which this is the first", len(flat)), "").Error())
	return nil
}

func (f *file) bounds() spatial.Rect {
	all := f.outlines[0].Bounds()
	for _, o := range f.outlines {
		one := o.Bounds()
		all = all.Include(one.Min).Include(one.Max)
	}
	return all
}

// heightOf reads a building's height from its OpenStreetMap tags. It returns 0 if they give none, as free text may not.
func heightOf(tag func(name string) string) float64 {
	const storey = 3
	if height, err := units.Parse(tag("height"), units.Metres); err == nil && height > 0 {
		return height
	}
	levels, _ := units.Parse(tag("building:levels"), units.None)
	return storey * max(0, levels)
}
