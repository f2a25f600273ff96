package scene

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"sort"
	"strconv"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	maxKeyframes = 330_000 // 16 bytes each in base64
	maxNodes     = 100_000
	// leastKeyframes are allowed to every node that is shown: fewer nodes are better than false movement.
	leastKeyframes = 300
	maxNamedNodes  = 2_000
)

// nodes holds keyframes, between which a node moves straight. Numbers are little-endian.
type nodes struct {
	// Counts has a uint32 for each node: how many of the keyframes are its own.
	Counts []byte `json:"counts"`
	// Keyframes has t, x and y as float32. x is NaN from when a radio is off.
	Keyframes []byte `json:"keyframes"`
	// Names is empty where there are too many.
	Names []string `json:"names,omitempty"`
	// Groups names the scenario's groups, and Members has a uint16 for each node: the index of its own.
	Groups  []string `json:"groups,omitempty"`
	Members []byte   `json:"members,omitempty"`
}

type keyframe struct {
	at    kernel.Time
	place spatial.Point
	off   bool
}

func (b *builder) addNodes() error {
	total := b.Movement.Nodes
	allowed := max(leastKeyframes, maxKeyframes/max(1, total))
	out := nodes{Counts: []byte{}, Keyframes: []byte{}}
	groups, err := b.readGroups()
	if err != nil {
		return err
	}
	for _, g := range groups {
		out.Groups = append(out.Groups, Clip(g.name))
	}
	shown, used, thinned := 0, 0, 0
	for _, node := range smallGroupsFirst(shuffled(total), groups) {
		track := b.track(node)
		frames := track.keyframes(b.Duration)
		tooMany := len(frames) > allowed
		if tooMany {
			frames = track.samples(b.Duration, allowed)
		}
		if used += len(frames); used > maxKeyframes || shown == maxNodes {
			break
		}
		if shown++; tooMany {
			thinned++
		}
		b.encode(&out, frames)
		if len(groups) > 0 {
			out.Members = binary.LittleEndian.AppendUint16(out.Members, uint16(groupOf(groups, node)))
		}
		if total <= maxNamedNodes {
			out.Names = append(out.Names, Clip(b.name(node)))
		}
	}
	b.scene.Nodes = out
	if shown < total {
		b.note(fmt.Sprintf("The replay moves a random sample of %s of the %s nodes.", chart.Count(shown), chart.Count(total)))
	}
	if thinned > 0 {
		b.note(fmt.Sprintf("The movement of %s nodes is sampled every %.3g s.", chart.Count(thinned), b.Duration.Seconds()/float64(allowed-1)))
	}
	return nil
}

// A nodeGroup holds the nodes from first up to end.
type nodeGroup struct {
	name       string
	first, end int
}

func (b *builder) readGroups() (groups []nodeGroup, err error) {
	if !b.Tables.HasColumn("nodes", "group") {
		return nil, nil
	}
	node := 0
	err = b.Tables.Scan("nodes", []string{"group"}, func(row export.Row) error {
		if row.Null(0) {
			return nil
		}
		if len(groups) == 0 || groups[len(groups)-1].name != row.Text(0) {
			groups = append(groups, nodeGroup{name: row.Text(0), first: node})
		}
		node++
		groups[len(groups)-1].end = node
		return nil
	})
	if node != b.Movement.Nodes {
		return nil, err
	}
	return groups, err
}

func groupOf(groups []nodeGroup, node int) int {
	return sort.Search(len(groups), func(g int) bool { return groups[g].end > node })
}

// smallGroupsFirst keeps a sample from missing the one sink among many sensors.
func smallGroupsFirst(order []int, groups []nodeGroup) []int {
	const small = 100
	var first, rest []int
	for _, node := range order {
		if g := groupOf(groups, node); g < len(groups) && groups[g].end-groups[g].first <= small {
			first = append(first, node)
		} else {
			rest = append(rest, node)
		}
	}
	return append(first, rest...)
}

func (b *builder) encode(out *nodes, frames []keyframe) {
	out.Counts = binary.LittleEndian.AppendUint32(out.Counts, uint32(len(frames)))
	for _, frame := range frames {
		p := frame.place.Sub(b.area.Min)
		if frame.off {
			p.X = math.NaN()
		}
		for _, value := range [3]float64{frame.at.Seconds(), p.X, p.Y} {
			out.Keyframes = binary.LittleEndian.AppendUint32(out.Keyframes, math.Float32bits(float32(value)))
		}
	}
}

// shuffled orders the nodes so that any first few are a fair sample, and the same each time.
func shuffled(nodes int) []int { return rand.New(rand.NewPCG(1, 1)).Perm(nodes) }

func (b *builder) name(node int) string {
	if b.Movement.Names != nil {
		return b.Movement.Names[node]
	}
	return strconv.Itoa(node)
}

func (b *builder) track(node int) Track { return ReadTrack(b.Movement, node, b.Duration) }

// Track is a node's legs, each starting later than the one before.
type Track []mobility.Leg

// ReadTrack reads the legs that start no later than until.
func ReadTrack(movement mobility.Movement, node int, until kernel.Time) Track {
	var legs Track
	source := movement.Track(kernel.NodeID(node))
	for leg, ok := source.Next(); ok && leg.Start <= until; leg, ok = source.Next() {
		if len(legs) > 0 && legs[len(legs)-1].Start == leg.Start {
			legs = legs[:len(legs)-1]
		}
		legs = append(legs, leg)
	}
	return legs
}

// At returns where the node is at time t, and whether its radio is on.
func (legs Track) At(t kernel.Time) (spatial.Point, bool) {
	leg := &legs[max(0, sort.Search(len(legs), func(i int) bool { return legs[i].Start > t })-1)]
	return leg.At(t), !leg.Off
}

// keyframes follows the track exactly. A jump is two keyframes at one time.
func (legs Track) keyframes(until kernel.Time) []keyframe {
	const leastJump = 0.05
	var frames []keyframe
	for i, leg := range legs {
		if last := len(frames) - 1; last < 0 || frames[last].off != leg.Off || !leg.Off && frames[last].place.Dist(leg.From) > leastJump {
			frames = append(frames, keyframe{leg.Start, leg.From, leg.Off})
		}
		switch {
		case leg.Off:
		case i+1 < len(legs):
			frames = append(frames, keyframe{at: legs[i+1].Start, place: leg.At(legs[i+1].Start)})
		case leg.Velocity != spatial.Point{}:
			frames = append(frames, keyframe{at: until, place: leg.At(until)})
		}
	}
	return frames
}

func (legs Track) samples(until kernel.Time, count int) []keyframe {
	frames := make([]keyframe, count)
	for i := range frames {
		at := kernel.Time(float64(until) * float64(i) / float64(count-1))
		place, on := legs.At(at)
		frames[i] = keyframe{at, place, !on}
	}
	return frames
}
