package buildingfile

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/spatial"
)

// toMetres puts the outlines into the coordinates of the nodes.
func (f *file) toMetres(site Site) error {
	switch first, degrees := f.outlines[0].offset, f.saysDegrees || f.looksLikeDegrees(); {
	case !degrees && site.Plane != nil:
		return f.problem(first, "the buildings are in metres, and the movement is in longitude and latitude",
			"give the buildings in longitude and latitude too; SUMO's polyconvert does so with --proj.plain-geo")
	case !degrees:
		return nil
	case site.Plane != nil:
		return f.project(site.Plane, "the movement")
	case site.Traced:
		return f.problem(first, "the buildings are in longitude and latitude, and the movement is in metres",
			"give both alike; with SUMO, convert the buildings by polyconvert --net-file, or write the trace with --fcd-output.geo")
	}
	// A movement model has no position on the globe, so the town comes to its area.
	middle := f.outlines[len(f.outlines)/2].Rings[0][0]
	if err := f.project(globe.PlaneAt(middle.X, middle.Y), "the other buildings"); err != nil {
		return err
	}
	shift := site.Area.Min.Sub(f.bounds().Min)
	for _, corner := range f.corners {
		*corner = corner.Add(shift)
	}
	return nil
}

// looksLikeDegrees reports whether the usual building would, in metres, be narrower than a hand.
func (f *file) looksLikeDegrees() bool {
	const narrowest = 0.1
	widths := make([]float64, len(f.outlines))
	for i, o := range f.outlines {
		size := o.Bounds().Size()
		widths[i] = max(size.X, size.Y)
	}
	slices.Sort(widths)
	return widths[len(widths)/2] < narrowest
}

func (f *file) project(plane *globe.Plane, others string) error {
	const remedy = "check that longitude comes before latitude, and that both files show the same town"
	for offset, corner := range f.corners {
		x, y, distance := plane.Project(corner.X, corner.Y)
		switch {
		case !globe.Holds(corner.X, corner.Y):
			return f.problem(offset, fmt.Sprintf("there is no position at longitude %g and latitude %g", corner.X, corner.Y), remedy)
		case !(distance <= globe.Farthest):
			return f.problem(offset, fmt.Sprintf("longitude %g, latitude %g is %.0f km from %s, past the limit of %.0f km",
				corner.X, corner.Y, distance/1e3, others, globe.Farthest/1e3), remedy)
		}
		*corner = spatial.Point{X: x, Y: y}
	}
	return nil
}

// corners gives every corner, with its outline's offset.
func (f *file) corners(yield func(int, *spatial.Point) bool) {
	for _, o := range f.outlines {
		for _, ring := range o.Rings {
			for i := range ring {
				if !yield(o.offset, &ring[i]) {
					return
				}
			}
		}
	}
}
