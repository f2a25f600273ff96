package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/label"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
)

// Selection says which of a sweep's figures matter. They lead its page, and only they are written as files.
// What is left empty is chosen from the sweep.
type Selection struct {
	// Metrics are columns of runs.parquet, and X are varied keys. Either may be "all".
	Metrics, X []string
	// Series is the key whose values get a line each.
	Series string
	// Paired asks for the differences between the series, in place of their means.
	Paired bool
}

const everything = "all"

func (s Selection) empty() bool { return len(s.Metrics)+len(s.X)+len(s.Series) == 0 && !s.Paired }

// A layout is a sweep with a selection applied to it.
type layout struct {
	*sweep.Stored
	// metrics and xs are selected. The page has the others too.
	metrics, otherMetrics []metric
	xs, otherXs           keys
	series                string
	pairs                 []pair
	paired                bool
}

func newLayout(s *sweep.Stored, selection Selection) (*layout, error) {
	l := &layout{Stored: s, series: cmp.Or(selection.Series, label.ProtocolKey), paired: selection.Paired}
	if err := cmp.Or(l.selectMetrics(selection.Metrics), l.selectKeys(selection)); err != nil {
		return nil, err
	}
	if len(l.xs) > 0 {
		for _, v := range l.views(l.xs[0]) {
			l.pairs = append(l.pairs, v.pairs()...)
		}
	}
	if l.paired && len(l.pairs) == 0 {
		return nil, &problem.Error{File: "--paired", What: "the sweep has no two series to compare", Remedy: "vary a second key, such as " + label.ProtocolKey}
	}
	return l, nil
}

func (l *layout) selectMetrics(names []string) error {
	known := l.Figures()
	var shown []string
	for _, name := range known {
		setUp := name == "nodes" || name == "sim_s" || name == "measure_from_s"
		if !setUp && !strings.HasSuffix(name, ".bytes") && l.HasSamples(name) {
			shown = append(shown, name)
		}
	}
	switch {
	case slices.Contains(names, everything):
		names = shown
	case len(names) == 0:
		names = label.UsualMetrics()
		if !slices.Contains(shown, "routing_load") { // nothing was delivered, or the runs are older than that metric
			names = append(names, "control_packets")
		}
		names = slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(shown, name) })
	}
	for i, name := range names {
		switch {
		case !slices.Contains(known, name):
			return &problem.Error{File: "--metric", What: fmt.Sprintf("the sweep has no metric %.60q", name), Remedy: setting.Suggest(name, shown)}
		case !l.HasSamples(name):
			return &problem.Error{File: "--metric", What: "no finished run has a value for " + name, Remedy: setting.Suggest("", shown)}
		case !slices.Contains(names[:i], name):
			l.metrics = append(l.metrics, newMetric(name))
		}
	}
	for _, name := range shown {
		if !slices.Contains(names, name) {
			l.otherMetrics = append(l.otherMetrics, newMetric(name))
		}
	}
	return nil
}

func (l *layout) selectKeys(selection Selection) error {
	candidates := l.keysForX()
	if selection.Series != "" {
		series, err := l.findKey("--series", selection.Series)
		if err != nil {
			return err
		}
		candidates = slices.DeleteFunc(candidates, func(k int) bool { return k == series })
		if len(candidates) == 0 || slices.Contains(selection.X, selection.Series) {
			return &problem.Error{File: "--series", What: selection.Series + " is on the x axis, and cannot give the series too", Remedy: "leave out --series, or name another varied key"}
		}
	}
	switch {
	case slices.Contains(selection.X, everything):
		l.xs = candidates
	case len(selection.X) == 0:
		l.xs = candidates[:min(1, len(candidates))]
	default:
		for _, name := range selection.X {
			x, err := l.findKey("--x", name)
			if err != nil {
				return err
			}
			if !slices.Contains(l.xs, x) {
				l.xs = append(l.xs, x)
			}
		}
	}
	l.otherXs = slices.DeleteFunc(slices.Clone(candidates), func(k int) bool { return slices.Contains(l.xs, k) })
	return nil
}

// keysForX orders the keys by how well they suit an x axis: numbers first, the protocol last, and more values before fewer.
func (l *layout) keysForX() keys {
	points, merits := pointsOf(&l.Design), make([]int, len(l.Keys))
	for k, key := range l.Keys {
		switch values := len(keys{k}.split(points)); {
		case values == 1:
		case key.Name == label.ProtocolKey:
			merits[k] = 1
		case numeric(key):
			merits[k] = len(points) + values
		default:
			merits[k] = values
		}
	}
	ordered := l.allKeys()
	slices.SortStableFunc(ordered, func(a, b int) int { return cmp.Compare(merits[b], merits[a]) })
	return ordered
}

func (l *layout) allKeys() keys {
	all := make(keys, len(l.Keys))
	for k := range all {
		all[k] = k
	}
	return all
}

func (l *layout) findKey(flag, name string) (int, error) {
	var names []string
	for _, key := range l.Keys {
		names = append(names, key.Name)
	}
	if k := slices.Index(names, name); k >= 0 {
		return k, nil
	}
	return 0, &problem.Error{File: flag, What: fmt.Sprintf("the sweep does not vary %.60q", name), Remedy: setting.Suggest(name, names)}
}

func (l *layout) views(x int) []view { return views(&l.Design, x, l.series) }

// selectedFigures has a figure for each selected metric and x, and each combination of the keys that are held.
func (l *layout) selectedFigures() (figures []*figure) {
	draw := view.means
	if l.paired {
		draw = view.differences
	}
	for _, x := range l.xs {
		for _, v := range l.views(x) {
			for _, m := range l.metrics {
				if f := draw(v, m); f != nil {
					figures = append(figures, f)
				}
			}
		}
	}
	return figures
}
