package phy

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// Sensed is a signal that made the medium busy at a node.
type Sensed struct {
	*Signal
	// InRange means that it was strong enough to decode, interference aside.
	InRange bool
}

// Sensed returns, in order of their start, the signals that node has sent, or has sensed by now,
// and that are reserved beyond since. The result lasts until the next Sensed or Add.
func (m *Medium) Sensed(node kernel.NodeID, since, now kernel.Time) []Sensed {
	disc := m.tracks.Discs[node]
	radius := m.senseRange + disc.Radius()
	near := 0
	for _, cell := range m.log.around(disc.Centre(), radius, since) {
		near += sift(m.room(near, cell), cell.entries, disc.Centre(), radius*radius, since)
	}
	if near > len(m.sensed) {
		m.sensed = make([]Sensed, 2*near)
	}
	sensed, n := m.sensed[:near], 0
	leg, flat := m.tracks.Leg(node, kernel.Never), m.tracks.Flat()
	for k := near - 1; k >= 0; k-- {
		s := m.others[k]
		dist2 := leg.At(s.decided()).Dist2(s.Origin)
		if s.decided() < leg.Start || !flat || leg.Off || s.Start > now {
			dist2 = m.sensedDist2(node, s, now)
		}
		if dist2 > m.sense2 {
			continue
		}
		i := n
		for n++; i > 0 && sensed[i-1].Start > s.Start; i-- {
			sensed[i] = sensed[i-1]
		}
		sensed[i] = Sensed{s, dist2 <= m.range2}
	}
	return sensed[:n]
}

// sensedDist2 returns the squared distance from which node has sensed s by now, which is endless if it has not.
func (m *Medium) sensedDist2(node kernel.NodeID, s *Signal, now kernel.Time) float64 {
	leg := m.tracks.Leg(node, s.decided())
	switch {
	case s.From == node:
		return 0
	case s.Start > now || leg.Off:
		return 2 * m.sense2
	}
	return leg.At(s.decided()).Dist2(s.Origin) + m.tracks.Rise2(leg, s.From, s.decided())
}

// room returns the scratch space beyond the used part, which is large enough for a cell's signals.
func (m *Medium) room(used int, cell *logCell) []*Signal {
	if needed := used + len(cell.entries); needed > len(m.others) {
		m.others = append(m.others, make([]*Signal, needed)...)
	}
	return m.others[used:]
}

// sift lists the signals from within a radius of p that are reserved beyond since, latest first.
//
//go:noinline
func sift(found []*Signal, entries []entry, p spatial.Point, radius2 float64, since kernel.Time) (n int) {
	for i := len(entries) - 1; i >= 0 && entries[i].reserved > since; i-- {
		s := &entries[i].Signal
		found[n] = s
		n += one(s.Origin.Dist2(p) <= radius2) & one(s.Reserved > since)
	}
	return n
}
