package phy

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// InRange reports whether node would decode s on an otherwise silent channel.
// It depends on tracks alone, so it may be asked about any node.
func (m *Medium) InRange(node kernel.NodeID, s *Signal) bool {
	leg := m.tracks.Leg(node, s.decided())
	return !leg.Off && leg.At(s.decided()).Dist2(s.Origin)+m.tracks.Rise2(leg, s.From, s.decided()) <= m.range2
}

// Decodes reports whether node decoded s, which has ended.
func (m *Medium) Decodes(node kernel.NodeID, s *Signal) bool {
	disc := m.tracks.Discs[node]
	return m.survives(node, s, m.overlaps(s, disc.Centre(), m.reach+disc.Radius()))
}

// Receivers returns the nodes of the grid that decoded s, which has ended. The result lasts until the next call.
func (m *Medium) Receivers(s *Signal, grid *spatial.Grid) []kernel.NodeID {
	m.candidates = grid.Near(m.candidates[:0], s.Origin, m.decodeRange)
	widest := 0.0
	for i := range m.candidates {
		if radius := m.candidates[i].Radius(); radius > widest {
			widest = radius
		}
	}
	others := m.overlaps(s, s.Origin, m.decodeRange+m.reach+widest+widest)
	receivers, doubtful, discsSuffice := m.receivers[:0], m.candidates[:0], m.tracks.AllOn(s.decided()) && m.tracks.Flat()
	for _, disc := range m.candidates {
		switch node := kernel.NodeID(disc.ID); {
		case node == s.From:
		case discsSuffice && m.surelyDecodes(disc, s, others):
			receivers = append(receivers, node)
		default:
			m.tracks.Warm(node)
			doubtful = append(doubtful, disc)
		}
	}
	for _, disc := range doubtful {
		if node := kernel.NodeID(disc.ID); m.survives(node, s, others) {
			receivers = append(receivers, node)
		}
	}
	m.receivers = receivers
	return receivers
}

// surelyDecodes settles the common case from the grid's disc, without reading the node's track from memory.
func (m *Medium) surelyDecodes(disc spatial.Disc, s *Signal, others []*Signal) bool {
	centre := disc.Centre()
	inner, outer := m.decodeRange-disc.Radius(), m.reach+disc.Radius()
	if inner < 0 || centre.Dist2(s.Origin) > inner*inner {
		return false
	}
	for _, other := range others {
		if centre.Dist2(other.Origin) <= outer*outer {
			return false
		}
	}
	return true
}

// overlaps returns the other signals from within radius of p whose senders were sending while s was heard.
func (m *Medium) overlaps(s *Signal, p spatial.Point, radius float64) []*Signal {
	n := 0
	for _, cell := range m.log.around(p, radius, s.Start) {
		n += siftOverlaps(m.room(n, cell), cell.entries, s, p, radius*radius)
	}
	return m.others[:n]
}

//go:noinline
func siftOverlaps(found []*Signal, entries []entry, s *Signal, p spatial.Point, radius2 float64) (n int) {
	start, end, from := s.Start, s.End, s.From
	for i := len(entries) - 1; i >= 0 && entries[i].ended > start; i-- {
		other := &entries[i].Signal
		found[n] = other
		n += one(other.Origin.Dist2(p) <= radius2) & one(other.End > start) & one(other.decided() < end) & one(other.From != from)
	}
	return n
}

// A rival's share is its power as a part of all the interference that a frame can bear.
// Shares are integers, so that their sum does not depend on the order of the log.
type rival struct {
	start, end kernel.Time
	share      int64
}

const wholeShare = 1 << 40

// survives reports whether s reaches node and stays clear of the others for its whole length.
func (m *Medium) survives(node kernel.NodeID, s *Signal, others []*Signal) bool {
	leg := m.tracks.Leg(node, s.decided())
	dist2 := leg.At(s.decided()).Dist2(s.Origin) + m.tracks.Rise2(leg, s.From, s.decided())
	if dist2 > m.range2 || leg.Off {
		return false
	}
	if len(others) == 0 {
		return true
	}
	bearable := m.loss.powerAt(dist2)/m.captureRatio - m.noise
	rivals, total := m.rivals[:0], int64(0)
	for _, other := range others {
		if other.From == node {
			return false
		}
		if other.Start >= s.End {
			continue
		}
		leg := m.tracks.Leg(node, other.decided())
		dist2 := leg.At(other.decided()).Dist2(other.Origin) + m.tracks.Rise2(leg, other.From, other.decided())
		if dist2 > m.reach2 || leg.Off {
			continue
		}
		power := m.loss.powerAt(dist2)
		if power > bearable {
			return false
		}
		share := int64(power / bearable * wholeShare)
		rivals, total = append(rivals, rival{other.Start, other.End, share}), total+share
	}
	m.rivals = rivals
	return total <= wholeShare || peakShare(rivals) <= wholeShare
}

// peakShare returns the most interference at any one time, which is when some rival starts.
func peakShare(rivals []rival) int64 {
	peak := int64(0)
	for _, starting := range rivals {
		sum := int64(0)
		for _, r := range rivals {
			if r.start <= starting.start && starting.start < r.end {
				sum += r.share
			}
		}
		peak = max(peak, sum)
	}
	return peak
}
