package scene

import (
	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

// Recorded makes do with a run's tables where its movement cannot be made again. It joins up
// the positions table or, without one, holds the nodes where the nodes table last saw them.
func Recorded(tables Tables, nodes int, duration kernel.Time) (mobility.Movement, error) {
	const maxLegs = 2_000_000
	r := recording{index: map[string]int{}, gap: kernel.Time(float64(duration) * float64(nodes) / maxLegs)}
	var err error
	switch {
	case tables.Has("positions"):
		err = tables.Scan("positions", []string{"node", "x_m", "y_m", "t_s", "radio_on"}, func(row export.Row) error {
			r.add(row.Text(0), mobility.Leg{Start: kernel.Seconds(row.Float(3)), From: point(row, 1), Off: !row.Bool(4)})
			return nil
		})
	case tables.Has("nodes"):
		err = tables.Scan("nodes", []string{"node", "x_m", "y_m"}, func(row export.Row) error {
			r.add(row.Text(0), mobility.Leg{From: point(row, 1)})
			return nil
		})
	}
	return mobility.Movement{Nodes: len(r.names), Area: r.area, Names: r.names, Track: func(node kernel.NodeID) mobility.Track {
		return &cursor{r.tracks[node]}
	}}, err
}

type recording struct {
	// gap is the least time between the samples that are kept.
	gap    kernel.Time
	index  map[string]int
	names  []string
	tracks []Track
	area   spatial.Rect
	seen   bool
}

func (r *recording) add(name string, leg mobility.Leg) {
	if !leg.Off {
		if !r.seen {
			r.area, r.seen = spatial.Rect{Min: leg.From, Max: leg.From}, true
		}
		r.area = r.area.Include(leg.From)
	}
	node, known := r.index[name]
	if !known {
		r.index[name], leg.Start = len(r.names), 0
		r.names, r.tracks = append(r.names, name), append(r.tracks, Track{leg})
		return
	}
	last := &r.tracks[node][len(r.tracks[node])-1]
	if elapsed := leg.Start - last.Start; elapsed > r.gap {
		if !leg.Off && !last.Off {
			last.Velocity = leg.From.Sub(last.From).Scale(1 / elapsed.Seconds())
		}
		r.tracks[node] = append(r.tracks[node], leg)
	}
}

type cursor struct{ rest Track }

func (c *cursor) Next() (leg mobility.Leg, ok bool) {
	if ok = len(c.rest) > 0; ok {
		leg, c.rest = c.rest[0], c.rest[1:]
	}
	return leg, ok
}
