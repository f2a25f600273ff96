package mobility

import (
	"fmt"
	"math"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/spatial"
)

// position is a point on the ground and a height above it, or a vector such as a velocity.
type position struct {
	spatial.Point
	z float64
}

func (p position) add(q position) position { return position{p.Add(q.Point), p.z + q.z} }

func (p position) sub(q position) position { return position{p.Sub(q.Point), p.z - q.z} }

func (p position) scale(k float64) position { return position{p.Scale(k), float64(p.z * k)} }

// times multiplies each coordinate by that of q.
func (p position) times(q position) position {
	return position{spatial.Point{X: float64(p.X * q.X), Y: float64(p.Y * q.Y)}, float64(p.z * q.z)}
}

func (p position) dist(q position) float64 {
	rise := p.z - q.z
	return math.Sqrt(p.Dist2(q.Point) + float64(rise*rise))
}

// axes lets a loop treat the three coordinates alike.
func (p *position) axes() [3]*float64 { return [3]*float64{&p.X, &p.Y, &p.z} }

// box is the space in which a model keeps its nodes.
type box struct{ low, high position }

func onGround(area spatial.Rect) box {
	return box{position{Point: area.Min}, position{Point: area.Max}}
}

func (b box) size() position { return b.high.sub(b.low) }

// movement returns the movement of nodes that keep to the box.
func (b box) movement(nodes int, track trackMaker) Movement {
	return Movement{Nodes: nodes, Area: spatial.Rect{Min: b.low.Point, Max: b.high.Point}, Heights: b.high.z > 0, Track: track}
}

// layer is the setting that keeps nodes to some of the area's depth.
type layer struct {
	Heights []float64 `key:"heights" unit:"m" min:"0m" max:"1000km" doc:"The nodes' height, or their [lowest, highest]. By default they use all of area.depth."`
}

func (l layer) box(s Setup) (box, error) {
	space := onGround(s.Area)
	if len(l.Heights) == 0 {
		space.high.z = s.Depth
		return space, nil
	}
	space.low.z, space.high.z = l.Heights[0], l.Heights[len(l.Heights)-1]
	switch {
	case len(l.Heights) > 2 || space.low.z > space.high.z:
		return space, &problem.Error{
			Key: "mobility.heights", What: "must be one height, or the lowest and then the highest", Remedy: "write it like 50m or [50m, 120m]",
		}
	case space.high.z > s.Depth:
		return space, &problem.Error{
			Key:    "mobility.heights",
			What:   fmt.Sprintf("%g m is above area.depth, %g m", space.high.z, s.Depth),
			Remedy: fmt.Sprintf("set area.depth to at least %gm", space.high.z),
		}
	}
	return space, nil
}
