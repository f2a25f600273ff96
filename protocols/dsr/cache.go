package dsr

import (
	"slices"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// cache is a path cache (4.1). It has two parts, so that the many paths seen in passing cannot push
// out the few in use. A path starts at a neighbour, so it can be a slice of the header it came in.
type cache struct{ primary, secondary paths }

// use returns the shortest path to dst, or nil. With keep, the path moves to the primary part.
func (c *cache) use(dst protocols.NodeID, keep bool) ondemand.Path {
	_, best := c.primary.shortest(dst)
	i, other := c.secondary.shortest(dst)
	if other == nil || best != nil && len(best) <= len(other) {
		return best
	}
	if keep {
		c.primary.add(c.secondary.list[i])
		c.secondary.list = slices.Delete(c.secondary.list, i, i+1)
	}
	return other
}

// cut ends every path at a broken link.
func (c *cache) cut(self protocols.NodeID, link ondemand.BrokenLink) {
	c.primary.cut(self, link)
	c.secondary.cut(self, link)
}

// paths is a bounded list, oldest first.
type paths struct {
	list  []ondemand.Path
	limit int
}

// add reports whether the path was news. One that extends a known path takes its place.
func (s *paths) add(path ondemand.Path) bool {
	extends := -1
	for i, known := range s.list {
		if n := min(len(known), len(path)); known[0] != path[0] || !slices.Equal(known[:n], path[:n]) {
			continue
		}
		if len(known) >= len(path) {
			return false
		}
		extends = i
	}
	switch {
	case extends >= 0:
		s.list[extends] = path
	case len(s.list) == s.limit:
		s.list = append(slices.Delete(s.list, 0, 1), path)
	default:
		s.list = append(s.list, path)
	}
	return true
}

// shortest returns the shortest way to dst, the newest among equals, and the index of the path it is part of.
func (s *paths) shortest(dst protocols.NodeID) (index int, best ondemand.Path) {
	for i, path := range s.list {
		if at := slices.Index(path, dst); at >= 0 && (best == nil || at < len(best)) {
			index, best = i, path[:at+1]
		}
	}
	return index, best
}

func (s *paths) cut(self protocols.NodeID, link ondemand.BrokenLink) {
	kept := s.list[:0]
	for _, path := range s.list {
		if link.From != self || link.To != path[0] {
			kept = append(kept, link.Cut(path))
		}
	}
	clear(s.list[len(kept):])
	s.list = kept
}
