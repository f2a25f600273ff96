package results

import (
	"slices"
	"strconv"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// nodeIDs turns node numbers into the ids of the movement file.
type nodeIDs struct {
	numbers []int64  // if every id is an integer
	names   []string // otherwise; with neither, a node's id is its number
}

func newNodeIDs(names []string) nodeIDs {
	var ids nodeIDs
	for _, name := range names {
		number, err := strconv.ParseInt(name, 10, 64)
		// "007" stays text: as a number it would be another id, and perhaps another node's.
		if err != nil || strconv.FormatInt(number, 10) != name {
			return nodeIDs{names: names}
		}
		ids.numbers = append(ids.numbers, number)
	}
	return ids
}

// layout is what decides a table's columns, beside the table itself.
type layout struct {
	// metrics are the protocol's own, which add columns to the nodes table.
	metrics         []rows.Metric
	ids             nodeIDs
	run             string
	shortestHops    bool
	heights, energy bool
}

// A field makes some cells of each row of type R.
type field[R any] struct {
	columns []export.Column
	put     func(*export.Writer, *R)
}

func cell[R any](name string, kind export.Type, put func(*export.Writer, *R)) field[R] {
	return field[R]{[]export.Column{{Name: name, Type: kind}}, put}
}

func small[R any](name string, get func(*R) int32) field[R] {
	return cell(name, export.Int32, func(w *export.Writer, r *R) { w.Int(int64(get(r))) })
}

func count[R any](name string, get func(*R) int64) field[R] {
	return cell(name, export.Int64, func(w *export.Writer, r *R) { w.Int(get(r)) })
}

func text[R any](name string, get func(*R) string) field[R] {
	return cell(name, export.String, func(w *export.Writer, r *R) { w.Text(get(r)) })
}

func seconds[R any](name string, get func(*R) kernel.Time) field[R] {
	return cell(name, export.Float64, func(w *export.Writer, r *R) { w.Float(get(r).Seconds()) })
}

// mean is null where get gives NaN.
func mean[R any](name string, get func(*R) float64) field[R] {
	column := export.Column{Name: name, Type: export.Float64, Nullable: true}
	return field[R]{[]export.Column{column}, func(w *export.Writer, r *R) { w.Float(get(r)) }}
}

func place[R any](prefix string, get func(*R) spatial.Point) field[R] {
	columns := []export.Column{{Name: prefix + "x_m", Type: export.Float64}, {Name: prefix + "y_m", Type: export.Float64}}
	return field[R]{columns, func(w *export.Writer, r *R) {
		point := get(r)
		w.Float(point.X)
		w.Float(point.Y)
	}}
}

// height is a column only in runs whose movement has heights.
func height[R any](l layout, prefix string, get func(*R) float64) field[R] {
	return cell(prefix+"z_m", export.Float64, func(w *export.Writer, r *R) { w.Float(get(r)) }).onlyIf(l.heights)
}

func node[R any](l layout, name string, get func(*R) kernel.NodeID) field[R] {
	switch {
	case l.ids.names != nil:
		return text(name, func(r *R) string { return l.ids.names[get(r)] })
	case l.ids.numbers != nil:
		return count(name, func(r *R) int64 { return l.ids.numbers[get(r)] })
	}
	return count(name, func(r *R) int64 { return int64(get(r)) })
}

// when makes the field null in the rows that lack it.
func (f field[R]) when(has func(*R) bool) field[R] {
	for i := range f.columns {
		f.columns[i].Nullable = true
	}
	return field[R]{f.columns, func(w *export.Writer, r *R) {
		if has(r) {
			f.put(w, r)
			return
		}
		for range f.columns {
			w.Null()
		}
	}}
}

// onlyIf leaves the field out of its table unless it is wanted.
func (f field[R]) onlyIf(wanted bool) field[R] {
	if !wanted {
		return field[R]{}
	}
	return f
}

// table turns its part of each batch into cells.
type table struct {
	columns []export.Column
	write   func(*export.Writer, *rows.Batch)
}

func newTable[R any](l layout, pick func(*rows.Batch) []R, fields ...field[R]) table {
	if l.run != "" {
		fields = append([]field[R]{text("run", func(*R) string { return l.run })}, fields...)
	}
	fields = slices.DeleteFunc(fields, func(f field[R]) bool { return f.columns == nil })
	var columns []export.Column
	for _, f := range fields {
		columns = append(columns, f.columns...)
	}
	return table{columns, func(w *export.Writer, batch *rows.Batch) {
		picked := pick(batch)
		for i := range picked {
			for _, f := range fields {
				f.put(w, &picked[i])
			}
		}
	}}
}
