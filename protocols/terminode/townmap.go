package terminode

import (
	"container/heap"
	"slices"

	"github.com/terminode-sim/terminode/spatial"
)

const (
	// maxTowns bounds the towns that one packet names.
	maxTowns = 400
	// reusePenalty is how much dearer a town becomes for each path that already crosses it.
	reusePenalty = 3
)

// mapCourse is GMPD with the whole map: the centres of the towns between two towns.
// It shuns the centres in used, so that further paths differ from earlier ones.
func (c *config) mapCourse(from, to int, used []spatial.Point) course {
	way := course{guided: true, ofTowns: true, start: c.towns[from].Centre}
	if from == to || used == nil && slices.Contains(c.towns[from].Highways, to) {
		return way
	}
	before, ok := c.searchMap(from, to, used)
	if !ok {
		return course{}
	}
	for town := before[to]; town != from; town = before[town] {
		way.anchors = append(way.anchors, c.towns[town].Centre)
	}
	slices.Reverse(way.anchors)
	way.anchors = way.between(way.start, c.towns[to].Centre).thinned(maxTowns).anchors()
	return way
}

// searchMap is Dijkstra's algorithm. It returns the town before each on the best way from the first.
func (c *config) searchMap(from, to int, used []spatial.Point) (before map[int]int, ok bool) {
	// When towns are counted, distance only breaks ties.
	perTown := 0.0
	if c.MapMetric == "towns" {
		perTown = 1e9
	}
	before = map[int]int{}
	for open := (&frontier{{town: from}}); open.Len() > 0; {
		best := heap.Pop(open).(arrival)
		if _, done := before[best.town]; done {
			continue
		}
		if before[best.town] = best.before; best.town == to {
			return before, true
		}
		here := c.towns[best.town]
		for _, next := range here.Highways {
			centre := c.towns[next].Centre
			cost := perTown + here.Centre.Dist(centre)
			for _, anchor := range used {
				if anchor == centre {
					cost = float64(cost * reusePenalty)
				}
			}
			if used == nil || best.town != from || next != to { // the direct highway is the first path
				heap.Push(open, arrival{next, best.town, best.cost + cost})
			}
		}
	}
	return nil, false
}

type arrival struct {
	town, before int
	cost         float64
}

type frontier []arrival

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(a any)        { *f = append(*f, a.(arrival)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// whereabouts remembers which town a place belongs to, since finding out reads the whole map.
type whereabouts struct {
	town  int
	place spatial.Point
	known bool
}

// changesTown moves w to a place, and reports whether that is in another town.
func (c *config) changesTown(w *whereabouts, place spatial.Point) bool {
	if w.known && (w.place.Dist(place) < c.reach/8 || c.towns[w.town].Area().Contains(place)) {
		return false
	}
	old := *w
	*w = whereabouts{c.towns.At(place), place, true}
	return !old.known || old.town != w.town
}

// lookUp renews a source's paths from the map when either end is in another town.
func (t *terminode) lookUp(r *routes) {
	sourceMoved, goalMoved := t.changesTown(&r.sourceTown, r.source), t.changesTown(&r.goalTown, r.goal.place)
	if !sourceMoved && !goalMoved {
		return
	}
	t.deletePaths(r, func(*path) bool { return true })
	first := t.addPath(r, byMap, t.mapCourse(r.sourceTown.town, r.goalTown.town, nil), 0)
	first.fallback = true
	if t.Discovery == byMap {
		t.lookUpOthers(r)
	}
	t.selectPaths(r)
}

// lookUpOthers adds further ways over the map, and reports whether there were any.
func (t *terminode) lookUpOthers(r *routes) (found bool) {
	if !t.monitored {
		return false
	}
	used := []spatial.Point{}
	for range max(1, t.MaxPaths-1) {
		for _, p := range r.paths {
			used = append(used, p.anchors...)
		}
		way := t.mapCourse(r.sourceTown.town, r.goalTown.town, used)
		if !way.guided || t.findPath(r, way) != nil {
			break
		}
		t.addPath(r, byMap, way, 0)
		found = true
	}
	return found
}
