package tracefile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// noHeight is the z of a sample whose file gives none.
var noHeight = math.NaN()

// heightsOfHeader drops a column that is not to be read, and tells of one that perhaps should be.
func (r *tableReader) heightsOfHeader() {
	// Beside a width, a height is a vehicle's size.
	isSize := r.names("width") || r.names("length")
	if r.options.Flat || r.options.Columns.Z == "" && r.bindings[zColumn].Base == "height" && isSize {
		r.drop(zColumn, personZColumn)
	}
	if r.options.Flat || r.has(zColumn) {
		return
	}
	for _, name := range r.header {
		if slices.ContainsFunc(textfile.NameWords(name), func(word string) bool {
			return isOneOf(word, "alt altitude elevation baroaltitude agl depth") || word == "height" && !isSize
		}) {
			r.warn(r.here(), "the column "+textfile.Quote(name)+" may hold heights, and is not read", "name it in mobility.columns.z, or set mobility.flat to true")
			return
		}
	}
}

func (r *tableReader) height(row row, column int) (float64, error) {
	z, unit, err := row.Number(column)
	if bad, ok := errors.AsType[*problem.Error](err); ok {
		bad.Remedy += "; to ignore heights, set mobility.flat to true"
	}
	if unit != "" {
		z = r.inFileUnits(z)
	}
	return z, err
}

// fillHeights gives a height to the sorted samples that lack one.
func (s *samples) fillHeights(inDegrees bool) {
	ground := math.Inf(1)
	for one := range s.all {
		if s.options.Flat {
			one.z = noHeight
		}
		if one.z < ground {
			ground = one.z
		}
	}
	given := !math.IsInf(ground, 1)
	// Heights beside degrees are mostly above the sea, so 0 would be underground.
	if !given || !inDegrees {
		ground = 0
	}
	var grounded tally
	for _, node := range s.nodes {
		if !interpolateHeights(node.records, ground) && given {
			grounded.add(node.id, node.records[0].line)
		}
	}
	if slices.ContainsFunc(s.nodes, func(node *member[sample]) bool {
		return slices.ContainsFunc(node.records, func(one sample) bool { return one.z != ground })
	}) {
		s.warnOf(grounded, fmt.Sprintf("has no height, unlike others, and is put at %g m", ground), "give it one, or set mobility.flat to true")
	}
}

// interpolateHeights fills a node's gaps from its own heights, and reports whether it has any.
func interpolateHeights(records []sample, ground float64) bool {
	var known *sample
	filled := 0
	for i := range records {
		next := &records[i]
		if math.IsNaN(next.z) {
			continue
		}
		for ; filled < i; filled++ {
			gap := &records[filled]
			if gap.z = next.z; known != nil && next.t > known.t {
				gap.z = known.z + float64((next.z-known.z)*((gap.t-known.t)/(next.t-known.t)))
			}
		}
		known, ground, filled = next, next.z, i+1
	}
	for ; filled < len(records); filled++ {
		records[filled].z = ground
	}
	return known != nil
}
