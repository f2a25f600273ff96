package tracefile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// roster gathers each node's records, in whatever order the file gives them.
type roster[R any] struct {
	nodes []*member[R]
	byID  map[string]*member[R]
	last  *member[R]
}

type member[R any] struct {
	id      string
	records []R
	// next is the node that came after this one last time. Files mostly repeat
	// their order, so it saves looking the id up.
	next *member[R]
}

// add files a record under a node.
func (r *roster[R]) add(in *input, id string, record R) error {
	if in.records++; in.records > maxRecords {
		return in.tooManyRecords()
	}
	node, err := r.find(in, id)
	if err == nil {
		node.records, r.last = append(node.records, record), node
	}
	return err
}

func (r *roster[R]) find(in *input, id string) (*member[R], error) {
	if r.last != nil && r.last.next != nil && r.last.next.id == id {
		return r.last.next, nil
	}
	node := r.byID[id]
	switch {
	case node != nil:
	case id == "":
		return nil, in.Problem("the node has no id", "give it one")
	case len(id) > maxID:
		return nil, in.Problem(fmt.Sprintf("the id %s is longer than the limit of %d bytes", textfile.Quote(id), maxID), "shorten it")
	case len(r.nodes) == maxNodes:
		return nil, in.Problem(fmt.Sprintf("the file has more than the limit of %d nodes", maxNodes), "check that the ids are the nodes' own, or cut it down")
	default:
		if r.byID == nil {
			r.byID = map[string]*member[R]{}
		}
		node = &member[R]{id: strings.Clone(id)}
		r.byID[node.id], r.nodes = node, append(r.nodes, node)
	}
	if r.last != nil {
		r.last.next = node
	}
	return node, nil
}

// arrange puts the nodes in the order of their ids, so that the order of a file's lines
// does not matter. It returns the ids, or nil if they are 0, 1, 2 and so on.
func (r *roster[R]) arrange() []string {
	r.byID = nil
	slices.SortFunc(r.nodes, func(a, b *member[R]) int { return compareIDs(a.id, b.id) })
	names, plain := make([]string, len(r.nodes)), true
	for i, node := range r.nodes {
		names[i], plain = node.id, plain && node.id == strconv.Itoa(i)
	}
	if plain {
		return nil
	}
	return names
}

// compareIDs puts veh2 before veh10, and 2 before 10.
func compareIDs(a, b string) int {
	return cmp.Or(strings.Compare(stem(a), stem(b)), cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

// stem returns an id without the digits that end it.
func stem(id string) string {
	end := len(id)
	for end > 0 && '0' <= id[end-1] && id[end-1] <= '9' {
		end--
	}
	return id[:end]
}

func isWhole(id string) bool { return id != "" && stem(id) == "" }
