package scene

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	maxPackets     = 6_000
	maxPacketBytes = 4_000_000
	// maxHops cuts short a flood, or a packet that goes round in circles.
	maxHops = 1_000
)

type packet struct {
	Flow int64 `json:"flow"`
	Seq  int64 `json:"seq"`
	// Src, Dst and Last index the scene's names.
	Src   int     `json:"src"`
	Dst   int     `json:"dst"`
	Last  int     `json:"last"`
	Sent  float64 `json:"sent"`
	Ended float64 `json:"ended"`
	// Fate is empty if the run has no packets table.
	Fate string `json:"fate"`
	// Hops is how many the packet had made when it ended. Steps may have more: those of its copies.
	Hops int64 `json:"hops"`
	End  place `json:"end"`
	// Target is where the destination was when the packet ended, if that is known.
	Target  *place  `json:"target,omitempty"`
	Anchors []place `json:"anchors,omitempty"`
	// A step is hop, time, from, x, y, to, x, y, mode, and the anchor's index or -1.
	Steps [][10]float64 `json:"steps,omitempty"`
	// Cut is set if steps are left out.
	Cut bool `json:"cut,omitempty"`

	src, dst, last string
	hops           []hop
	rank           float64
}

type hop struct {
	number             int64
	at                 float64
	from, to, mode     string
	fromPlace, toPlace spatial.Point
	anchor             *place
}

func (b *builder) addPackets() error {
	chosen, total, err := b.choosePackets()
	if err == nil && b.Tables.Has("hops") {
		err = b.readHops(chosen)
	}
	if err != nil {
		return err
	}
	var names, modes lexicon
	size := 0
	for _, p := range chosen {
		p.refer(b, &names, &modes)
		text, err := json.Marshal(p)
		if err != nil {
			return err
		}
		if size += len(text); size+names.bytes > maxPacketBytes {
			break
		}
		b.scene.Packets = append(b.scene.Packets, p)
	}
	b.scene.Names, b.scene.Modes = names.words, modes.words
	b.findTargets()
	slices.SortFunc(b.scene.Packets, func(p, q *packet) int { return cmp.Or(cmp.Compare(p.Flow, q.Flow), cmp.Compare(p.Seq, q.Seq)) })
	if shown := len(b.scene.Packets); shown < total {
		b.note(fmt.Sprintf("The replay has a sample of %s of the %s packets. It draws evenly on every flow and fate, so rare fates are over-represented.",
			chart.Count(shown), chart.Count(total)))
	}
	return nil
}

// choosePackets returns a sample, best first, and the number of packets that there are.
func (b *builder) choosePackets() (chosen []*packet, total int, err error) {
	const leastPerGroup, guessedFlows = 3, 30
	c := newChooser(max(leastPerGroup, maxPackets/cmp.Or(len(b.Flows), guessedFlows)))
	allowed := func(id packetID) bool { return b.Flows == nil || b.Flows[id.flow] }
	traced, hasHops, hasPackets := packetSet{}, b.Tables.Has("hops"), b.Tables.Has("packets")
	if hasHops {
		err = b.Tables.Scan("hops", []string{"flow", "seq"}, func(row export.Row) error {
			id := idOf(row)
			if !hasPackets && !traced.has(id) {
				if total++; allowed(id) {
					c.offer(group{flow: id.flow}, func() *packet { return &packet{Flow: id.flow, Seq: id.seq} })
				}
			}
			traced.add(id)
			return nil
		})
	}
	if err == nil && hasPackets {
		columns := []string{"flow", "seq", "fate", "hops", "src", "dst", "last_node", "sent_s", "ended_s", "last_x_m", "last_y_m"}
		err = b.Tables.Scan("packets", columns, func(row export.Row) error {
			total++
			if id := idOf(row); allowed(id) && (!hasHops || row.Int(3) == 0 || traced.has(id)) {
				c.offer(group{id.flow, row.Text(2)}, func() *packet {
					return &packet{
						Flow: id.flow, Seq: id.seq, Fate: row.Text(2), Hops: row.Int(3), src: row.Text(4), dst: row.Text(5), last: row.Text(6),
						Sent: round(row.Float(7), 6), Ended: round(row.Float(8), 6), End: b.place(point(row, 9)),
					}
				})
			}
			return nil
		})
	}
	chosen = c.ranked()
	return chosen[:min(len(chosen), maxPackets)], total, err
}

func (b *builder) readHops(chosen []*packet) error {
	byID := map[packetID]*packet{}
	for _, p := range chosen {
		byID[packetID{p.Flow, p.Seq}] = p
	}
	columns := []string{"flow", "seq", "hop", "t_s", "from_node", "to_node", "mode", "from_x_m", "from_y_m", "to_x_m", "to_y_m", "anchor_x_m", "anchor_y_m"}
	return b.Tables.Scan("hops", columns, func(row export.Row) error {
		p := byID[idOf(row)]
		if p == nil {
			return nil
		}
		if p.Cut = len(p.hops) == maxHops; p.Cut {
			return nil
		}
		h := hop{row.Int(2), round(row.Float(3), 6), row.Text(4), row.Text(5), row.Text(6), point(row, 7), point(row, 9), nil}
		if !row.Null(11) {
			h.anchor = new(b.place(point(row, 11)))
		}
		p.hops = append(p.hops, h)
		return nil
	})
}

// refer fills in the fields that index the scene's lists.
func (p *packet) refer(b *builder, names, modes *lexicon) {
	if p.Fate == "" {
		first, last := p.hops[0], p.hops[len(p.hops)-1]
		p.src, p.last, p.Sent, p.Ended, p.Hops, p.End = first.from, last.to, first.at, last.at, last.number, b.place(last.toPlace)
	}
	p.Src, p.Dst, p.Last = names.index(p.src), names.index(p.dst), names.index(p.last)
	for _, h := range p.hops {
		anchor := -1
		if h.anchor != nil {
			if anchor = slices.Index(p.Anchors, *h.anchor); anchor < 0 {
				anchor, p.Anchors = len(p.Anchors), append(p.Anchors, *h.anchor)
			}
		}
		from, to := b.place(h.fromPlace), b.place(h.toPlace)
		p.Steps = append(p.Steps, [10]float64{
			float64(h.number), h.at, float64(names.index(h.from)), from[0], from[1], float64(names.index(h.to)), to[0], to[1],
			float64(modes.index(h.mode)), float64(anchor),
		})
	}
}

func (b *builder) findTargets() {
	bound := map[string][]*packet{}
	for _, p := range b.scene.Packets {
		bound[p.dst] = append(bound[p.dst], p)
	}
	for node := range b.Movement.Nodes {
		packets := bound[b.name(node)]
		if len(packets) == 0 {
			continue
		}
		track := b.track(node)
		for _, p := range packets {
			if at, on := track.At(kernel.Seconds(p.Ended)); on {
				p.Target = new(b.place(at))
			}
		}
	}
}

// A lexicon numbers words, and counts the bytes that they take in JSON.
type lexicon struct {
	indexes map[string]int
	words   []string
	bytes   int
}

func (l *lexicon) index(word string) int {
	if l.indexes == nil {
		l.indexes = map[string]int{}
	}
	if _, known := l.indexes[word]; !known {
		text, _ := json.Marshal(Clip(word)) // a string cannot fail
		l.indexes[word], l.words, l.bytes = len(l.words), append(l.words, Clip(word)), l.bytes+len(text)+1
	}
	return l.indexes[word]
}
