package scene

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/kernel"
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
	// Why indexes the scene's explanations.
	Why int `json:"why"`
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

	src, dst, last, why string
	hops                []Step
	rank                float64
}

func (b *builder) addPackets() error {
	chosen, total, lost, err := b.choosePackets()
	if err == nil && b.Tables.Has("hops") {
		err = b.readHops(chosen)
	}
	if err != nil {
		return err
	}
	names, modes, whys := lexicon{show: Clip}, lexicon{show: Clip}, lexicon{show: strings.TrimSpace}
	size := 0
	for _, p := range chosen {
		p.refer(b, &names, &modes, &whys)
		text, err := json.Marshal(p)
		if err != nil {
			return err
		}
		if size += len(text); size+names.bytes+whys.bytes > maxPacketBytes {
			break
		}
		b.scene.Packets = append(b.scene.Packets, p)
	}
	b.scene.Names, b.scene.Modes, b.scene.Whys = names.words, modes.words, whys.words
	b.findTargets()
	slices.SortFunc(b.scene.Packets, func(p, q *packet) int { return cmp.Or(cmp.Compare(p.Flow, q.Flow), cmp.Compare(p.Seq, q.Seq)) })
	b.noteSample(total, lost)
	return nil
}

func (b *builder) noteSample(total, lost int) {
	shown, shownLost := len(b.scene.Packets), 0
	for _, p := range b.scene.Packets {
		if p.Fate != "" && isLost(p.Fate) {
			shownLost++
		}
	}
	if shown == total {
		return
	}
	text := fmt.Sprintf("The replay has a sample of %s of the %s packets", chart.Count(shown), chart.Count(total))
	if lost > 0 {
		text += fmt.Sprintf(". It favours lost packets, and holds %s of the %s", chart.Count(shownLost), chart.Count(lost))
	}
	b.note(text + ". Type the numbers of any other packet to get the command that prints its journey.")
}

// choosePackets returns a sample, best first, and how many packets there are and were lost.
func (b *builder) choosePackets() (chosen []*packet, total, lost int, err error) {
	dropped, others := newChooser(maxPackets), newChooser(maxPackets)
	allowed := func(id packetID) bool { return b.Flows == nil || b.Flows[id.flow] }
	traced, hasHops, hasPackets := packetSet{}, b.Tables.Has("hops"), b.Tables.Has("packets")
	if hasHops {
		err = b.Tables.Scan("hops", []string{"flow", "seq"}, func(row export.Row) error {
			id := idOf(row)
			if !hasPackets && !traced.has(id) {
				if total++; allowed(id) {
					others.offer(group{flow: id.flow}, func() *packet { return &packet{Flow: id.flow, Seq: id.seq} })
				}
			}
			traced.add(id)
			return nil
		})
	}
	if err == nil && hasPackets {
		columns, read := FateReader(b.Tables)
		err = b.Tables.Scan("packets", columns, func(row export.Row) error {
			id, fate, c := idOf(row), row.Text(2), others
			if total++; isLost(fate) {
				c, lost = dropped, lost+1
			}
			if !allowed(id) {
				return nil
			}
			b.countPacket(id.flow, fate)
			if !hasHops || row.Int(3) == 0 || traced.has(id) {
				c.offer(group{id.flow, fate}, func() *packet { return b.newPacket(read(row)) })
			}
			return nil
		})
	}
	chosen = favouring(dropped.ranked(), others.ranked())
	return chosen[:min(len(chosen), maxPackets)], total, lost, err
}

func (b *builder) countPacket(flow int64, fate string) {
	totals := b.scene.Totals[flow]
	if totals == nil {
		totals = new([2]int)
		b.scene.Totals[flow] = totals
	}
	if totals[0]++; isLost(fate) {
		totals[1]++
	}
}

func (b *builder) newPacket(f Fate) *packet {
	return &packet{
		Flow: f.Flow, Seq: f.Seq, Fate: f.Name, Hops: f.Hops, src: f.Src, dst: f.Dst, last: f.Last, why: f.Why(),
		Sent: round(f.Sent, 6), Ended: round(f.Ended, 6), End: b.place(f.End),
	}
}

func (b *builder) readHops(chosen []*packet) error {
	byID := map[packetID]*packet{}
	for _, p := range chosen {
		byID[packetID{p.Flow, p.Seq}] = p
	}
	columns, read := StepReader(b.Tables)
	return b.Tables.Scan("hops", columns, func(row export.Row) error {
		if p := byID[idOf(row)]; p != nil {
			if p.Cut = len(p.hops) == maxHops; !p.Cut {
				p.hops = append(p.hops, read(row))
			}
		}
		return nil
	})
}

// refer fills in the fields that index the scene's lists.
func (p *packet) refer(b *builder, names, modes, whys *lexicon) {
	if p.Fate == "" {
		first, last := p.hops[0], p.hops[len(p.hops)-1]
		p.src, p.last, p.Hops, p.End = first.From, last.To, last.Number, b.place(last.ToPosition)
		p.Sent, p.Ended = round(first.At, 6), round(last.At, 6)
	}
	p.Src, p.Dst, p.Last, p.Why = names.index(p.src), names.index(p.dst), names.index(p.last), whys.index(p.why)
	for _, h := range p.hops {
		anchor := -1
		if h.Anchor != nil {
			if anchor = slices.Index(p.Anchors, b.place(*h.Anchor)); anchor < 0 {
				anchor, p.Anchors = len(p.Anchors), append(p.Anchors, b.place(*h.Anchor))
			}
		}
		from, to := b.place(h.FromPosition), b.place(h.ToPosition)
		p.Steps = append(p.Steps, [10]float64{
			float64(h.Number), round(h.At, 6), float64(names.index(h.From)), from[0], from[1], float64(names.index(h.To)), to[0], to[1],
			float64(modes.index(h.Mode)), float64(anchor),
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
	show    func(string) string
	indexes map[string]int
	words   []string
	bytes   int
}

func (l *lexicon) index(word string) int {
	if l.indexes == nil {
		l.indexes = map[string]int{}
	}
	if _, known := l.indexes[word]; !known {
		text, _ := json.Marshal(l.show(word)) // a string cannot fail
		l.indexes[word], l.words, l.bytes = len(l.words), append(l.words, l.show(word)), l.bytes+len(text)+1
	}
	return l.indexes[word]
}
