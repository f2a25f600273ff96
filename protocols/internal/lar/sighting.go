package lar

import (
	"iter"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/spatial"
)

// Sighting is a node's own word on where it was. It is immutable, so headers and tables share it.
type Sighting struct {
	At              kernel.Time
	Place, Velocity spatial.Point
}

// SightingBytes is the size on the air: 8 for the place, and 4 each for velocity and time.
const SightingBytes = 16

// Here returns the node's sighting of itself.
func Here(node protocols.Node) *Sighting {
	return &Sighting{node.Now(), node.Position(), node.Velocity()}
}

// PlaceAt returns where the node will be if it keeps its course.
func (s *Sighting) PlaceAt(t kernel.Time) spatial.Point {
	return s.Place.Add(s.Velocity.Scale((t - s.At).Seconds()))
}

// Sightings holds the latest sighting of each node that has been heard of.
type Sightings struct {
	// Lifetime is how long a sighting is kept.
	Lifetime kernel.Time
	latest   ondemand.Table[sighted]
}

// sighted repeats the time, so that noting a sighting need not fetch the one before.
type sighted struct {
	*Sighting
	at kernel.Time
}

// Note keeps a sighting of a node, unless a later one is known.
func (s *Sightings) Note(id protocols.NodeID, news *Sighting) {
	known := s.latest.Put(id, func(old *sighted) bool { return old.at+s.Lifetime <= news.At })
	if news.At >= known.at {
		*known = sighted{news, news.At}
	}
}

// Of returns a node's latest sighting, or nil if there is none that is still kept.
func (s *Sightings) Of(id protocols.NodeID, now kernel.Time) *Sighting {
	if known := s.latest.Get(id); known != nil && now < known.at+s.Lifetime {
		return known.Sighting
	}
	return nil
}

// Since yields the sightings made after a time.
func (s *Sightings) Since(oldest kernel.Time) iter.Seq2[protocols.NodeID, *Sighting] {
	return func(yield func(protocols.NodeID, *Sighting) bool) {
		for id, known := range s.latest.All() {
			if known.at > oldest && !yield(id, known.Sighting) {
				return
			}
		}
	}
}
