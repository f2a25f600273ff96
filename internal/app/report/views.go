package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

const (
	protocolKey = "routing.protocol"
	// maxLines is how many lines a key other than the protocol may bring into a chart.
	maxLines = 8
)

// A view is the points that one set of charts shows: one key on the X axis, some that tell
// the lines apart, and the rest held at one value each. No chart averages over a key.
type view struct {
	design *sweep.Design
	x      int
	// held names the values of the keys that are held, if there are any.
	held  string
	lines []line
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

// label names a point's values, as in "gpsr, pause = 60s".
func (ks keys) label(d *sweep.Design, p *sweep.Point) string {
	var parts []string
	for _, k := range ks {
		name, text := d.Keys[k].Name, scene.Clip(p.Values[k].Text)
		if name != protocolKey {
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

// views returns the views that have key x on the X axis.
func views(d *sweep.Design, x int) []view {
	points := make([]*sweep.Point, len(d.Points))
	for i := range points {
		points[i] = &d.Points[i]
	}
	lineKeys, heldKeys := assignKeys(d, points, x)
	// Every view has every line, if only an empty one, so that a line keeps its colour.
	allLines := lineKeys.split(points)
	var all, telling []view
	for _, group := range heldKeys.split(points) {
		v := view{design: d, x: x, held: heldKeys.label(d, group[0]), lines: make([]line, len(allLines))}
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

// assignKeys gives the lines to the protocol or, failing that, to the key with the fewest values.
func assignKeys(d *sweep.Design, points []*sweep.Point, x int) (lineKeys, heldKeys keys) {
	count := func(ks keys) int { return len(ks.split(points)) }
	var others keys
	for k := range d.Keys {
		switch {
		case k == x:
		case d.Keys[k].Name == protocolKey && count(keys{x, k}) > count(keys{x}):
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

func numeric(key sweep.Key) bool { return key.Type == export.Int64 || key.Type == export.Float64 }

func (v view) chart(m measure) chart.Chart {
	key := v.design.Keys[v.x]
	c := chart.Chart{Title: v.held, X: chart.Axis{Label: key.Name, Unit: key.Unit}, Y: m.axis()}
	if !numeric(key) {
		c.Kind, c.X.Unit = chart.Points, ""
	}
	var xs, ys []float64
	for _, l := range v.lines {
		series := chart.Series{Name: l.name}
		for _, point := range l.points {
			p, value := m.at(point), point.Values[v.x]
			if p.X = value.Number; !numeric(key) {
				if !slices.Contains(c.X.Categories, scene.Clip(value.Text)) {
					c.X.Categories = append(c.X.Categories, scene.Clip(value.Text))
				}
				p.X = float64(slices.Index(c.X.Categories, scene.Clip(value.Text)))
			}
			series.Points, xs, ys = append(series.Points, p), append(xs, p.X), append(ys, p.Y)
		}
		c.Series = append(c.Series, series)
	}
	c.X.Log, c.Y.Log = numeric(key) && crowdsLow(xs, 16), m.unit != "%" && crowdsLow(ys, 50)
	return c
}

// crowdsLow reports whether values need a log axis: all are positive, they span that factor, and half lie in the lowest quarter.
func crowdsLow(values []float64, factor float64) bool {
	values = slices.Compact(slices.Sorted(slices.Values(values))) // a NaN comes first, and fails the test
	low, high := values[0], values[len(values)-1]
	return low > 0 && high >= factor*low && values[(len(values)-1)/2] <= high/4
}
