package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/label"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// maxLines is how many lines a key that was not chosen for them may bring into a chart.
const maxLines = 8

// A view is the points that one set of charts shows: one key on the X axis, some that tell
// the lines apart, and the rest held at one value each. No chart averages over a key.
type view struct {
	design *sweep.Design
	x      int
	// held names the values of the keys that are held, if there are any, and stem does so in a file's name.
	held, stem string
	lines      []line
}

type line struct {
	name   string
	points []*sweep.Point
}

// keys are indexes into a design's keys.
type keys []int

// of tells points apart by these keys.
func (ks keys) of(p *sweep.Point) string {
	var texts []string
	for _, k := range ks {
		texts = append(texts, p.Values[k].Text)
	}
	return strings.Join(texts, "\x00")
}

func (ks keys) with(k int) keys { return append(slices.Clone(ks), k) }

// split groups points that agree in these keys, in the order in which they first occur.
func (ks keys) split(points []*sweep.Point) [][]*sweep.Point {
	var groups [][]*sweep.Point
	index := map[string]int{}
	for _, p := range points {
		id := ks.of(p)
		if _, known := index[id]; !known {
			index[id], groups = len(groups), append(groups, nil)
		}
		groups[index[id]] = append(groups[index[id]], p)
	}
	return groups
}

// label names a point's values, as in "GPSR, pause time = 60 s".
func (ks keys) label(d *sweep.Design, p *sweep.Point) string {
	var parts []string
	for _, k := range ks {
		parts = append(parts, newDimension(d.Keys[k]).setting(p.Values[k]))
	}
	return strings.Join(parts, ", ")
}

// stem names them as they were written, as in "gpsr, pause = 60s".
func (ks keys) stem(d *sweep.Design, p *sweep.Point) string {
	var parts []string
	for _, k := range ks {
		name, text := d.Keys[k].Name, scene.Clip(p.Values[k].Text)
		if name != label.ProtocolKey {
			text = shortKey(d, name) + " = " + text
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, ", ")
}

// shortKey drops a key's sections, unless another key would then read the same.
func shortKey(d *sweep.Design, name string) string {
	leaf := name[strings.LastIndex(name, ".")+1:]
	if slices.ContainsFunc(d.Keys, func(k sweep.Key) bool { return k.Name != name && strings.HasSuffix("."+k.Name, "."+leaf) }) {
		return name
	}
	return leaf
}

func pointsOf(d *sweep.Design) []*sweep.Point {
	points := make([]*sweep.Point, len(d.Points))
	for i := range points {
		points[i] = &d.Points[i]
	}
	return points
}

// views returns the views that have key x on the X axis, and a line for each value of the key named series.
func views(d *sweep.Design, x int, series string) []view {
	points := pointsOf(d)
	lineKeys, heldKeys := assignKeys(d, points, x, series)
	// Every view has every line, if only an empty one, so that a line keeps its colour.
	allLines := lineKeys.split(points)
	var all, telling []view
	for _, group := range heldKeys.split(points) {
		v := view{design: d, x: x, held: heldKeys.label(d, group[0]), stem: heldKeys.stem(d, group[0]), lines: make([]line, len(allLines))}
		for _, members := range lineKeys.split(group) {
			i := slices.IndexFunc(allLines, func(l []*sweep.Point) bool { return lineKeys.of(l[0]) == lineKeys.of(members[0]) })
			v.lines[i] = line{lineKeys.label(d, members[0]), members}
		}
		if all = append(all, v); len(group) > 1 {
			telling = append(telling, v)
		}
	}
	if len(telling) > 0 {
		return telling
	}
	return all
}

// assignKeys gives the lines to the key named series or, if that is not varied, to the key with the fewest values.
func assignKeys(d *sweep.Design, points []*sweep.Point, x int, series string) (lineKeys, heldKeys keys) {
	count := func(ks keys) int { return len(ks.split(points)) }
	var others keys
	for k := range d.Keys {
		switch {
		case k == x:
		case d.Keys[k].Name == series && count(keys{x, k}) > count(keys{x}):
			lineKeys = keys{k}
		case count(keys{x, k}) > count(keys{x}): // otherwise it follows from x, as an area may from the nodes
			others = append(others, k)
		}
	}
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(count(keys{a}), count(keys{b})) })
	for _, k := range others {
		lines := count(lineKeys.with(k))
		switch crossed := lines == count(lineKeys)*count(keys{k}); {
		case lines == count(lineKeys): // it follows from the lines
		case lines <= maxLines && (len(lineKeys) == 0 || !crossed):
			lineKeys = lineKeys.with(k)
		default:
			heldKeys = heldKeys.with(k)
		}
	}
	return lineKeys, heldKeys
}

// figure draws the estimates that at gives, and returns nil if it gives none.
func (v view) figure(name string, y chart.Axis, at func(*sweep.Point) chart.Point) *figure {
	x := newDimension(v.design.Keys[v.x])
	c := chart.Chart{Title: label.Capitalised(v.held), X: chart.Axis{Label: x.Label(), Unit: x.Quantity.Unit}, Y: y}
	if !numeric(x.Key) {
		c.Kind = chart.Points
	}
	var xs, ys []float64
	for _, l := range v.lines {
		series := chart.Series{Name: l.name}
		for _, point := range l.points {
			p, value := at(point), point.Values[v.x]
			if p.X = x.Shown(value.Number); !numeric(x.Key) {
				category := x.cell(value).Text
				if !slices.Contains(c.X.Categories, category) {
					c.X.Categories = append(c.X.Categories, category)
				}
				p.X = float64(slices.Index(c.X.Categories, category))
			}
			series.Points, xs, ys = append(series.Points, p), append(xs, p.X), append(ys, p.Y)
		}
		c.Series = append(c.Series, series)
	}
	if !slices.ContainsFunc(ys, func(y float64) bool { return !math.IsNaN(y) }) {
		return nil
	}
	c.X.Log = numeric(x.Key) && !x.Decibels && crowdsLow(xs, 16)
	c.Y.Log = y.Ceiling == 0 && !y.MarkZero && crowdsLow(ys, 50)
	return &figure{Name: name + "-by-" + x.Name + " " + v.stem, Title: y.Label, Chart: c, Values: valueTable(&c)}
}

func (v view) means(m metric) *figure { return v.figure(m.name, m.axis(), m.at) }

// crowdsLow reports whether values need a log axis: all are positive, they span that factor, and half lie in the lowest quarter.
func crowdsLow(values []float64, factor float64) bool {
	values = slices.Compact(slices.Sorted(slices.Values(values))) // a NaN comes first, and fails the test
	low, high := values[0], values[len(values)-1]
	return low > 0 && high >= factor*low && values[(len(values)-1)/2] <= high/4
}
